-- What the bundled core reports of itself and its elements, why it refuses, and its exact times.
local clock = require("lib.principles.clock")
local declare = require("lib.principles.declare")
local layout = require("lib.principles.layout")
local reports = require("lib.principles.reports")
local sections = require("lib.principles.sections")
local steps = require("lib.steps")
local witness = require("lib.principles.witness")

local PROMPTLY = steps.PROMPTLY

local function first_of(board, elements)
  for _, element in ipairs(elements) do
    if element.board == board.name then
      return element
    end
  end
end

local function refusal(reason, element)
  return { reason = reason, element = element.name }
end

declare.reports({ "SY-3.states", "SY-6.answers" }, "it reports its own state", function(board)
  local point, signal = first_of(board, site.points), first_of(board, site.signals)
  expect(board.name, "basic")
  if point then
    operator("throw", point.name, "reverse")
    expect(board.name, "controlling", PROMPTLY)
    expect(board.name, "basic", clock.within(point.throw + 0.1))
  end
  if signal then
    inject(signal.name .. ".red", "burnt_out")
    expect(board.name, "failure", clock.within(clock.PROVING))
    if point then -- The rest still works.
      operator("throw", point.name, "normal")
      expect(point.name .. ".status", "normal", clock.within(point.throw + 0.1))
    end
    repair(signal.name)
    expect(board.name, "basic", PROMPTLY)
  end

  power("off", board.name)
  power("on", board.name)
  expect(board.name, "initial", { within = "10s" })
  if point then
    refused("throw", point.name, "reverse", refusal("not_started", board))
    operator("control", point.name, "central")
  end
  sections.reset_counted(board.name)
  hold(board.name, "initial", clock.duration(clock.LINE_SETTLES))
  operator("start", board.name)
  expect(board.name, "basic", clock.within(clock.LINE_SETTLES))
end)

declare.reports({ "TG-3.garbage" }, "commands are taken after any garbage", function()
  inject("link", "garbage")
  for _ = 1, 20 do
    operator("start")
  end
end)

declare.reports({ "SE-1.reported" }, "it is reported occupied at once, and clear after its time",
  function(section)
    local status = section.name .. ".status"
    local head = section.heads[1]
    if head then
      inject(head .. ".a", "stuck_low")
    else
      occupy(section.name)
    end
    expect(status, "occupied", steps.DROP)
    wait("100ms")
    if head then
      repair(head)
    else
      vacate(section.name)
    end
    expect(status, "clear", reports.exactly(site.timing.clearance + 0.01, mark()))
  end)

declare.reports({ "SE-4.reported" }, "it is reported disturbed until a reset", function(section)
  local status, head = section.name .. ".status", section.heads[1]
  inject(head, "extra_axle", { out_of = section.name })
  expect(status, "disturbed", PROMPTLY)
  expect(section.board, "failure", PROMPTLY)
  inject(head .. ".b", "stuck_low")
  wait("100ms")
  refused("reset", section.name, refusal("head_covered", section))
  repair(head)
  hold(status, "disturbed", clock.duration(clock.CLEARING))
  operator("reset", section.name)
  expect(status, "clear", clock.within(clock.CLEARING))

  inject(head, "extra_axle", { into = section.name })
  hold(section.name, "clear", clock.duration(clock.CLEARING + 0.05))
  expect(status, "occupied")
  refused("reset", section.name, refusal("occupied", section))
  operator("reset", section.name, "emergency")
  expect(status, "clear", clock.within(clock.CLEARING))
end)

declare.reports({ "PT-5.reported" }, "it reports where it is, and why it refuses", function(point)
  local name, status = point.name, point.name .. ".status"
  local route = witness.of_point(name)
  local function refuses(reason)
    refused("throw", name, "normal", refusal(reason, point))
    if route then
      refused("set_route", route.name, refusal(reason, point))
    end
  end
  expect(status, "normal")
  operator("throw", name, "reverse")
  local started = mark()
  expect(status, "moving", { within = "100ms", since = started })
  expect(status, "reverse", reports.exactly(point.throw + 0.01, started))

  for _, control in ipairs { "local", "out_of_service" } do
    operator("control", name, control)
    expect(name .. ".control", control, PROMPTLY)
    refuses("not_in_charge")
  end
  operator("control", name, "central")
  refused("throw", name, "normal", "local", refusal("not_in_charge", point))

  inject(name, "detection_lost")
  expect(status, "unknown", PROMPTLY)
  occupy(point.section)
  expect(status, "trailed", PROMPTLY)
  refuses("trailed")
  refused("reset", name, refusal("occupied", point))
  repair(name)
  wait("50ms")
  operator("reset", name)
  expect(status, "reverse", PROMPTLY)
  refused("throw", name, "normal", refusal("occupied", point))
  vacate(point.section)
  clock.wait(clock.CLEARING * (layout.is_in_reach(point.section) and 1 or 2))

  inject(name, "detection_contradictory")
  expect(status, "failed", PROMPTLY)
  refuses("failed")
  refused("reset", name, refusal("failed", point))
  repair(name)
  wait("50ms")
  operator("reset", name)

  inject(name, "jammed")
  operator("throw", name, "normal")
  expect(status, "failed", reports.exactly(point.timeout, mark()))
end)

declare.reports({ "SG-4.reported", "SG-8.red_recovers" }, "its failed red is reported until it proves",
  function(signal)
    local status = signal.name .. ".status"
    expect(status, "stop")
    inject(signal.name .. ".red", "burnt_out")
    expect(status, "failed", reports.exactly(site.timing.lamp_proving, mark()))
    operator("reset", signal.name)
    hold(status, "failed", clock.duration(clock.PROVING))
    repair(signal.name)
    expect(status, "stop", steps.DROP)
  end)

declare.reports({ "LK-2.reported" }, "it reports its key, and why it refuses", function(lock)
  local name, status = lock.name, lock.name .. ".status"
  inject(name .. ".locked", "open")
  expect(status, "failed", steps.DROP)
  refused("release_lock", name, refusal("failed", lock))
  repair(name)
  expect(status, "locked", reports.exactly(site.timing.clearance + 0.01, mark()))

  if site.timing.lock_release < 0.5 then
    skip("lock_release is too short to take the key in")
  end
  operator("release_lock", name)
  local released = mark()
  expect(status, "released", PROMPTLY)
  expect(name, "released", PROMPTLY)
  take_key(name)
  expect(status, "open", reports.exactly(site.timing.lock_release, released))
  for _, route in ipairs(steps.station_routes) do
    if layout.index_of(route.locks, name) then
      refused("set_route", route.name, refusal("not_locked", lock))
    end
  end
  return_key(name)
  expect(status, "locked", reports.exactly(site.timing.clearance + 0.01, mark()))
end)

return true -- on some sites there is nothing to declare here, which is no error
