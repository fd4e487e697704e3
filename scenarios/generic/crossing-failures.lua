-- A level crossing whose lamps, barrier, end switches or radio fail.
local plan = require("lib.crossing.plan")
local running = require("lib.crossing.running")
local steps = require("lib.steps")
local clock = require("lib.principles.clock")
local watch = require("lib.principles.watch")
local working = require("lib.crossing.working")

local SLACK = working.SLACK
local PROVING = site.timing.lamp_proving

--- LC-7: a reset must change nothing before the repair, nor the repair without a reset.
local function needs_repair_and_reset(name, mend)
  working.is_told(name, 1, false)
  request("reset", name)
  mend()
  working.keeps_calling(name, 1, false, 1)
  request("reset", name)
  working.is_told(name, 1, true)
end

local function needs_quick_proving(seconds)
  if PROVING + 2 * SLACK > seconds then
    skip("a lamp takes longer to count as failed than it is switched on")
  end
end

working.scenarios(" shows red for a yellow that has failed, and lets trains pass", { "LC-6.yellow" },
  function(crossing, name)
    plan.needs_safety(crossing, 3)
    needs_quick_proving(crossing.yellow)
    inject(name .. ".yellow", "burnt_out")
    local called = working.activate(name)
    expect(name .. ".lights", "red", working.at(PROVING, called))
    working.closes(crossing, crossing.yellow + crossing.red, called)
    working.is_told(name, 1, true)
    working.opens(crossing, working.at(working.LONGEST_GAP, working.pulse(name, working.SILENCE)))
  end)

working.scenarios(" stays up without its red", { "LC-6.red_before" }, function(crossing, name)
  local warning = crossing.yellow + crossing.red
  plan.needs_safety(crossing, 0)
  inject(name .. ".red", "burnt_out")
  watch.keeps(name, "open", function()
    working.activate(name)
    working.keeps_calling(name, 1, false, plan.closing_time(crossing) + PROVING + 1)
    request("reset", name)
    repair(name .. ".red")
    working.keeps_calling(name, 1, false, warning + 1)
  end)
  local reset = mark()
  request("reset", name)
  working.closes(crossing, warning, reset)
  working.is_told(name, 1, true)
end)

working.scenarios(" counts its red afresh after a break", { "LC-1.unbroken" }, function(crossing, name)
  local gap = math.min(PROVING / 2, 0.1)
  if gap < 0.03 then
    skip("no break of red is both seen and too short for a failure")
  end
  clock.wait_until(working.activate(name), crossing.yellow + crossing.red - SLACK - gap)
  inject(name .. ".red", "burnt_out", { duration = steps.duration(gap) })
  clock.wait(gap)
  expect(name, "closing", working.at(crossing.red, mark()))
end)

for _, phase in ipairs({ "lowering", "closed" }) do
  working.scenarios(" stops trains when red fails while it is " .. phase, { "LC-6.red_while_" .. phase },
    function(crossing, name)
      plan.needs_safety(crossing, PROVING + 4)
      working.phases[phase](crossing)
      inject(name .. ".red", "burnt_out")
      expect(name, "closed", clock.within(crossing.barrier))
      watch.keeps(name, "closed", function()
        clock.wait(SLACK)
        working.keeps_calling(name, 1, false, PROVING + SLACK)
        needs_repair_and_reset(name, function() repair(name .. ".red") end)
      end)
    end)
end

working.scenarios(" stops trains when red proves while it is off", { "LC-13.red" }, function(crossing, name)
  local wire = name .. ".red_proved"
  if PROVING > 2 * SLACK - 0.001 then
    inject(wire, "stuck_high", { duration = steps.duration(PROVING - SLACK) })
    clock.wait(PROVING)
    working.make_safe(crossing, 3)
    working.opens(crossing, working.at(working.LONGEST_GAP, working.pulse(name, working.SILENCE)))
    clock.wait(SLACK)
  end
  inject(wire, "stuck_high")
  clock.wait(PROVING + SLACK)
  request("reset", name)
  repair(wire)
  watch.keeps(name, "open", function()
    working.activate(name)
    working.keeps_calling(name, 1, false, plan.closing_time(crossing) + 1)
  end)
end)

working.scenarios(" shows red for a yellow that proves while it is off", { "LC-13.yellow" },
  function(crossing, name)
    inject(name .. ".yellow_proved", "stuck_high")
    clock.wait(PROVING + SLACK)
    local called = working.activate(name)
    expect(name .. ".lights", "red", clock.within(SLACK, called))
    expect(name, "closing", working.at(crossing.yellow + crossing.red, called))
  end)

--- Lets the barrier be down so long after the end of its timeout, or before it.
local function lower_slowly(crossing, late)
  local by = crossing.timeout - crossing.barrier + late
  if by >= 0.001 then
    inject(crossing.name, "slow", { by = steps.duration(by) })
  end
  local called = working.activate(crossing.name)
  expect(crossing.name, "closing", working.at(crossing.yellow + crossing.red, called))
  expect(crossing.name, "closed", clock.within(math.max(crossing.barrier, crossing.timeout + late) + SLACK))
  clock.wait(SLACK)
end

working.scenarios(" is safe with a barrier that is just in time", { "LC-2.in_time" }, function(crossing, name)
  plan.needs_safety(crossing, crossing.timeout)
  lower_slowly(crossing, -SLACK)
  working.is_told(name, 1, true)
end)

working.scenarios(" fails if its barrier is just too late", { "LC-2.late" }, function(crossing, name)
  lower_slowly(crossing, SLACK)
  working.stays_closed(name, function() working.keeps_calling(name, 1, false, 1) end)
  request("reset", name)
  working.is_told(name, 1, true)
end)

for _, fault in ipairs({ "jammed", "stalled" }) do
  working.scenarios(" fails if its barrier is " .. fault, { "LC-7." .. fault }, function(crossing, name)
    inject(name, fault)
    working.activate(name)
    working.keeps_calling(name, 1, false, crossing.yellow + crossing.red + crossing.timeout + SLACK)
    watch.keeps(name .. ".lights", "red", function()
      needs_repair_and_reset(name, function()
        repair(name)
        working.keeps_calling(name, 1, false, crossing.barrier + SLACK)
        expect(name, "closed")
      end)
    end)
  end)
end

working.scenarios(" keeps its red while the barrier does not come up", { "LC-7.stuck_rising" },
  function(crossing, name)
    working.make_safe(crossing, 3)
    inject(name, "jammed")
    watch.keeps(name .. ".lights", "red", function()
      working.pulse(name, working.SILENCE)
      clock.wait(working.LONGEST_GAP + crossing.timeout + SLACK)
      request("reset", name)
      clock.wait(SLACK)
    end)
    repair(name)
    expect(name .. ".lights", "off", clock.within(crossing.barrier + SLACK))
    working.closes(crossing, crossing.yellow + crossing.red, working.activate(name))
    working.is_told(name, 1, false)
    request("reset", name)
    working.is_told(name, 1, true)
  end)

local WRONG_SWITCHES = { down_lost = { ".is_down", "stuck_low" }, both_ends = { ".is_up", "stuck_high" } }
for clause, wire in pairs(WRONG_SWITCHES) do
  working.scenarios((" stops trains when %s is %s while it is closed"):format(wire[1]:sub(2), wire[2]),
    { "LC-7." .. clause }, function(crossing, name)
      working.make_safe(crossing, 3)
      working.stays_closed(name, function()
        inject(name .. wire[1], wire[2])
        clock.wait(SLACK)
        needs_repair_and_reset(name, function() repair(name .. wire[1]) end)
      end)
    end)
end

working.scenarios(" shows red when its barrier is not detected up", { "LC-5.red" }, function(crossing, name)
  plan.needs_safety(crossing, 2)
  inject(name .. ".is_up", "stuck_low")
  expect(name .. ".lights", "red", clock.within(SLACK))
  watch.keeps(name .. ".lights", "red", function()
    local called = working.activate(name)
    request("reset", name)
    working.closes(crossing, crossing.yellow + crossing.red, called)
  end)
  repair(name .. ".is_up")
  working.is_told(name, 1, false)
  request("reset", name)
  working.is_told(name, 1, true)
end)

working.scenarios(" believes no down switch that closes early", { "LC-11.down" }, function(crossing, name)
  plan.needs_safety(crossing, 1)
  working.phases.lowering(crossing)
  inject(name .. ".is_down", "stuck_high")
  clock.wait(crossing.barrier / 2 - SLACK)
  working.is_told(name, 1, false)
  expect(name, "closed", clock.within(2 * SLACK))
  clock.wait(SLACK)
  working.is_told(name, 1, true)
end)

working.scenarios(" believes no up switch that closes early", { "LC-11.up" }, function(crossing, name)
  working.phases.rising(crossing)
  inject(name .. ".is_up", "stuck_high")
  watch.keeps(name .. ".lights", "red", function() clock.wait(crossing.barrier / 2 - SLACK) end)
  expect(name .. ".lights", "off", clock.within(2 * SLACK))
  expect(name, "open", clock.within(SLACK))
end)

working.scenarios(": a reset forgets only the trains that have stopped calling", { "LC-9.forgets" },
  function(crossing, name)
    working.make_safe(crossing, working.FORGETTING + 2)
    working.stays_closed(name, function()
      inject(name .. ".is_down", "stuck_low", { duration = steps.duration(SLACK) })
      clock.wait(2 * SLACK)
      local called = mark()
      radio("activate", name, { train = 2 })
      clock.wait_until(called, working.FORGETTING - SLACK)
      request("reset", name) -- Train 1 was last heard 2 margins before train 2.
      working.is_told(name, 1, false)
      working.is_told(name, 2, true)
    end)
  end)

for clause, fault in pairs({ lost = { "drop" }, late = { "delay", { by = "1.5s" } } }) do
  working.scenarios(": a train stops short while its answers are " .. clause, { "LC-3." .. clause },
    function(crossing, name)
      local channel = name .. ">radio"
      inject(channel, fault[1], fault[2])
      local waiting, seconds = running.start(crossing, running.longer_side(crossing), true)
      plan.needs_safety(crossing, seconds)
      watch.keeps(name .. ".sensor", 0, function() clock.wait(seconds) end)
      expect(waiting, "standing")
      expect(name, "closed")
      repair(channel)
      expect(name .. ".sensor", 1, clock.within(10))
      running.clears_sensor(crossing, waiting)
    end)
end

return true -- on some sites there is nothing to declare here, which is no error
