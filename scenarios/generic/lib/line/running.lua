-- Test trains on a single line. They are short and quick, since blocks are long.
local crossings = require("lib.crossing.plan")
local plan = require("lib.line.plan")
local steps = require("lib.steps")
local trains = require("lib.trains")
local clock = require("lib.principles.clock")
local watch = require("lib.principles.watch")
local working = require("lib.line.working")

local running = {}

local TOP_SPEED = 160 -- km/h
local RATE = 5 -- m/s², up and down
local LENGTH = 20 -- metres
local SHORTEST_STAY = 0.05 -- seconds that a train's front spends in a section, at least
local CLEAR_OF_CROSSING = 80 -- metres of track, in half of which a train stands clear of the sensor

--- All routes that a train may take in a run.
---@param run Run
---@return Route[]
local function routes_of(run)
  local routes = { run.arrival }
  for _, block in ipairs(run.blocks) do
    routes[#routes + 1] = block.route
    table.move(block.entries, 1, #block.entries, #routes + 1, routes)
    table.move(block.exits, 1, #block.exits, #routes + 1, routes)
  end
  return routes
end

---@param run Run
---@return number kmh
local function speed_of(run)
  local speed = TOP_SPEED
  for _, route in ipairs(routes_of(run)) do
    for _, section in ipairs(route.plan_sections) do
      speed = math.min(speed, 3.6 * site.sections[section].length / SHORTEST_STAY)
    end
  end
  return speed
end

--- The time in which a train runs the length of a route. Skips the scenario if a crossing bars it.
---@param run Run
---@param route Route
---@return number seconds
function running.time(run, route)
  local speed = speed_of(run) / 3.6
  local seconds = route.length / speed + 2 * speed / RATE + 5
  for _, section in ipairs(route.plan_sections) do
    for _, crossing in ipairs(site.crossings) do
      if crossing.section == section then
        crossings.needs_safety(crossing, route.length / speed + 10)
        seconds = seconds + crossings.closing_time(crossing) + 2 * speed / RATE + 5
      end
    end
  end
  return seconds
end

--- Puts a train at a route's signal, and returns the function that starts it and returns it.
---@param run Run
---@param route Route
---@return fun(): any start
function running.place(run, route)
  local spec, signal = trains.fitting(route), site.signals[route.from]
  for _, other in ipairs(routes_of(run)) do
    spec.length = math.min(spec.length, LENGTH, other.last_section_length - 3)
  end
  if spec.length < 1 then
    skip("the track before a signal of " .. run.name .. " is too short for a train to stand on")
  end
  spec.axles = math.floor(spec.length / 0.6) + 1
  spec.acceleration, spec.braking, spec.speed = RATE, RATE, speed_of(run)
  if spec.at then
    return function() return train(spec) end
  end
  for _, crossing in ipairs(site.crossings) do
    if crossing.section == signal.behind and signal.standing_length < CLEAR_OF_CROSSING then
      skip("a train at " .. signal.name .. " could stand on " .. crossing.name)
    end
  end
  local point, position = signal.standing_point, signal.standing_position
  if position and steps.claimed_points(route)[point] == steps.opposite(position) then
    skip(route.name .. " turns " .. point .. " away from its own signal, so no train can come")
  elseif position then
    request("throw", point, position)
    expect(point, position, clock.within(site.points[point].timeout))
  end

  spec.speed = 0
  local placed = train(spec)
  if not plan.takes_vehicle_alone(signal.behind) then
    clock.wait(working.SETTLING + working.exchange(run))
  end
  return function()
    placed:set_speed(speed_of(run))
    return placed
  end
end

--- Sees a train come to a stand at the end of a route, or leave the plan there.
---@param moving any The train.
---@param route Route
---@param seconds number
function running.comes_to_end(moving, route, seconds)
  watch.comes_true("the train comes to " .. route.to, function()
    local ahead = way(moving)
    return ahead == nil
      or read(moving) == "standing" and (ahead.signal or ahead.ending) == route.to and ahead.distance < 3
  end, seconds)
end

--- Sets the line for a block, and starts a train into it: from its signal, or from the station if a train
--- cannot be put there.
---@param block Block
---@param prepare fun() Is called once the line is set, before the train is on it.
---@return any train
---@return number seconds In which it comes to the next signal.
function running.start(block, prepare)
  local run = block.run
  if not block.is_departure and plan.takes_vehicle_alone(site.signals[block.signal].behind) then
    working.turn(run)
    prepare()
    return running.place(run, block.route)(), running.time(run, block.route)
  end
  local seconds, passed = 0, block
  while passed do
    seconds, passed = seconds + running.time(run, passed.route), passed.previous
  end
  local start = running.place(run, run.blocks[1].route)
  working.open(run.blocks[1])
  prepare()
  return start(), seconds
end

--- Runs a train into a block, up to the next signal, which is kept at stop for it.
---@param block Block
---@return any train
function running.send(block)
  working.needs_return(block)
  local sent, seconds = running.start(block, function()
    if block.next then
      working.cancel(block.next.route) -- LN-11
    end
  end)
  running.comes_to_end(sent, block.route, seconds)
  return sent
end

--- The route by which a train leaves a block. Skips the scenario if there is none.
---@param block Block
---@return Route
function running.onward_route(block)
  return block.next and block.next.route or block.run.arrival
    or skip("no train route leads on from " .. block.next_signal)
end

--- Lets the train at the end of a block pass the signal there, and returns as it has left the block.
---@param block Block
function running.let_out(block)
  local route = running.onward_route(block)
  working.set(block.run, route)
  expect(block.sections[#block.sections], "clear", clock.within(running.time(block.run, route)))
end

return running
