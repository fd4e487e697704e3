-- The permission of a single line: who may send a train, and when it changes hands.
local plan = require("lib.line.plan")
local steps = require("lib.steps")
local clock = require("lib.principles.clock")
local watch = require("lib.principles.watch")
local working = require("lib.line.working")

local timing = site.timing

local function test_handover(run)
  working.has_no_direction(run, function() clock.wait(working.exchange(run)) end)
  working.open(run.blocks[1])
  working.cancel(run.blocks[1].route)
  working.sees_aspects(run)
  working.open(working.first_block(run.opposite))
  working.cancel(run.opposite.blocks[1].route)
  working.open(run.blocks[1])
end

local function lay_points_against(route)
  for point, position in pairs(steps.claimed_points(route)) do
    request("throw", point, steps.opposite(position))
  end
  for point, position in pairs(steps.claimed_points(route)) do
    expect(point, steps.opposite(position), clock.within(site.points[point].timeout))
  end
  clock.wait(clock.REACTION)
end

local function test_needs_permission(run, route)
  lay_points_against(route)
  working.depart(run.opposite)
  local other = run.opposite.blocks[1]
  working.stays_clear(other.signal, function()
    working.is_denied(run, route)
  end)
  working.stays_unset(route, function() -- LN-4: the denial has ended the request
    working.cancel(other.route)
    clock.wait(working.exchange(run))
  end)
  working.set(run, route)
end

local function test_keeps_permission(run, route)
  local other = working.first_block(run.opposite).route
  working.turn(run)
  lay_points_against(route)
  working.stays_unset(other, function()
    request("set_route", route.name)
    working.is_denied(run.opposite, other) -- while the points, if it has any, are on their way
    working.sees_clear(run, route)
    working.is_denied(run.opposite, other)
  end)
  working.sees_clear(run, route)
  working.cancel(route)
  working.depart(run.opposite)
end

local function test_cancelled_before_train(run)
  local route = run.blocks[1].route
  if #route.approach > 0 then
    occupy(route.approach[1])
    clock.wait(working.SETTLING + working.exchange(run))
  end
  working.depart(run)
  local cancelled = mark()
  request("cancel_route", route.name)
  clock.wait_until(cancelled, timing.approach_release - working.exchange(run))
  if elapsed(cancelled) + working.exchange(run) / 2 < timing.approach_release then
    working.cannot_depart(run.opposite)
  else
    not_tried("LN-5.release", run.origin, "its departure is released before the other station can ask")
  end
  clock.wait_until(cancelled, timing.approach_release + clock.REACTION)
  working.depart(run.opposite)
end

local function ask_both(run, gap)
  local one, other = run.blocks[1], working.first_block(run.opposite)
  request("set_route", one.route.name)
  clock.wait(gap)
  request("set_route", other.route.name)
  watch.comes_true("one of the two departures clears", function()
    return working.is_clear(one.signal) or working.is_clear(other.signal)
  end, working.setting_time(run, one.route) + working.setting_time(run.opposite, other.route))
  local winner, loser = one, other
  if working.is_clear(other.signal) then
    winner, loser = other, one
  end
  working.stays_unset(loser.route, function()
    working.sees_aspects(winner.run)
    clock.wait(working.exchange(run))
    working.cancel(winner.route)
  end)
end

local function test_race(run)
  ask_both(run, 0)
  -- The holder's own departure comes before the request reaches it, as it does, or behind its grant.
  for quarter = 0, 4 do
    working.turn(run.opposite)
    ask_both(run, quarter / 4 * #run.boards * 0.03)
  end
end

local function test_vehicle_on_line(run, section, asker)
  local function both_are_denied()
    request("set_route", working.first_block(run).route.name)
    working.stays_unset(run.blocks[1].route, function() working.cannot_depart(run.opposite) end)
  end
  working.has_no_direction(run, function()
    occupy(section)
    clock.wait(working.SETTLING)
    working.cannot_depart(run)
    working.cannot_depart(run.opposite)
    local vacated = mark()
    vacate(section)
    local counted_out = mark()
    clock.wait_until(vacated, working.SETTLING - 2 * clock.REACTION)
    both_are_denied()
    clock.wait_until(counted_out, working.SETTLING + working.exchange(run) / 2)
  end)
  working.depart(asker)
end

local function test_vehicle_beyond_signal(run, section)
  occupy(section)
  clock.wait(working.SETTLING + working.exchange(run))
  working.cannot_depart(run.opposite)
  vacate(section)
  clock.wait(working.SETTLING + working.exchange(run))
  working.depart(run.opposite)
end

local function test_emergency_over_vehicle(block)
  local run = block.run
  occupy(block.sections[#block.sections])
  clock.wait(working.SETTLING + working.exchange(run))
  watch.keeps(block.signal, "stop", function()
    request("reset", run.origin, "emergency")
    clock.wait(working.exchange(run))
    if block.is_departure then
      working.cannot_depart(run)
    else
      working.depart(run)
    end
    working.sees_aspects(run, block)
  end)
  vacate(block.sections[#block.sections])
  working.reopens(block, working.SETTLING)
end

local function test_emergency(run)
  local other = working.first_block(run.opposite)
  working.open(other)
  working.stays_clear(other.signal, function()
    request("reset", run.origin, "emergency")
    clock.wait(working.exchange(run))
    working.cannot_depart(run)
  end)
  working.sees_aspects(run.opposite)

  working.enter_and_back_out(other)
  request("cancel_route", other.route.name, "emergency")
  clock.wait(math.max(timing.approach_release, working.SETTLING) + working.exchange(run))
  working.cannot_depart(run)
  request("reset", run.origin, "emergency")
  clock.wait(working.exchange(run))
  working.open(run.blocks[1])
end

for _, run in ipairs(plan.runs) do
  local name, station = run.name, run.origin
  working.scenario(name .. ": the permission is asked for, and handed over", station,
    { "LN-2.asks", "LN-7.direction", "LN-9.first_to_ask", "LN-13.holder_sets" },
    function() test_handover(run) end)
  working.scenario(name .. ": a departure cancelled before a train keeps the line", station,
    { "LN-5.release" }, function() test_cancelled_before_train(run) end)
  working.scenario(name .. ": of two departures asked for together, one clears", station,
    { "LN-1.race" }, function() test_race(run) end)
  working.scenario(name .. ": an emergency gets a blocked line, but not from a departure", station,
    { "LN-10.asks", "LN-10.departure_set" }, function() test_emergency(run) end)

  for _, route in ipairs(run.departures) do
    working.scenario(route.name .. " moves nothing without the permission", route.name,
      { "LN-1.needs_permission", "LN-4.denial" }, function() test_needs_permission(run, route) end)
    working.scenario(route.name .. " keeps the permission from the other station", route.name,
      { "LN-3.departure_set" }, function() test_keeps_permission(run, route) end)
  end
  for section in pairs(plan.throat(run)) do
    working.scenario(station .. " grants nothing with a vehicle in " .. section, section,
      { "LN-3.track_beyond" }, function() test_vehicle_beyond_signal(run, section) end)
  end
end

for _, block in ipairs(plan.blocks) do
  working.scenario(block.route.name .. ": no emergency clears it over a vehicle", block.route.name,
    { "LN-10.occupied_block" }, function() test_emergency_over_vehicle(block) end)
end

for _, run in ipairs(plan.lines) do
  for index, section in ipairs(plan.sections(run)) do
    working.scenario("neither station gets the permission with a vehicle in " .. section, section,
      { "LN-2.sections_clear", "LN-12.settling" },
      function() test_vehicle_on_line(run, section, index % 2 == 0 and run or run.opposite) end)
  end
end

return true -- on some sites there is nothing to declare here, which is no error
