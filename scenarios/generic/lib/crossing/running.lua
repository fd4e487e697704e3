-- Test trains at a level crossing. They are short, and are lifted off once they have passed.
local plan = require("lib.crossing.plan")
local steps = require("lib.steps")
local trains = require("lib.trains")
local clock = require("lib.principles.clock")
local watch = require("lib.principles.watch")

local running = {}

local LENGTH = 6 -- metres
local SENSOR = 15 -- metres to each side of the middle
local ROOM = SENSOR + LENGTH + 6 -- a train is put 2 m from a boundary, and stops 2 m short of the sensor
local SLOWEST, FASTEST = 20, 100 -- km/h
local RATE = 5 -- m/s², up and down

--- A route over the crossing from the signal at the start of a side, which needs nothing of a line.
---@param crossing railbench.Crossing
---@param side railbench.CrossingSide
---@return Route?
local function route_over(crossing, side)
  for _, route in ipairs(steps.station_routes) do
    local signal = site.signals[route.from]
    local is_that_way = signal.at == side.joint and signal.into == side.section
      and signal.standing_position == nil
    for _, section in ipairs(route.plan_sections) do
      if is_that_way and section == crossing.section then
        return route
      end
    end
  end
end

---@param crossing railbench.Crossing
local function lay_points(crossing)
  for _, side in ipairs(crossing.sides) do
    for point, position in pairs(side.points) do
      request("throw", point, position)
      expect(point, position, clock.within(site.points[point].timeout))
    end
  end
end

--- Starts a train towards a crossing. Skips the scenario if there is no room for one on that side.
---@param crossing railbench.Crossing
---@param side railbench.CrossingSide
---@param has_radio boolean
---@return any train
---@return number seconds In which it reaches the sensor, if the crossing closes for it.
function running.start(crossing, side, has_radio)
  local speed = math.max(SLOWEST, math.min(FASTEST, side.distance / 5))
  local spec, route = { length = LENGTH }, route_over(crossing, side)
  local seconds = side.distance / (speed / 3.6) + plan.closing_time(crossing) + 3 * speed / 3.6 / RATE + 5
  plan.needs_safety(crossing, 15)
  lay_points(crossing)

  if side.distance >= ROOM then
    spec.on, spec.toward = side.section, side.joint
  elseif route then
    spec = trains.fitting(route)
    spec.length = math.min(spec.length, LENGTH)
  else
    skip("there is no room for a train between " .. side.joint .. " and " .. crossing.name)
  end
  spec.axles = math.floor(spec.length / 0.6) + 1
  spec.acceleration, spec.braking, spec.radio, spec.speed = RATE, RATE, has_radio, spec.at and speed or 0
  local started = train(spec)
  if side.distance >= ROOM then
    started:reverse() -- It is put facing the nearest way out, and so away from the crossing.
  else
    request("set_route", route.name)
    seconds = seconds + steps.longest_throw(route)
  end
  started:set_speed(speed)
  return started, seconds
end

--- Lets a train that is on the sensor run off it, or lifts it where something stops it, and takes it away.
---@param crossing railbench.Crossing
---@param passing any The train.
---@return any mark The moment at which the sensor was free.
function running.clears_sensor(crossing, passing)
  local sensor = crossing.name .. ".sensor"
  local room = math.min(crossing.sides[1].distance, crossing.sides[2].distance)
  if room >= ROOM then
    expect(sensor, 0, clock.within(30))
  else
    clock.wait(0.2)
    passing:set_speed(0)
    watch.comes_true("the train stops, or leaves the sensor", function()
      return read(sensor) == 0 or read(passing) == "standing"
    end, 8)
  end
  local freed = mark()
  if way(passing) then
    passing:lift()
  end
  return freed
end

--- The side with the more room.
---@param crossing railbench.Crossing
---@return railbench.CrossingSide
function running.longer_side(crossing)
  local one, other = crossing.sides[1], crossing.sides[2]
  return one.distance >= other.distance and one or other
end

return running
