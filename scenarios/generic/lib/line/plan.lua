-- The single lines of the site, each as seen by the trains of either direction.
local steps = require("lib.steps")

---@class Run One direction of a line.
---@field name string
---@field heading Heading
---@field origin string The station that its trains leave.
---@field destination string
---@field boards string[] In running order.
---@field departures Route[]
---@field arrival Route? A train route from the home signal.
---@field blocks Block[] In running order.
---@field opposite Run

---@class Block The track from one line point to the next.
---@field run Run
---@field route Route Its block route or, from a station, the departure that is simplest to test.
---@field is_departure boolean
---@field board string
---@field signal string
---@field next_board string
---@field next_signal string
---@field channel string On which the next board reports to this one.
---@field sections string[] Those beyond the board's own points.
---@field previous Block?
---@field next Block?
---@field entries Route[] The routes from its signal into a siding.
---@field exits Route[] The routes from a siding into it.

local plan = {}

--- Only the directions that a route leads into. Trains can run in no other.
---@type Run[]
plan.runs = {}

--- Each line, as the forward one of its directions.
---@type Run[]
plan.lines = {}

--- The blocks of all runs.
---@type Block[]
plan.blocks = {}

local OPPOSITE = { forward = "backward", backward = "forward" }

---@param wanted fun(route: Route): boolean
---@return Route[]
local function routes_where(wanted)
  local routes = {}
  for _, route in ipairs(site.routes) do
    if wanted(route) then
      routes[#routes + 1] = route
    end
  end
  return routes
end

--- The first of the routes that cost the least time to set and to cancel.
---@param routes Route[]
---@return Route?
local function simplest(routes)
  local best, least = nil, math.huge
  for _, route in ipairs(routes) do
    local cost = #route.approach == 0 and 100 or 0
    for _, position in pairs(steps.claimed_points(route)) do
      cost = cost + (position == "reverse" and 1 or 0)
    end
    if cost < least then
      best, least = route, cost
    end
  end
  return best
end

--- A route's sections before its block, and those in it. The block begins at the signal for the other way.
---@param route Route One that leads onto a line.
---@return string[] before
---@return string[] within
function plan.divide(route)
  local post = site.boards[route.board][OPPOSITE[route.heading] .. "_signal"]
  local before, within = {}, {}
  for _, section in ipairs(route.plan_sections) do
    table.insert((#within > 0 or section == site.signals[post].behind) and within or before, section)
  end
  return before, within
end

---@param run Run
---@param name string The board's.
---@return Block
local function new_block(run, name)
  local board, post = site.boards[name], run.heading .. "_signal"
  local is_departure = name == run.origin
  local route = simplest(is_departure and run.departures or routes_where(function(it)
    return it.kind == "block" and it.from == board[post]
  end))
  return {
    run = run, route = route, is_departure = is_departure, board = name, signal = route.from,
    next_board = board[run.heading], next_signal = route.to,
    channel = board[run.heading] .. ">" .. name,
    sections = select(2, plan.divide(route)),
    previous = run.blocks[#run.blocks],
    entries = routes_where(function(it)
      return not is_departure and it.from == route.from and it.heading == nil
    end),
    exits = routes_where(function(it)
      return not is_departure and it.board == name and it.heading == run.heading and it.kind ~= "block"
    end),
  }
end

---@param origin string
---@param heading Heading
---@return Run
local function new_run(origin, heading)
  local run = { heading = heading, origin = origin, boards = { origin }, blocks = {} }
  while site.boards[run.boards[#run.boards]][heading] do
    table.insert(run.boards, site.boards[run.boards[#run.boards]][heading])
  end
  run.destination = run.boards[#run.boards]
  run.name = origin .. " to " .. run.destination
  run.departures = routes_where(function(it) return it.board == origin and it.heading == heading end)
  local home = site.boards[run.destination][heading .. "_signal"]
  run.arrival = simplest(routes_where(function(it) return it.from == home and it.kind == "train" end))
  if #run.departures == 0 then
    return run
  end
  for index = 1, #run.boards - 1 do
    local block = new_block(run, run.boards[index])
    if block.previous then
      block.previous.next = block
    end
    table.insert(run.blocks, block)
    table.insert(plan.blocks, block)
  end
  table.insert(plan.runs, run)
  return run
end

for _, board in ipairs(site.boards) do
  if board.forward and not board.backward then
    local forward = new_run(board.name, "forward")
    forward.opposite = new_run(forward.destination, "backward")
    forward.opposite.opposite = forward
    table.insert(plan.lines, forward)
  end
end

--- Every section of a line, once.
---@param run Run Either of its directions.
---@return string[]
function plan.sections(run)
  local sections = {}
  for _, block in ipairs(#run.blocks > 0 and run.blocks or run.opposite.blocks) do
    local own = block.is_departure and block.sections or block.route.plan_sections
    table.move(own, 1, #own, #sections + 1, sections)
  end
  return sections
end

--- The sections between a station's departure signals and the line.
---@param run Run
---@return table<string, true>
function plan.throat(run)
  local sections = {}
  for _, route in ipairs(run.departures) do
    for _, section in ipairs((plan.divide(route))) do
      sections[section] = true
    end
  end
  return sections
end

--- One departure for each of a station's departure signals.
---@param run Run
---@return table<string, Route>
function plan.departure_signals(run)
  local signals = {}
  for _, route in ipairs(run.departures) do
    signals[route.from] = signals[route.from] or route
  end
  return signals
end

--- Whether a vehicle can be put on a section, or lifted off it, unseen by all others. On an axle
--- counter it is counted in from the nearest track that has none.
---@param section string
---@return boolean
function plan.takes_vehicle_alone(section)
  local function is_uncounted(name)
    return name ~= nil and site.sections[name].detection == "track_circuit"
  end
  if is_uncounted(section) then
    return true
  end
  for _, track_end in ipairs(site.ends) do
    if track_end.section == section and track_end.kind == "open" then
      return true
    end
  end
  for _, route in ipairs(site.routes) do
    local before = site.signals[route.from].behind
    for _, name in ipairs(route.plan_sections) do
      if name == section and is_uncounted(before) or before == section and is_uncounted(name) then
        return true
      end
      before = name
    end
  end
  return false
end

return plan
