-- The sidings of a single line: trains that go in, and trains that come out.
local plan = require("lib.line.plan")
local running = require("lib.line.running")
local sidings = require("lib.line.sidings")
local clock = require("lib.principles.clock")
local working = require("lib.line.working")

local timing = site.timing

local function test_entry_direction(block, route)
  local run = block.run
  working.is_denied(run, route)
  working.turn(run.opposite)
  working.is_denied(run, route)
  working.turn(run)
  working.set(run, route)
  working.cannot_depart(run.opposite)
  working.sees_clear(run, route)
  request("reset", run.destination, "emergency")
  expect(route.from, "dark", clock.within(working.exchange(run)))
  -- The block routes need the siding's points, so they show that its route is gone.
  working.sees_clear(run, sidings.opposite_block(block).route,
    #route.approach == 0 and timing.approach_release or 0)
  working.sees_aspects(run.opposite)
end

local function test_entering(block, route)
  local run, before = block.run, block.previous
  local sent, seconds = running.start(before, function() working.set(run, route) end)
  expect(route.plan_sections[1], "occupied", clock.within(seconds))
  expect(route.from, "stop", clock.within(timing.reaction))
  expect(before.signal, "stop")
  running.comes_to_end(sent, route, running.time(run, route))
  working.reopens(before, working.SETTLING)
  working.take_back(before)
  working.sees_clear(run, block.route, timing.overlap_release + timing.rear_doubt + working.SETTLING)
  working.set_within(run.opposite, working.first_block(run.opposite).route, working.SETTLING)
end

local function test_train_approaching(block, route)
  local behind = site.signals[block.signal].behind
  working.needs_access(behind)
  working.turn(block.run)
  occupy(behind)
  clock.wait(working.HOP)
  working.stays_clear(block.signal, function()
    working.is_denied(block.run, route)
  end)
  vacate(behind)
  clock.wait(working.SETTLING + working.HOP)
  working.set(block.run, route)
end

local function test_leaving(block, route)
  local run = block.run
  local start = running.place(run, route)
  working.set(run, route)
  working.stays_clear(route.from, function()
    working.cannot_depart(run)
    working.cannot_depart(run.opposite)
    request("reset", run.destination, "emergency")
    clock.wait(working.exchange(run))
    working.cannot_depart(run.opposite)
  end)

  local own, journey = sidings.last_own_section(route), clock.within(running.time(run, route))
  start()
  expect(own, "occupied", journey)
  working.cannot_depart(run)
  expect(own, "clear", journey)
  local left = mark()
  working.stays_shut(run.blocks[1], working.SETTLING, left)
  working.reopens(run.blocks[1], working.SETTLING, left)
end

local function test_consent(block, route)
  local run = block.run
  for _, holder in ipairs({ run, run.opposite }) do
    working.open(working.first_block(holder))
    working.is_denied(run, route)
    working.cancel(holder.blocks[1].route)
    working.sees_aspects(holder)
    working.set(run, route)
    working.cannot_depart(run)
    for _, other in ipairs(sidings.exits_elsewhere(block)) do
      working.is_denied(run, other)
    end
    working.sees_clear(run, route)
    working.cancel(route)
    working.sees_clear(run, block.route)
    clock.wait(working.exchange(run))
  end
  working.depart(run)
end

local function test_block_ahead(block, route)
  local ahead = block.sections[#block.sections]
  working.needs_access(ahead)
  working.turn(block.run)
  occupy(ahead)
  clock.wait(working.HOP)
  working.is_denied(block.run, route)
  local vacated = mark()
  vacate(ahead)
  clock.wait_until(vacated, working.SETTLING - clock.REACTION)
  working.is_denied(block.run, route)
  working.set(block.run, route)
end

for _, block in ipairs(plan.blocks) do
  for _, route in ipairs(block.entries) do
    sidings.scenario(block, route, " is set only in the line's direction, and ends with it",
      { "LN-2.siding_route", "LN-8.direction" }, test_entry_direction)
    sidings.scenario(block, route, ": a train that has gone in is off the line", { "LN-8.enters" },
      test_entering)
    sidings.scenario(block, route, " takes no block route from an approaching train", { "LN-8.approached" },
      test_train_approaching)
  end
  for _, route in ipairs(block.exits) do
    sidings.scenario(block, route, " blocks the station until its train has left",
      { "LN-8.blocks_station", "LN-10.consent" }, test_leaving)
    sidings.scenario(block, route, " needs the consent of an idle station", { "LN-8.consent" }, test_consent)
    sidings.scenario(block, route, " needs a clear block", { "LN-8.block_ahead" }, test_block_ahead)
    sidings.scenario(block, route, " takes no block route from an approaching train", { "LN-8.approached" },
      test_train_approaching)
  end
end

return true -- on some sites there is nothing to declare here, which is no error
