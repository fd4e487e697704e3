-- What a level crossing reports: its statuses, its faults, and why it refuses a reset.
local plan = require("lib.crossing.plan")
local running = require("lib.crossing.running")
local steps = require("lib.steps")
local clock = require("lib.principles.clock")
local working = require("lib.crossing.working")

local PROVING = site.timing.lamp_proving

local function scenarios(title, clause, test)
  for _, crossing in ipairs(site.crossings) do
    scenario(crossing.name .. title, { tags = "reports" }, function()
      covers(clause, { on = crossing.name })
      test(crossing, crossing.name)
    end)
  end
end

local function fails(name, fault, seconds, since)
  expect(name .. ".fault", fault, {
    since = since, after = seconds > 0.05 and steps.duration(seconds - 0.05) or nil,
    within = steps.duration(seconds + 0.05),
  })
  expect(name .. ".status", "failure", steps.PROMPTLY)
  expect(site.crossings[name].board, "failure", steps.PROMPTLY)
end

local function is_reset(name)
  operator("reset", name)
  expect(name .. ".fault", "none", steps.PROMPTLY)
end

scenarios(" acknowledges an activation", "LC-1.acknowledged", function(crossing, name)
  local channel = "radio>" .. name
  local _, seconds = running.start(crossing, running.longer_side(crossing), true)
  expect_telegram(channel, "status", clock.within(seconds))
  check(telegrams(channel, "activate") == 1, "the train has had to activate it only once")
end)

scenarios(" reports each phase", "LC-2.reported", function(crossing, name)
  plan.needs_safety(crossing, 3)
  check(radio("status", name) == "deactivated", "a question finds it deactivated")
  check(radio("activate", name) == "unsafe", "the activation finds it unsafe")
  expect(name .. ".status", "unsafe", steps.PROMPTLY)
  expect(name .. ".status", "safe", clock.within(plan.closing_time(crossing) + 0.1))
  check(radio("status", name) == "safe", "the train is told that it is safe")
  working.pulse(name, working.SILENCE)
  expect(name .. ".status", "unsafe", clock.within(working.LONGEST_GAP + 0.05))
  expect(name .. ".status", "deactivated", clock.within(crossing.barrier + 0.1))
  expect(name .. ".fault", "none")
end)

scenarios(" reports a lamp that does not prove", "LC-7.lamps_reported", function(crossing, name)
  plan.needs_safety(crossing, PROVING + 1)
  if PROVING + 0.1 > crossing.yellow then
    skip("a lamp takes longer to count as failed than yellow is switched on")
  end
  inject(name .. ".yellow", "burnt_out")
  fails(name, "yellow", PROVING, working.activate(name))
  expect(name, "closed", clock.within(plan.closing_time(crossing) + 0.1))
  local burnt = mark()
  inject(name .. ".red", "burnt_out")
  fails(name, "red", PROVING, burnt)
  refused("reset", name, { reason = "failed" })
  repair(name)
  hold(name .. ".status", "failure", "100ms")
  is_reset(name)
end)

scenarios(" reports a lamp that proves while it is off", "LC-13.reported", function(_, name)
  for _, lamp in ipairs({ "yellow", "red" }) do
    local stuck = mark()
    inject(("%s.%s_proved"):format(name, lamp), "stuck_high")
    fails(name, lamp, PROVING, stuck)
    refused("reset", name, { reason = "failed" })
    repair(name)
    hold(name .. ".status", "failure", "100ms")
    is_reset(name)
  end
end)

scenarios(" reports its barrier, its sensor and a restart", "LC-7.others_reported", function(crossing, name)
  inject(name, "detection_contradictory")
  fails(name, "barrier", 0)
  refused("reset", name, { reason = "failed" })
  repair(name)
  hold(name .. ".status", "failure", "100ms")
  is_reset(name)

  inject(name .. ".sensor", "stuck_high")
  fails(name, "sensor", 0)
  refused("reset", name, { reason = "occupied" })
  repair(name)
  expect(name, "closed", clock.within(plan.closing_time(crossing) + 0.1))

  power("off", crossing.board)
  wait("100ms")
  power("on", crossing.board)
  operator("start", crossing.board)
  expect(name .. ".fault", "restart", steps.PROMPTLY)
  is_reset(name)
end)

scenarios(" takes no reset while its barrier is overdue", "LC-7.reset_refused", function(crossing, name)
  inject(name, "stalled")
  clock.wait_until(working.activate(name), crossing.yellow + crossing.red + crossing.timeout + 0.1)
  refused("reset", name, { reason = "failed" })
  repair(name)
  expect(name, "closed", clock.within(crossing.barrier + 0.1))
  hold(name .. ".status", "failure", "100ms")
  is_reset(name)
end)

scenarios(" reports a closure that lasts too long", "LC-7.overdue_reported", function(crossing, name)
  plan.needs_safety(crossing, 0)
  fails(name, "overdue", crossing.closure, working.activate(name))
end)

return true -- on some sites there is nothing to declare here, which is no error
