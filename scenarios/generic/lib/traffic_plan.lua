-- The site, indexed for the traffic. Like the generic suite it goes by the plan, not the control table.
local steps = require("steps")

---@alias Set table<string, true>

---@class Course A route, with its parts as sets of sections.
---@field route Route
---@field name string
---@field path Set
---@field point_sections Set Where it may move a point.
---@field last string The last section of its path.

local plan = {
  courses = {}, ---@type Course[]
  courses_from = {}, ---@type table<string, Course[]> By signal.
  courses_over = {}, ---@type table<string, Course[]> By section.
  points_in = {}, ---@type table<string, string[]> By section.
  line_sections = {}, ---@type Set Those of the routes onto and along a single line.
  open_ends = {}, ---@type string[]
  shortest_counted = math.huge, ---@type number Metres of the shortest section with axle counters.
}

---@param list string[]
---@return Set
local function set_of(list)
  local set = {}
  for _, item in ipairs(list) do
    set[item] = true
  end
  return set
end

---@param one Set
---@param other Set
---@return boolean
function plan.meet(one, other)
  for key in pairs(one) do
    if other[key] then
      return true
    end
  end
  return false
end

---@param sections Set
---@return boolean
function plan.has_points(sections)
  for section in pairs(sections) do
    if #plan.points_in[section] > 0 then
      return true
    end
  end
  return false
end

---@param route Route
local function add_course(route)
  local course = {
    route = route, name = route.name, path = set_of(route.plan_sections),
    point_sections = {}, last = route.plan_sections[#route.plan_sections],
  }
  for point in pairs(steps.claimed_points(route)) do
    course.point_sections[site.points[point].section] = true
  end
  for section in pairs(course.path) do
    table.insert(plan.courses_over[section], course)
    plan.line_sections[section] = plan.line_sections[section] or steps.is_on_line(route) or nil
  end
  table.insert(plan.courses, course)
  table.insert(plan.courses_from[route.from], course)
end

for _, section in ipairs(site.sections) do
  plan.courses_over[section.name], plan.points_in[section.name] = {}, {}
  if section.detection == "axle_counter" then
    plan.shortest_counted = math.min(plan.shortest_counted, section.length)
  end
end
for _, signal in ipairs(site.signals) do
  plan.courses_from[signal.name] = {}
end
for _, point in ipairs(site.points) do
  table.insert(plan.points_in[point.section], point.name)
end
for _, ending in ipairs(site.ends) do
  plan.open_ends[#plan.open_ends + 1] = ending.kind == "open" and ending.name or nil
end
for _, route in ipairs(site.routes) do
  add_course(route)
end

--- The route that is set from a signal, if there is one. One that a train has entered comes last.
---@param signal string?
---@return Course?, string? status
function plan.set_from(signal)
  local found, found_status
  for _, course in ipairs(plan.courses_from[signal] or {}) do
    local status = read(course.name)
    if status ~= "idle" and (found == nil or status == "setting" or status == "locked") then
      found, found_status = course, status
    end
  end
  return found, found_status
end

return plan
