-- The routes through which the state of a section, point, signal or key lock shows in the field.
local layout = require("lib.principles.layout")
local steps = require("lib.steps")

local witness = {}

--- Routes that are quick to take back come first, and those of a line last.
---@param suits fun(route: Route): any
---@return Route?
local function first_route(suits)
  local slow
  for _, route in ipairs(steps.station_routes) do
    if (not slow or #route.approach > 0) and suits(route) then
      if #route.approach > 0 then
        return route
      end
      slow = route
    end
  end
  return slow
end

--- A station route that needs the section clear.
---@param section string
---@return Route?
function witness.of_section(section)
  return first_route(function(route) return layout.index_of(layout.needed_clear(route), section) end)
end

--- A point in the section.
---@param section string
---@return string?
function witness.point_in(section)
  for _, point in ipairs(site.points) do
    if point.section == section then
      return point.name
    end
  end
end

--- A route that needs the point, in that position if one is named.
---@param point string
---@param position Position?
---@return Route?
function witness.of_point(point, position)
  local function suits(route)
    local needed = route.plan_points[point] or route.overlap_points[point] or route.flank_points[point]
    return needed and needed == (position or needed)
  end
  local found = first_route(suits)
  for _, route in ipairs(steps.line_routes) do
    found = found or route.kind ~= "block" and suits(route) and route or nil
  end
  return found
end

return witness
