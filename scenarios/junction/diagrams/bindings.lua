-- What the words of claim-point.puml mean to the bench.

---@class Bindings
---@field participants? table<string, string> a role, an element, a board, or "internal"
---@field messages? table<string, string|fun(...: string)> each * of a key is $1, $2, ... or an argument
---@field conditions? table<string, string> for guards and invariants

---@type Bindings
return {
  participants = {
    Signaller = "Operator",
    Route = "internal",
    Logic = "internal",
    Machine = "W1",
    Signal = "A",
  },
  messages = {
    ["request route(*)"] = "set_route $1",
    ["cancel route(*)"] = "cancel_route $1",
    ["throw point(*)"] = "throw W1 $1",
    ["point is claimed"] = "refused locked W1",
    ["route locked"] = "A-branch becomes locked",
    ["route released"] = "A-branch becomes idle",
    ["run motor"] = "moving",
    ["end position(*)"] = "$1",
    ["stay(*)"] = "$1",
    ["show *"] = "$1",
  },
  conditions = {
    ["signal clear only over the branch"] = "A is not stop implies W1 is reverse",
  },
}
