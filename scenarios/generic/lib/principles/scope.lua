-- Which elements of this site each clause of the station's rules applies to.

---@class ClauseScope
---@field [1] string Its id.
---@field [2] "routes"|"points"|"signals"|"sections"|"locks"|"boards"|"site"
---@field [3] string Its text.
---@field only (fun(element: any): any)? If not all of them.
---@field why string? Why no scenario tries it.

local scope = {}

---@type ClauseScope[]
scope.clauses = {}

---@type table<string, ClauseScope>
local by_id = {}

for _, part in ipairs { "lib.clauses.elements", "lib.clauses.signals", "lib.clauses.routes" } do
  for _, clause in ipairs(require(part)) do
    scope.clauses[#scope.clauses + 1], by_id[clause[1]] = clause, clause
  end
end

---@param id string
---@return ClauseScope
local function find(id)
  return by_id[id] or error("there is no clause " .. id)
end

---@param id string
---@return boolean
function scope.is_of_site(id)
  return find(id)[2] == "site"
end

---@param id string
---@param element any
---@return boolean
function scope.applies(id, element)
  local only = find(id).only
  return not only or not not only(element)
end

---@param id string
---@return { name: string }[]
function scope.elements(id)
  local found = {}
  for _, element in ipairs(scope.is_of_site(id) and { { name = "system" } } or site[find(id)[2]]) do
    found[#found + 1] = scope.applies(id, element) and element or nil
  end
  return found
end

return scope
