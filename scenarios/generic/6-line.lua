-- The routes of a single line: departures, block routes, and the ways into and out of sidings.
local line = require("lib.line")
local steps = require("lib.steps")
local trains = require("lib.trains")
local working = require("lib.line.working")

local function line_scenario(route, title, rules, body)
  scenario(route.name .. title, { tags = "reports" }, function()
    covers(table.unpack(rules))
    line.turn_for(route)
    body()
  end)
end

local function test_cancelling(route)
  line.set(route)
  hold(route.from, steps.aspect(route), "1s")
  operator("cancel_route", route.name)
  steps.expect_stop(route)
  steps.cancel({ route })
  hold(route.name, "idle", "1s")
end

local function test_section(route, section)
  if route.heading == nil and section ~= route.plan_sections[1] then
    working.needs_access(section) -- or the wheels that are counted in would release the route as a train's do
  end
  line.set(route)
  occupy(section)
  expect(route.from, "stop", site.sections[section].board == route.board and steps.DROP or line.REPORTED)
  hold(route.from, "stop", "5s")
end

local function test_point(route, point, position)
  line.set(route)
  refused("throw", point, steps.opposite(position), "emergency", { reason = "locked", element = point })
  inject(point .. ".at_" .. position, "stuck_low")
  steps.expect_stop(route)
  hold(route.from, "stop", "5s")
end

local function test_conflicts(route)
  line.set(route)
  always(route.from .. " stays clear", function()
    return read(route.from) ~= "stop"
  end, { fault_free = true })
  for _, name in ipairs(route.conflicts) do
    local other = site.routes[name]
    if other.heading and other.kind ~= "block" and other.board ~= route.board
      and (line.leaves_siding(other) or not line.leaves_siding(route)) then
      -- A siding, or the other station, takes the command, and only then hears the no.
      operator("set_route", name)
      hold(other.from, "stop", steps.duration(site.timing.line_answer + 0.2))
    elseif other.kind ~= "block" then
      refused("set_route", name)
    end
    expect(name, "idle", steps.PROMPTLY)
  end
end

local function test_train(route)
  local spec = trains.fitting(route)
  if line.leaves_siding(route) then
    working.needs_access(spec.on)
  end
  line.set(route)
  train(spec)
  local journey = trains.journey(route)
  expect(route.plan_sections[1], "occupied", journey)
  expect(route.from, "stop", steps.DROP)
  local last = route.plan_sections[#route.plan_sections]
  expect(last .. ".status", "occupied", journey)
  expect(route.from, "stop")
  expect(route.name, "idle", { within = journey.within })
end

for _, route in ipairs(steps.line_routes) do
  line_scenario(route, " sets and clears in its direction", { "LN-7", "SG-2" }, function()
    test_cancelling(route)
  end)
  for _, section in ipairs(route.plan_sections) do
    line_scenario(route, ": " .. section .. " holds the signal", { "LN-7", "SG-1" }, function()
      test_section(route, section)
    end)
  end
  for point, position in pairs(steps.claimed_points(route)) do
    line_scenario(route, ": " .. point .. " is locked and holds the signal", { "PT-1", "SG-1" }, function()
      test_point(route, point, position)
    end)
  end
  -- A block route gives way to the operator, so it refuses nothing.
  if route.kind ~= "block" then
    line_scenario(route, ": no conflicting route is set", { "RT-3" }, function() test_conflicts(route) end)
  end
  line_scenario(route, ": a train runs through and releases it", { "SG-3", "RT-4" }, function()
    test_train(route)
  end)
end

return true -- on some sites there is nothing to declare here, which is no error
