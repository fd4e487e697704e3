-- What a route must lock, and until when.
-- Its path is the plan's, since a wrong table would agree with itself.
local steps = require("lib.steps")

---@class Claim An element that a route locks.
---@field name string
---@field step integer The section of the path with which it is released; one more than the last for the rest.
---@field position Position? Of a point.

---@class Layout
---@field sections string[] Its path, without a neighbouring board's half of a block.
---@field last integer The number of those.
---@field points Claim[]
---@field signals Claim[] The entry signal, and the shunt signals that it passes.
---@field locks string[]
---@field positions table<string, Position>
---@field waits boolean Whether anything is held for `overlap_release` after a train has drawn in.
---@field rivals Rival[]?

---@class Rival A route that conflicts with another.
---@field route Route
---@field step integer The last step of the other that is in its way.
---@field cause string The elements over which they conflict.

local layout = {}

---@type table<string, Layout>
local known = {}

---@param list string[]
---@param name string?
---@return integer?
function layout.index_of(list, name)
  for index, each in ipairs(list) do
    if each == name then
      return index
    end
  end
end

---@param route Route
---@return Layout
function layout.of(route)
  if known[route.name] then
    return known[route.name]
  end
  local it = { sections = {}, points = {}, signals = {}, locks = steps.locks(route) }
  for _, section in ipairs(route.plan_sections) do
    if site.sections[section].board == route.board then
      it.sections[#it.sections + 1] = section
    end
  end
  it.last, it.positions, it.waits = #it.sections, steps.claimed_points(route), #route.overlap > 0
  for point, position in pairs(it.positions) do
    local step = route.plan_points[point] and layout.index_of(it.sections, site.points[point].section)
    it.waits = it.waits or step == it.last -- RT-10
    step = step and step < it.last and step or it.last + 1
    it.points[#it.points + 1] = { name = point, position = position, step = step }
  end
  for _, signal in ipairs(route.signals) do
    local step = signal ~= route.from and layout.index_of(it.sections, site.signals[signal].into) or 1
    it.signals[#it.signals + 1] = { name = signal, step = step }
  end
  known[route.name] = it
  return it
end

--- Whether it has no point or key to try, so that only a request for a route can show what is locked.
---@param route Route
---@return boolean
function layout.is_bare(route)
  return #layout.of(route).points + #layout.of(route).locks == 0
end

--- SG-5: the sections that must be clear for a route's signal.
---@param route Route
---@return string[]
function layout.needed_clear(route)
  local count = #route.plan_sections - (route.kind == "shunt" and 1 or 0)
  local sections = table.move(route.plan_sections, 1, count, 1, {})
  return table.move(route.overlap, 1, #route.overlap, count + 1, sections)
end

---@param route Route
---@param section string?
---@return boolean
function layout.uses(route, section)
  return (layout.index_of(route.plan_sections, section) or layout.index_of(route.overlap, section)) ~= nil
end

--- RT-3: the claims of a route that stand in another's way.
---@param route Route
---@param other Route
---@return Claim[]
local function obstacles(route, other)
  local own, wanted, found = layout.of(route), layout.of(other), {}
  local function add(name, step, is_in_way)
    found[#found + 1] = is_in_way and { name = name, step = step } or nil
  end
  local function is_in_overlap(section)
    return other.to ~= route.from and layout.index_of(other.overlap, section)
  end
  for step, section in ipairs(own.sections) do
    add(section, step, layout.index_of(wanted.sections, section) or is_in_overlap(section))
  end
  for _, section in ipairs(route.to ~= other.from and route.overlap or {}) do
    add(section, own.last + 1, layout.index_of(wanted.sections, section) or is_in_overlap(section))
  end
  for _, point in ipairs(own.points) do
    local shares_path = route.plan_points[point.name] and other.plan_points[point.name]
    add(point.name, point.step, shares_path or wanted.positions[point.name] == steps.opposite(point.position))
  end
  for _, signal in ipairs(own.signals) do
    add(signal.name, signal.step,
      layout.index_of(other.signals, signal.name) or layout.index_of(other.flank_signals, signal.name))
  end
  for _, signal in ipairs(route.flank_signals) do
    add(signal, own.last + 1, layout.index_of(other.signals, signal))
  end
  return found
end

--- The conflicting routes that its board's operator can ask for. Those of other boards are the line's affair.
---@param route Route
---@return Rival[]
function layout.rivals(route)
  local it = layout.of(route)
  if it.rivals then
    return it.rivals
  end
  it.rivals = {}
  for _, name in ipairs(route.conflicts) do
    local other = site.routes[name]
    local rival = { route = other, step = 0, cause = "" }
    for _, claim in ipairs(other.board == route.board and other.kind ~= "block" and obstacles(route, other)
      or {}) do
      rival.step, rival.cause = math.max(rival.step, claim.step), rival.cause .. claim.name .. "\n"
    end
    it.rivals[#it.rivals + 1] = rival.step > 0 and rival or nil
  end
  return it.rivals
end

--- The station routes that can be set beside it. Whether one of a line can is for that line to say.
---@param route Route
---@return Route[]
function layout.compatible(route)
  local excluded, found = { [route.name] = true }, {}
  for _, name in ipairs(route.conflicts) do
    excluded[name] = true
  end
  for _, other in ipairs(steps.station_routes) do
    found[#found + 1] = not excluded[other.name] and other or nil
  end
  return found
end

--- Splits off routes that can all be set together, taking them in their order.
---@param routes Route[]
---@return Route[] group
---@return Route[] rest
function layout.take_group(routes)
  local group, rest, excluded = {}, {}, {}
  for _, route in ipairs(routes) do
    table.insert(excluded[route.name] and rest or group, route)
    for _, name in ipairs(excluded[route.name] and {} or route.conflicts) do
      excluded[name] = true
    end
  end
  return group, rest
end

--- The routes that start at a route's exit signal and can be set together with it.
---@param route Route
---@return Route[]
function layout.continuations(route)
  local found = {}
  for _, other in ipairs(site.signals[route.to] and site.routes or {}) do
    if other.from == route.to and other ~= route and not layout.index_of(route.conflicts, other.name) then
      found[#found + 1] = other
    end
  end
  return found
end

--- The continuations that its own board's signaller sets.
---@param route Route
---@return Route[]
function layout.onward_here(route)
  local found = {}
  for _, other in ipairs(layout.continuations(route)) do
    found[#found + 1] = other.kind ~= "block" and other.board == route.board and other or nil
  end
  return found
end

--- PT-10: one of these routes for each set of points and key locks that they share with it.
---@param route Route
---@param others Route[]
---@param released integer How many of its sections are released.
---@return Route[]
local function sharing(route, others, released)
  local own, found, seen = layout.of(route), {}, { [""] = true }
  for _, other in ipairs(#own.points + #own.locks > 0 and others or {}) do
    local wanted, shared = layout.of(other), ""
    for _, point in ipairs(own.points) do
      shared = shared .. (point.step > released and wanted.positions[point.name] and point.name .. "\n" or "")
    end
    for _, lock in ipairs(own.locks) do
      shared = shared .. (layout.index_of(wanted.locks, lock) and lock .. "\n" or "")
    end
    found[#found + 1] = not seen[shared] and other or nil
    seen[shared] = true
  end
  return found
end

--- Compatible routes that claim something that it does.
---@param route Route
---@return Route[]
function layout.sharers(route)
  return sharing(route, layout.compatible(route), 0)
end

--- Routes that can be set once its train has drawn in, and claim something that it still holds then.
---@param route Route
---@return Route[]
function layout.followers(route)
  local own, others = layout.of(route), {}
  for _, rival in ipairs(own.waits and layout.rivals(route) or {}) do
    local needs_track = layout.index_of(layout.needed_clear(rival.route), own.sections[own.last])
    if rival.step <= own.last and not needs_track and not steps.is_on_line(rival.route) then
      others[#others + 1] = rival.route
    end
  end
  return sharing(route, others, own.last)
end

--- The approach sections that a train can be in while the route is clear.
---@param route Route
---@return string[]
function layout.approach(route)
  local found = {}
  for _, section in ipairs(route.approach) do
    found[#found + 1] = not layout.uses(route, section) and section or nil
  end
  return found
end

---@param section string
---@return boolean
function layout.counts_axles(section)
  return site.sections[section].detection == "axle_counter"
end

--- The other counted sections at a head.
---@param section string
---@param head string
---@return string[]
function layout.counted_across(section, head)
  local found = {}
  for _, other in ipairs(site.sections) do
    found[#found + 1] = other.name ~= section and layout.index_of(other.heads, head) and other.name or nil
  end
  return found
end

--- Whether `occupy` and `vacate` reach a section with no test wheel through another.
---@param section string
---@return boolean
function layout.is_in_reach(section)
  for _, head in ipairs(site.sections[section].heads) do
    if #layout.counted_across(section, head) == 0 then
      return true
    end
  end
  return not layout.counts_axles(section)
end

return layout
