-- Steps that the generic suite uses on any site. The suite takes a route's way from the track plan,
-- not from the control table, since a wrong table would agree with itself.

---@alias Position "normal"|"reverse"
---@alias Heading "forward"|"backward"

---@class Route One entry of site.routes.
---@field name string
---@field from string
---@field to string
---@field kind "train"|"shunt"|"block"
---@field board string
---@field heading Heading? Only if it leads onto a single line.
---@field length number
---@field last_section_length number
---@field plan_sections string[]
---@field overlap string[]
---@field approach string[]
---@field signals string[] Its entry signal, and the shunt signals that it passes.
---@field flank_signals string[]
---@field locks string[]
---@field conflicts string[]
---@field plan_points table<string, Position>
---@field overlap_points table<string, Position>
---@field flank_points table<string, Position>

local steps = {}

--- SG-1: the time that a signal has to go back to stop.
steps.DROP = { within = "50ms" }

--- The time for something that follows at once from a command to be done and reported.
steps.PROMPTLY = { within = "100ms" }

--- The routes that need a single line's permission or direction, and all the others.
---@type Route[], Route[]
steps.line_routes, steps.station_routes = {}, {}

---@param route Route
---@return boolean
function steps.is_on_line(route)
  local board = site.boards[route.board]
  local is_between_stations = board.forward ~= nil and board.backward ~= nil
  return route.heading ~= nil
    or is_between_stations and (route.from == board.forward_signal or route.from == board.backward_signal)
end

for _, route in ipairs(site.routes) do
  table.insert(steps.is_on_line(route) and steps.line_routes or steps.station_routes, route)
end

---@param seconds number
---@return string duration
function steps.duration(seconds)
  return string.format("%.3fs", seconds)
end

---@param position Position
---@return Position
function steps.opposite(position)
  return position == "normal" and "reverse" or "normal"
end

--- Every point that a route claims, in its path, its overlap or its flank.
---@param route Route
---@return table<string, Position>
function steps.claimed_points(route)
  local claimed = {}
  for _, points in ipairs({ route.plan_points, route.overlap_points, route.flank_points }) do
    for point, position in pairs(points) do
      claimed[point] = position
    end
  end
  return claimed
end

--- Every key lock that a route states, or that guards a section on its way.
---@param route Route
---@return string[]
function steps.locks(route)
  local wanted, locks = {}, {}
  for _, names in ipairs({ route.locks, route.plan_sections }) do
    for _, name in ipairs(names) do
      wanted[name] = true
    end
  end
  for _, lock in ipairs(site.locks) do
    if wanted[lock.name] or wanted[lock.section] then
      locks[#locks + 1] = lock.name
    end
  end
  return locks
end

--- How long the slowest of a route's points takes.
---@param route Route
---@return number seconds
function steps.longest_throw(route)
  local longest = 0
  for point in pairs(steps.claimed_points(route)) do
    longest = math.max(longest, site.points[point].throw)
  end
  return longest
end

--- The window in which all of a route's points can be thrown.
---@param route Route
---@return { within: string }
function steps.setting_time(route)
  return { within = steps.duration(steps.longest_throw(route) + 0.2) }
end

--- SG-2, SG-5: what a route's signal must show, with the signal ahead as it is now.
---@param route Route
---@return string aspect
function steps.aspect(route)
  if route.kind == "shunt" then
    return "shunt"
  end
  if site.signals[route.to] == nil then
    return site.ends[route.to].kind == "buffer" and "caution" or "proceed"
  end
  local ahead = read(route.to)
  -- On a circle a route ends at its own signal, which then follows itself to proceed.
  local is_clear = ahead == "caution" or ahead == "proceed" or route.to == route.from
  return is_clear and "proceed" or "caution"
end

--- Checks that a route's signal and the shunt signals along it are clear.
---@param route Route
function steps.expect_clear(route)
  for _, signal in ipairs(route.signals) do
    expect(signal, signal == route.from and steps.aspect(route) or "shunt", steps.PROMPTLY)
  end
end

--- Checks that those signals go to stop in time.
---@param route Route
---@param window { within: string }? The time of SG-1 unless given.
function steps.expect_stop(route, window)
  local start = mark()
  for _, signal in ipairs(route.signals) do
    expect(signal, "stop", { within = (window or steps.DROP).within, since = start })
  end
end

--- Sets a route and sees it clear.
---@param route Route
function steps.set(route)
  operator("set_route", route.name)
  expect(route.name, "locked", steps.setting_time(route))
  steps.expect_clear(route)
end

--- Cancels routes, in whatever state a test has left them, and waits until they are idle.
---@param routes Route[]
function steps.cancel(routes)
  local longest = math.max(site.timing.approach_release, site.timing.overlap_release)
  for _, route in ipairs(routes) do
    if read(route.name) ~= "idle" then
      operator("cancel_route", route.name)
    end
  end
  for _, route in ipairs(routes) do
    expect(route.name, "idle", { within = steps.duration(longest + 1) })
  end
end

--- Takes a hand vehicle off, and waits until the interlocking has the section clear.
---@param section string
function steps.vacate(section)
  vacate(section)
  expect(section .. ".status", "clear", { within = steps.duration(site.timing.clearance + 0.1) })
end

--- Throws points together, and waits until they are detected.
---@param positions table<string, Position>
function steps.throw(positions)
  for point, position in pairs(positions) do
    operator("throw", point, position)
  end
  for point, position in pairs(positions) do
    local time = steps.duration(site.points[point].throw + 0.2)
    expect(point .. ".status", position, { within = time })
  end
end

return steps
