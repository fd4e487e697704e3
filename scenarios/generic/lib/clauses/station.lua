-- The clauses of the station's rules, each with the elements of this site that it applies to.
local scope = require("lib.principles.scope")

---@type Clause[]
local clauses = {}

for _, clause in ipairs(scope.clauses) do
  local names = {}
  for _, element in ipairs(scope.elements(clause[1])) do
    names[#names + 1] = element.name
  end
  clauses[#clauses + 1] = { id = clause[1], text = clause[3], elements = names, why = clause.why }
end

return clauses
