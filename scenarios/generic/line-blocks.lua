-- The blocks of a single line: their aspects, trains that follow each other, and the return indication.
local plan = require("lib.line.plan")
local running = require("lib.line.running")
local clock = require("lib.principles.clock")
local watch = require("lib.principles.watch")
local working = require("lib.line.working")

local timing = site.timing

local function test_aspects(block)
  local run, onward = block.run, running.onward_route(block)
  working.open(run.blocks[1])
  if not block.next then
    working.set(run, onward)
  end
  expect(block.signal, "proceed", clock.within(working.HOP))

  for _, way_back in ipairs(block.next and { "set_route", "reset" } or { "set_route" }) do
    local cancelled = mark()
    request("cancel_route", onward.name)
    expect(block.signal, "caution", clock.within(working.HOP, cancelled))
    working.sees_aspects(run, block.next)
    watch.keeps(block.next_signal, "stop", function()
      clock.wait(working.SETTLING + (#onward.approach == 0 and timing.approach_release or 0))
    end)
    request(way_back, way_back == "reset" and block.next_board or onward.name)
    working.sees_clear(run, onward)
    expect(block.signal, "proceed", clock.within(working.HOP))
    working.sees_aspects(run)
  end
end

local function test_vehicles(block)
  working.open(block)
  for index, section in ipairs(block.route.plan_sections) do
    local is_in_block = index > #block.route.plan_sections - #block.sections
    if index > 1 and not plan.takes_vehicle_alone(section) then
      not_tried("LN-7.occupied", block.route.name,
        "a vehicle can be counted into " .. section .. " only through other sections")
    elseif index > 1 and (is_in_block or not block.is_departure) then -- in the first, it counts as a train
      occupy(section)
      expect(block.signal, "stop", clock.within(working.HOP))
      working.take_back(block)
      working.sees_aspects(block.run, block)
      working.stays_shut(block, working.SETTLING + working.HOP)
      local vacated = mark()
      vacate(section)
      working.stays_shut(block, is_in_block and working.SETTLING or timing.clearance, vacated)
      working.reopens(block, working.SETTLING, vacated)
    end
  end
  working.sees_aspects(block.run)
end

local function test_entered_and_cancelled(block)
  local run = block.run
  working.open(block)
  working.enter_and_back_out(block)
  watch.keeps(block.signal, "stop", function()
    clock.wait(working.SETTLING + working.HOP)
    request("reset", block.board) -- LN-11: not while the route is set
    request("cancel_route", block.route.name, "emergency")
    clock.wait(timing.approach_release + clock.REACTION)
    working.is_denied(run, block.route)
    working.cannot_depart(run.opposite)
  end)
  request("reset", block.board)
  working.reopens(block, 0)
end

local function test_lost_train(block)
  local run, beyond = block.run, site.signals[block.next_signal].into
  working.needs_access(block.sections[#block.sections], beyond)
  local lost = running.send(block)
  watch.keeps(block.signal, "stop", function()
    clock.wait(working.SETTLING + timing.rear_doubt)
    request("reset", block.board) -- LN-11: not while the block is occupied
    lost:lift()
    working.stays_shut(block, working.SETTLING + working.exchange(run))
    working.cannot_depart(run.opposite)
    occupy(beyond) -- It has not come from behind the signal, so it is not the train.
    clock.wait(working.HOP)
    vacate(beyond)
    working.stays_shut(block, working.SETTLING + working.exchange(run))
    working.cannot_depart(run.opposite)
  end)
  request("reset", block.board)
  working.reopens(block, 0)
end

--- What a board has seen of one train must not count for the next.
local function test_second_lost_train(block)
  local onward = running.onward_route(block)
  working.needs_access(block.sections[#block.sections], table.unpack(onward.plan_sections))
  local first = running.send(block)
  running.let_out(block)
  first:lift()
  clock.wait(working.SETTLING + timing.clearance)
  working.reopens(block, working.SETTLING)

  working.enter_and_back_out(block)
  watch.keeps(block.signal, "stop", function()
    request("cancel_route", block.route.name, "emergency")
    clock.wait(timing.approach_release + clock.REACTION)
    request("set_route", block.route.name)
    clock.wait(working.setting_time(block.run, block.route))
  end)
end

local function test_signal_by_signal(run)
  local sent, seconds = running.start(run.blocks[1], function()
    for index = 2, #run.blocks do
      working.cancel(run.blocks[index].route)
    end
  end)
  for _, block in ipairs(run.blocks) do
    covers("LN-6.returns", { on = block.route.name })
    running.comes_to_end(sent, block.route, seconds)
    watch.keeps(block.signal, "stop", function()
      working.stays_shut(block, working.SETTLING + working.HOP)
      working.cannot_depart(run.opposite)
      running.let_out(block)
    end)
    local left = mark()
    working.stays_shut(block, working.SETTLING, left)
    working.reopens(block, working.SETTLING, left)
    working.take_back(block)
    seconds = running.time(run, running.onward_route(block))
  end

  running.comes_to_end(sent, run.arrival, seconds)
  local back = working.first_block(run.opposite).route
  if way(sent) and plan.throat(run.opposite)[run.arrival.plan_sections[#run.arrival.plan_sections]] then
    sent:lift()
  end
  working.set_within(run.opposite, back, timing.overlap_release + timing.rear_doubt + working.SETTLING)
end

local function test_following(run)
  local first, last = run.blocks[1], run.blocks[#run.blocks]
  local behind = site.signals[first.signal].behind
  if behind then
    working.needs_access(behind)
  end
  running.onward_route(last)
  local leader, seconds = running.start(first, function() working.set(run, run.arrival) end)
  expect(first.sections[#first.sections], "occupied", clock.within(seconds))
  local start = running.place(run, first.route)
  local journey = running.time(run, run.arrival)
  for _, block in ipairs(run.blocks) do
    journey = journey + running.time(run, block.route) + working.SETTLING
  end
  -- With a train on the line a station could not get the permission, so this shows that it has kept it.
  working.set_within(run, first.route, seconds + running.time(run, running.onward_route(first))
    + working.SETTLING)
  local follower = start()
  running.comes_to_end(leader, run.arrival, journey)
  running.comes_to_end(follower, last.route, journey)
  expect(last.signal, "stop")
end

local function test_home_clear_again(run)
  local block = run.blocks[#run.blocks]
  local behind, arrival = block.sections[#block.sections], running.onward_route(block)
  working.needs_access(behind, arrival.plan_sections[#arrival.plan_sections])
  local sent = running.send(block)
  watch.keeps(block.signal, "stop", function()
    running.let_out(block)
    clock.wait(timing.clearance + timing.link_silence)
    occupy(behind) -- It keeps the block from counting as clear until the home signal has cleared again.
    running.comes_to_end(sent, arrival, running.time(run, arrival))
    if way(sent) then
      clock.wait(timing.clearance + timing.rear_doubt + clock.REACTION)
      sent:lift()
    end
    working.set_within(run, arrival, timing.overlap_release + timing.rear_doubt + timing.clearance)
    vacate(behind)
    working.stays_shut(block, working.SETTLING + working.exchange(run))
    request("cancel_route", arrival.name)
  end)
  working.reopens(block, 0)
end

for _, block in ipairs(plan.blocks) do
  local name = block.route.name
  working.scenario(name .. " follows signal " .. block.next_signal, name, { "LN-7.aspects" }, function()
    if block.next then
      covers("LN-11.cancelled", { on = block.next.route.name })
    end
    test_aspects(block)
  end)
  working.scenario(name .. " is shut by a vehicle, and opens once that is gone", name, { "LN-7.occupied" },
    function() test_vehicles(block) end)
  working.scenario(name .. " stays blocked when it is cancelled behind a train", name,
    { "LN-5.entered", "LN-11.reset_with_route" }, function() test_entered_and_cancelled(block) end)
  working.scenario(name .. " stays blocked by a train that is lost in it", name,
    { "LN-2.awaited", "LN-6.passage", "LN-11.reset" }, function() test_lost_train(block) end)
  working.scenario(name .. " awaits a second train as it did the first", name, { "LN-6.passage" },
    function() test_second_lost_train(block) end)
end

for _, run in ipairs(plan.runs) do
  scenario(run.name .. ": each block is freed as the train has left it", { tags = "field" }, function()
    test_signal_by_signal(run)
  end)
  working.scenario(run.name .. ": a second train follows the first", run.origin, { "LN-1.keeps" },
    function() test_following(run) end)
  working.scenario(run.name .. ": no train is returned while the home signal is clear", run.origin,
    { "LN-6.at_stop" }, function() test_home_clear_again(run) end)
end

return true -- on some sites there is nothing to declare here, which is no error
