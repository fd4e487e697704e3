-- A single line with failed lamps and points, and with boards that restart while vehicles are about.
local plan = require("lib.line.plan")
local running = require("lib.line.running")
local sidings = require("lib.line.sidings")
local clock = require("lib.principles.clock")
local watch = require("lib.principles.watch")
local working = require("lib.line.working")

local timing = site.timing
local PROVING = timing.lamp_proving + working.HOP

local function test_departure_red(run, route)
  local other = working.first_block(run).route
  for _, departure in ipairs(run.departures) do
    other = departure.from ~= route.from and departure or other
  end
  inject(route.from .. ".red", "burnt_out")
  clock.wait(PROVING)
  working.is_denied(run, other)
  working.cannot_depart(run.opposite)
  repair(route.from .. ".red")
  clock.wait(PROVING)
  working.depart(run.opposite)
end

local function test_red_ahead(block)
  working.open(block)
  if block.next then
    working.cancel(block.next.route)
  end
  inject(block.next_signal .. ".red", "burnt_out")
  expect(block.signal, "stop", clock.within(PROVING))
  working.take_back(block)
  working.stays_shut(block, working.SETTLING)
  repair(block.next_signal .. ".red")
  working.reopens(block, 0)
end

-- The signal behind would stay at stop for the failed red alone. The permission shows the missing return.
local function test_return_without_red(block)
  local run, onward = block.run, running.onward_route(block)
  working.needs_return(block)
  working.needs_access(onward.plan_sections[#onward.plan_sections])
  local sent, seconds = running.start(block, function()
    if block.next and block.next.next then
      working.cancel(block.next.next.route)
    end
    if not block.next then
      working.set(run, onward)
    end
    working.sees_clear(run, onward)
    inject(block.next_signal .. ".red", "burnt_out")
  end)
  running.comes_to_end(sent, onward, seconds + running.time(run, onward))
  clock.wait(timing.clearance + timing.rear_doubt + (block.next and 0 or timing.overlap_release))
  if way(sent) then
    sent:lift()
  end
  clock.wait(working.SETTLING + working.exchange(run))
  request("reset", block.next_board) -- It gives up the train, so only this block is left to hold the line.
  clock.wait(working.exchange(run))
  working.cannot_depart(run.opposite)
  inject(block.channel, "drop", { kind = "return", count = 1 })
  repair(block.next_signal .. ".red")
  clock.wait(timing.link_silence + working.exchange(run))
  working.depart(run.opposite)
end

local function test_point_stuck(block, point)
  local run, timeout = block.run, site.points[point].timeout
  request("throw", point, "reverse")
  expect(point, "reverse", clock.within(timeout))
  inject(point, "jammed")
  watch.keeps(block.signal, "stop", function()
    working.depart(run)
    expect(point .. ".to_normal", 1, clock.within(working.exchange(run)))
    expect(point .. ".to_normal", 0, clock.within(timeout + timing.reaction))
    repair(point)
    watch.keeps(point .. ".to_normal", 0, function() clock.wait(2 * timeout) end)
  end)
  request("reset", block.board)
  working.sees_clear(run, block.route)
end

local function test_restart_ahead(block)
  local run, board = block.run, block.next_board
  working.open(block)
  power("off", board)
  expect(block.signal, "stop", clock.within(timing.link_silence + working.HOP))
  working.take_back(block)
  local switched_on = mark()
  power("on", board)
  working.reset_counters(board)
  request("start", board)
  local started = mark()
  if elapsed(switched_on) < 2 * timing.link_silence - clock.REACTION then
    working.stays_shut(block, 2 * timing.link_silence, switched_on)
  else
    not_tried("LN-12.restart", block.route.name, board .. " takes more than two silences to start")
  end
  working.reopens(block, working.SETTLING, started)
  working.sees_aspects(run)
end

local function test_not_started(block)
  local run, board = block.run, block.next_board
  working.turn(run)
  working.power_cycle(board)
  working.reset_counters(board)
  working.stays_shut(block, working.SETTLING + working.exchange(run))
  working.take_back(block)
  request("start", board)
  working.reopens(block, 0)
end

local function test_board_missing(run, board)
  local function both_are_denied()
    for _, asker in ipairs({ run, run.opposite }) do
      working.cannot_depart(asker)
    end
  end
  power("off", board)
  clock.wait(timing.link_silence + working.exchange(run))
  for _, asker in ipairs({ run, run.opposite }) do
    if asker.origin ~= board then
      working.cannot_depart(asker)
    end
  end
  power("on", board)
  working.reset_counters(board)
  clock.wait(working.SETTLING + working.exchange(run))
  working.has_no_direction(run, both_are_denied)
  request("start", board)
  clock.wait(working.exchange(run))
  working.depart(run)
end

local function test_restart_with_vehicle(block)
  local run, section = block.run, block.sections[#block.sections]
  working.needs_access(section)
  working.turn(run)
  occupy(section)
  expect(block.signal, "stop", clock.within(working.HOP))
  watch.during(block.signal .. " does not clear", function() return not working.is_clear(block.signal) end,
    function()
      for _, board in ipairs({ block.next_board, block.board }) do
        working.restart(run, board)
        working.stays_shut(block, 0)
        working.cannot_depart(run.opposite)
      end
      vacate(section)
    end)
  working.reset_counters(block.next_board)
  working.reopens(block, working.SETTLING)
end

local function test_holder_restarts(run)
  local last = run.blocks[#run.blocks]
  local section = last.sections[#last.sections]
  working.needs_access(section)
  working.turn(run)
  if last.is_departure then
    working.restart(run, run.origin)
  else
    working.stays_clear(last.signal, function()
      working.restart(run, run.origin)
    end)
    working.sees_aspects(run)
    occupy(section) -- A holder could send a train behind this one.
    clock.wait(working.exchange(run))
    working.cannot_depart(run)
    vacate(section)
    clock.wait(working.SETTLING + working.exchange(run))
  end
  working.open(working.first_block(run.opposite))
  working.restart(run, run.origin)
  working.cannot_depart(run)
  working.cancel(run.opposite.blocks[1].route)
  working.open(run.blocks[1])
end

local function test_restart_under_consent(block, route)
  local run = block.run
  working.set(run, route)
  working.restart(run, run.origin)
  working.cannot_depart(run)
  working.cannot_depart(run.opposite)
  working.cancel(route)
  working.sees_clear(run, block.route)
  working.set_within(run, route, working.SETTLING)
  working.restart(run, block.board)
  working.set_within(run, run.blocks[1].route, timing.line_answer)
end

for _, run in ipairs(plan.runs) do
  for signal, route in pairs(plan.departure_signals(run)) do
    working.scenario(run.origin .. " neither asks nor grants without the red of " .. signal, signal,
      { "LN-2.signals_at_stop", "LN-3.signals_at_stop" }, function() test_departure_red(run, route) end)
  end
  working.scenario(run.name .. ": a holder that restarts loses the permission, but not the direction",
    run.origin, { "LN-1.restart", "LN-9.restart", "LN-13.holder_restarts" },
    function() test_holder_restarts(run) end)
end

for _, run in ipairs(plan.lines) do
  for _, board in ipairs(run.boards) do
    working.scenario("neither station gets the permission while " .. board .. " is off or not started", board,
      { "LN-2.started_and_heard" }, function() test_board_missing(run, board) end)
  end
end

for _, block in ipairs(plan.blocks) do
  local name, ahead = block.route.name, block.next_board
  working.scenario(name .. " does not clear towards a failed red", name, { "LN-7.red_ahead" },
    function() test_red_ahead(block) end)
  working.scenario(name .. " is not returned while the red behind the train has failed", name,
    { "LN-6.sound_red" }, function() test_return_without_red(block) end)
  working.scenario(name .. " waits two silences after " .. ahead .. " restarts", name,
    { "LN-12.restart", "LN-13.learns" }, function() test_restart_ahead(block) end)
  working.scenario(name .. " waits until " .. ahead .. " is started", name, { "LN-7.not_started" },
    function() test_not_started(block) end)
  working.scenario(name .. ": no restart hides a vehicle in it", name, { "LN-12.vehicle_at_restart" },
    function() test_restart_with_vehicle(block) end)
  for point in pairs(block.is_departure and {} or block.route.plan_points) do
    working.scenario(name .. " is held when " .. point .. " does not go over", name, { "LN-11.points" },
      function() test_point_stuck(block, point) end)
  end
  for _, route in ipairs(block.exits) do
    sidings.scenario(block, route, ": a restart under its consent lets nobody else in",
      { "LN-8.restart" }, test_restart_under_consent)
  end
end

return true -- on some sites there is nothing to declare here, which is no error
