-- What the traffic has done so far in this scenario.

---@class Tally
---@field totals table<string, integer>
---@field routes table<string, integer> How often a train has run each route.
---@field faults table<string, integer> How often each kind has been injected.
---@field cancels table<string, integer> Too `late` for a train to stop, `under` one, or given `again`.
---@field limits table<string, integer> The keys say where the table protects less than the fastest train.
local counts = {
  totals = {
    trains = 0, reversals = 0, overruns = 0, provings = 0, accepted = 0, refused = 0, unanswered = 0,
    flickers = 0,
  },
  routes = {},
  faults = {},
  cancels = { late = 0, under = 0, again = 0 },
  limits = {},
}

local tally = { counts = counts }

---@param group "totals"|"routes"|"faults"|"cancels"
---@param key string
function tally.add(group, key)
  counts[group][key] = counts[group][key] + 1
end

--- As `request`, and counted.
---@param ... string
---@return boolean is_accepted
function tally.request(...)
  local is_accepted, reason = request(...)
  tally.add("totals", is_accepted and "accepted" or reason == "unanswered" and reason or "refused")
  return is_accepted
end

for _, route in ipairs(site.routes) do
  counts.routes[route.name] = 0
end

return tally
