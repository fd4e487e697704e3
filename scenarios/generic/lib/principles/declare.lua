-- Declares a scenario for each element that a clause applies to, so that the suite and the catalogue agree.
local scope = require("lib.principles.scope")

local declare = {}

---@param tag "field"|"reports"
---@param ids string[] The first decides where it runs. The others are claimed where they apply too.
---@param title string
---@param body fun(element: any)
local function for_each_element(tag, ids, title, body)
  for _, element in ipairs(scope.elements(ids[1])) do
    local name = scope.is_of_site(ids[1]) and title or element.name .. ": " .. title
    scenario(name, { tags = tag }, function()
      for _, id in ipairs(ids) do
        if scope.applies(id, element) then
          covers(id, { on = element.name })
        end
      end
      body(element)
    end)
  end
end

--- A scenario that judges by the field alone.
---@param ids string[]
---@param title string
---@param body fun(element: any)
function declare.field(ids, title, body)
  for_each_element("field", ids, title, body)
end

--- One that checks statuses, reasons or the bundled core's exact times.
---@param ids string[]
---@param title string
---@param body fun(element: any)
function declare.reports(ids, title, body)
  for_each_element("reports", ids, title, body)
end

return declare
