-- Steps for the routes of a single line, which need its direction or permission before they clear.
local steps = require("steps")

local line = {}

--- SG-1, for a cause that a neighbouring board has to report first.
line.REPORTED = { within = steps.duration(0.05 + site.timing.link_silence / 5) }

---@param heading Heading
---@return Heading
local function reversed(heading)
  return heading == "forward" and "backward" or "forward"
end

---@param route Route
---@return Heading
function line.heading(route)
  local is_forward = site.boards[route.board].forward_signal == route.from
  return route.heading or (is_forward and "forward" or "backward")
end

---@param route Route
---@return boolean
function line.leaves_siding(route)
  local board = site.boards[route.board]
  return route.kind ~= "block" and route.heading ~= nil and board.forward ~= nil
    and board.backward ~= nil
end

--- The time in which a route gets its answer from the line, and throws its points twice over.
---@param route Route
---@return { within: string }
local function clearing_time(route)
  return { within = steps.duration(site.timing.line_answer + 2 * steps.longest_throw(route)) }
end

--- A route that leaves the station from which trains run in a route's direction.
---@param route Route
---@return Route
function line.departure_towards(route)
  local behind, station = reversed(line.heading(route)), site.boards[route.board]
  while station[behind] do
    station = site.boards[station[behind]]
  end
  for _, other in ipairs(steps.line_routes) do
    if other.board == station.name then
      return other
    end
  end
  return skip("no route leaves " .. station.name .. ", so the line cannot be turned this way")
end

--- Gives the line a route's direction, by setting a departure and taking it back.
---@param route Route
function line.turn_for(route)
  local departure = line.departure_towards(route)
  operator("set_route", departure.name)
  expect(departure.name, "locked", clearing_time(departure))
  steps.cancel({ departure })
  expect(departure.board .. ".permission", "idle", steps.PROMPTLY)
  wait(steps.duration(site.timing.link_silence))
  expect(route.board .. ".direction", line.heading(route))
end

--- Sets a route, or lets a block route set itself, and sees it clear.
---@param route Route
function line.set(route)
  if route.kind ~= "block" then
    operator("set_route", route.name)
  end
  expect(route.name, "locked", clearing_time(route))
  wait(steps.duration(site.timing.link_silence))
  steps.expect_clear(route)
end

return line
