-- Declares a scenario for each element that a clause applies to, so that the suite and the catalogue agree.
local scope = require("lib.principles.scope")

local declare = {}

---@param ids string[] The first decides where it runs. The others are claimed where they apply too.
---@param title string
---@param body fun(element: any)
---@param tag_of fun(element: any): "field"|"reports"
function declare.each(ids, title, body, tag_of)
  for _, element in ipairs(scope.elements(ids[1])) do
    local name = scope.is_of_site(ids[1]) and title or element.name .. ": " .. title
    scenario(name, { tags = tag_of(element) }, function()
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
  declare.each(ids, title, body, function() return "field" end)
end

--- One that checks statuses, reasons or the bundled core's exact times.
---@param ids string[]
---@param title string
---@param body fun(element: any)
function declare.reports(ids, title, body)
  declare.each(ids, title, body, function() return "reports" end)
end

return declare
