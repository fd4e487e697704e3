-- The catalogue of clauses: what each rule of the manual demands of this site, element by element.
-- A run reads it once for each site, and holds the scenarios' claims against it.

---@class Clause
---@field id string the rule, a dot and a word, as "RT-5.timed"
---@field text string
---@field elements string[] what it applies to on this site, or "system"; empty if it does not apply here
---@field why? string why no scenario of the generic suite tries it

---@type Clause[]
local clauses = {}

-- These names are found beside this file, so that no library of a site can stand in for them.
for _, part in ipairs { "station", "line", "crossing" } do
  for _, clause in ipairs(require(part)) do
    clauses[#clauses + 1] = clause
  end
end

return clauses
