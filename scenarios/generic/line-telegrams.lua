-- A single line whose telegrams are lost, late or damaged.
local plan = require("lib.line.plan")
local sidings = require("lib.line.sidings")
local steps = require("lib.steps")
local running = require("lib.line.running")
local clock = require("lib.principles.clock")
local watch = require("lib.principles.watch")
local working = require("lib.line.working")

local timing = site.timing
local SILENCE = timing.link_silence

--- The channel on which a block's board speaks to the next.
local function outward(block)
  return block.board .. ">" .. block.next_board
end

--- The fault must leave the block's board with nothing that it accepts from the next.
local function falls_silent(block, channel, fault, options, silences)
  inject(channel, fault, options)
  expect(block.signal, "stop", clock.within(silences * SILENCE + timing.reaction))
  working.take_back(block)
  working.stays_shut(block, SILENCE)
  working.cannot_depart(block.run.opposite)
  repair(channel)
  working.reopens(block, 2 * SILENCE)
end

local function test_silence(block)
  working.open(block)
  working.stays_clear(block.signal, function()
    inject(block.channel, "drop", { duration = steps.duration(SILENCE / 5) })
    clock.wait(2 * SILENCE)
  end)
  falls_silent(block, block.channel, "drop", nil, 1)
  -- The other way, it is the echo in the neighbour's telegrams that grows old.
  falls_silent(block, outward(block), "drop", nil, 1.5)
end

local function test_damage(block)
  working.open(block)
  falls_silent(block, block.channel, "corrupt", nil, 1)
  falls_silent(block, block.channel, "delay", { by = steps.duration(0.6 * SILENCE) }, 1)
  -- They go to the board behind or, where there is none, back to their sender.
  falls_silent(block, block.channel, "misaddress",
    { to = block.previous and block.previous.board or block.next_board }, 1)
end

local function test_misaddressed(block)
  working.open(block)
  -- What the next board says to the one beyond it is fresh and sound, but not for this board.
  working.stays_clear(block.signal, function()
    inject(outward(block.next), "misaddress", { to = block.board })
    inject(block.channel, "drop", { duration = steps.duration(SILENCE / 5) })
    clock.wait(SILENCE)
  end)
end

local function test_old_report(block)
  local onward, late = running.onward_route(block), steps.duration(SILENCE / 4)
  working.open(block)
  for _, fault in ipairs({ "repeat", "delay" }) do
    working.set(block.run, onward)
    expect(block.signal, "proceed", clock.within(working.HOP))
    inject(block.channel, fault, { by = late }) -- Reports of the clear signal will follow that of the stop.
    clock.wait(SILENCE / 8)
    repair(block.channel)
    request("cancel_route", onward.name)
    expect(block.signal, "caution", clock.within(working.HOP))
    watch.keeps(block.signal, "caution", function()
      clock.wait(SILENCE + (#onward.approach == 0 and timing.approach_release or 0))
    end)
  end
end

local function test_stranger(block)
  local run = block.run
  inject(outward(block), "drop", { kind = "request", count = 1 })
  working.has_no_direction(run, function()
    working.stays_unset(run.blocks[1].route, function()
      working.cannot_depart(run)
      inject(block.channel, "drop", { duration = steps.duration(SILENCE / 4) }) -- Nothing true comes between.
      for _ = 1, 2 do
        inject(block.channel, "insert", { kind = "grant" })
        clock.wait(SILENCE / 8)
      end
      clock.wait(working.exchange(run))
    end)
  end)
  request("cancel_route", run.blocks[1].route.name)
  working.open(block)

  inject(block.channel, "drop")
  expect(block.signal, "stop", clock.within(SILENCE + timing.reaction))
  watch.keeps(block.signal, "stop", function()
    clock.wait(SILENCE) -- Once both have lost the link, the next board's echo is fresh again.
    inject(block.channel, "insert", { kind = "state" })
    clock.wait(SILENCE)
  end)
end

local function test_lost_request(run)
  local first = run.blocks[1]
  inject(outward(first), "drop", { kind = "request", count = 1 })
  local asked = mark()
  working.stays_unset(first.route, function()
    request("set_route", first.route.name)
    clock.wait_until(asked, timing.line_answer - clock.REACTION)
    working.cannot_depart(run) -- The first request is still open.
    clock.wait_until(asked, timing.line_answer + clock.REACTION)
  end)
  working.depart(run)
end

local function test_lost_grant(run)
  local first, other = run.blocks[1], working.first_block(run.opposite)
  local section = first.sections[1]
  working.turn(run.opposite)
  inject(first.channel, "drop", { kind = "grant", count = 1 })
  working.cannot_depart(run)
  working.has_no_direction(run, function()
    working.stays_unset(first.route, function() clock.wait(timing.line_answer) end)
    occupy(section) -- A holder could still send a train, if a signal stands between.
    clock.wait(working.exchange(run))
    working.cannot_depart(run.opposite)
    vacate(section)
    clock.wait(working.SETTLING + working.exchange(run))
  end)
  working.open(other)
  working.cannot_depart(run)
end

local function test_cancelled_request(run)
  local first = run.blocks[1]
  local delay = working.slow_down(first.channel, 1 / 4)
  working.stays_unset(first.route, function()
    request("set_route", first.route.name)
    request("cancel_route", first.route.name)
    clock.wait(delay + working.exchange(run))

    request("set_route", first.route.name)
    request("cancel_route", first.route.name)
    clock.wait(clock.REACTION / 2)
    inject(outward(first), "drop", { kind = "request", count = 1 })
    request("set_route", first.route.name) -- Only the grant for the one before comes.
    clock.wait(delay + working.exchange(run))
  end)
  request("cancel_route", first.route.name)
  repair(first.channel)
  clock.wait(delay)
  working.depart(run)
end

local function test_tie(run)
  local first, other = working.first_block(run), working.first_block(run.opposite)
  local delay = working.slow_down(first.board .. "<>" .. first.next_board, 1 / 8)
  working.stays_unset(other.route, function()
    request("set_route", other.route.name)
    request("set_route", first.route.name)
    working.sees_clear(run, first.route, 4 * delay) -- request, grant, direction, and the report of that
    clock.wait(working.exchange(run))
  end)
end

local function test_vehicle_behind_grant(block)
  local run, section = block.run, block.sections[1]
  local delay = working.slow_down(run.blocks[#run.blocks].channel, 1 / 4)
  working.has_no_direction(run, function()
    working.stays_unset(run.blocks[1].route, function()
      request("set_route", run.blocks[1].route.name)
      clock.wait(0.7 * delay)
      occupy(section)
      clock.wait(delay + working.exchange(run))
    end)
    vacate(section)
    clock.wait(working.SETTLING + delay + working.exchange(run))
  end)
  repair(run.blocks[#run.blocks].channel)
  clock.wait(delay)
  working.depart(run)
end

local function test_lost_at_siding(block, route)
  local run, behind = block.run, block.previous
  working.turn(run)
  inject(behind.channel, "drop", { kind = "ask", count = 1 })
  local asked = mark()
  working.stays_unset(route, function()
    request("set_route", route.name)
    clock.wait_until(asked, 2 * timing.line_answer - clock.REACTION)
    working.is_denied(run, route) -- The first question is still open.
  end)
  inject(outward(behind), "drop", { kind = "consent", count = 1 })
  request("set_route", route.name)
  working.sees_clear(run, route, 2 * timing.line_answer)
  inject(behind.channel, "drop", { kind = "return", count = 1 })
  working.cancel(route)
  working.set_within(run, run.blocks[1].route, 2 * timing.line_answer)
end

for _, block in ipairs(plan.blocks) do
  local name, channel = block.route.name, block.channel
  working.scenario(name .. " is shut while " .. block.next_board .. " is silent", channel,
    { "TG-1.deleted_report", "TG-2.silent", "TG-2.comes_back" }, function() test_silence(block) end)
  working.scenario(name .. " takes no corrupt, late or stray telegram", channel,
    { "TG-1.corrupted", "TG-1.delayed", "TG-1.misaddressed" }, function()
      test_damage(block)
      if block.next then
        working.take_back(block)
        test_misaddressed(block)
      end
    end)
  working.scenario(name .. " takes no old report for a new one", channel,
    { "TG-1.repeated", "TG-1.reordered" }, function() test_old_report(block) end)
  working.scenario(name .. " takes no telegram from a stranger", channel, { "TG-1.inserted" },
    function() test_stranger(block) end)
  if not block.is_departure then
    working.scenario(block.run.name .. ": " .. block.board .. " stops a grant once it is occupied", name,
      { "LN-3.line_point" }, function() test_vehicle_behind_grant(block) end)
  end
  for _, route in ipairs(block.exits) do
    sidings.scenario(block, route, " gets over lost telegrams", { "LN-8.lost_telegrams" },
      test_lost_at_siding)
  end
end

for _, run in ipairs(plan.runs) do
  working.scenario(run.name .. ": a lost request ends in its time", run.origin,
    { "LN-4.timeout", "TG-1.deleted_question" }, function() test_lost_request(run) end)
  working.scenario(run.name .. ": a lost grant leaves nobody with the permission", run.origin,
    { "LN-1.lost_grant", "LN-3.gives_up_first", "LN-9.lost_grant", "LN-13.grant_ends" },
    function() test_lost_grant(run) end)
  working.scenario(run.name .. ": the grant for a cancelled request sets nothing", run.origin,
    { "LN-4.cancellation", "LN-4.open_request" }, function() test_cancelled_request(run) end)
end

for _, run in ipairs(plan.lines) do
  working.scenario(run.name .. ": of two requests that cross, that of " .. run.origin .. " wins", run.origin,
    { "LN-9.tie" }, function() test_tie(run) end)
end

return true -- on some sites there is nothing to declare here, which is no error
