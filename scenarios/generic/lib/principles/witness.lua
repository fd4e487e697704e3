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

local SAMPLES_MAX, SAMPLE_LENGTH_MAX = 4, 5

---@type table<string, boolean>?
local samples

--- Whether each section of a route and its approach can be occupied by itself.
---@param route Route
---@return boolean
function witness.is_in_reach(route)
  for _, sections in ipairs { route.plan_sections, route.approach } do
    for _, section in ipairs(sections) do
      if not layout.is_in_reach(section) then
        return false
      end
    end
  end
  return #layout.approach(route) == #route.approach
end

--- A few station routes of different shapes, in each of which a release shows at as many points as can be.
---@return table<string, boolean> names
function witness.samples()
  if samples then
    return samples
  end
  local ranked, shapes, count = {}, {}, 0
  for index, route in ipairs(steps.station_routes) do
    local it = layout.of(route)
    local rank = math.min(#it.points, 3) + math.min(#route.approach, 2) - math.abs(it.last - 4)
    ranked[index] = { route = route, rank = rank - index / (#steps.station_routes + 1) }
  end
  table.sort(ranked, function(one, other) return one.rank > other.rank end)
  samples = {}
  for _, entry in ipairs(ranked) do
    local route, it = entry.route, layout.of(entry.route)
    local shape = ("%s %s %d"):format(it.waits, it.last > 1, math.min(#route.approach, 2))
    if count < SAMPLES_MAX and not shapes[shape] and (it.last <= SAMPLE_LENGTH_MAX or count == 0)
      and witness.is_in_reach(route) then
      samples[route.name], shapes[shape], count = true, true, count + 1
    end
  end
  if count == 0 and ranked[1] then -- So that the report says why none was tried.
    samples[ranked[1].route.name] = true
  end
  return samples
end

return witness
