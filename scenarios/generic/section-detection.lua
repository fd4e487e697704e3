-- When a section counts as clear, and how axles are counted.
local clock = require("lib.principles.clock")
local layout = require("lib.principles.layout")
local locking = require("lib.principles.locking")
local sections = require("lib.principles.sections")
local signaller = require("lib.principles.signaller")
local steps = require("lib.steps")
local trains = require("lib.trains")

local FALSE_WHEEL = 0.05 -- seconds that an extra axle takes, and a little more
local ROCKING = 0.5 -- and in which a wheel rocks a few times, or rolls off
local TOP_SPEED = 160

--- Makes the section look occupied, with no test wheel through another. Returns what ends that.
local function cover(section)
  if not section.heads[1] then
    occupy(section.name)
    return function() vacate(section.name) end
  end
  inject(section.heads[1] .. ".a", "stuck_low")
  return function() repair(section.heads[1]) end
end

sections.declare({ "SE-1.clearance" }, "it counts as clear only after its time without a break",
  function(section)
    local probe = sections.probe(section.name)
    for _ = 1, 2 do
      local uncover = cover(section)
      clock.wait(clock.REACTION)
      probe:expect_blocked("while " .. section.name .. " is occupied")
      uncover()
      clock.wait(site.timing.clearance - math.min(clock.REACTION, site.timing.clearance) / 2)
    end
    local uncover = cover(section)
    clock.wait(clock.REACTION)
    uncover()
    local left = mark()
    if locking.await_last_moment(locking.clearance("SE-1.clearance", section.name), 1) then
      probe:expect_blocked("just before its clearance time is up")
    end
    clock.wait_until(left, clock.CLEARING)
    probe:expect_clear()
  end)

local function pass_axle(section, head, way, times)
  inject(head, "extra_axle",
    { [way] = section.name, period = times and clock.duration(FALSE_WHEEL), times = times })
  clock.wait(FALSE_WHEEL * (times or 1))
  sections.reset_neighbours(section)
end

local function reset(section, authority)
  signaller.ask("reset", section.name, authority)
  clock.wait(clock.CLEARING)
end

sections.declare({ "SE-2.count", "SE-5.emergency" }, "it is clear only when every axle has left",
  function(section)
    local probe = sections.probe(section.name)
    for index, head in ipairs(section.heads) do
      local other_head = section.heads[index % #section.heads + 1]
      pass_axle(section, head, "into")
      probe:expect_blocked("with an axle counted in at " .. head)
      pass_axle(section, head, "into")
      pass_axle(section, other_head, "out_of")
      probe:expect_blocked("with two axles in and one out")
      reset(section)
      probe:expect_blocked("after a plain reset with an axle inside")
      pass_axle(section, head, "out_of")
      probe:expect_clear()
    end

    -- A long train has more axles than a byte can count.
    pass_axle(section, section.heads[1], "into", 256)
    probe:expect_blocked("with 256 axles inside")
    pass_axle(section, section.heads[1], "out_of", 255)
    probe:expect_blocked("with the last of 256 axles inside")
    pass_axle(section, section.heads[1], "out_of")
    probe:expect_clear()

    pass_axle(section, section.heads[1], "into")
    reset(section, "emergency")
    probe:expect_clear()
  end)

sections.declare({ "SE-2.rocking" }, "a wheel that turns back is not counted", function(section)
  local probe = sections.probe(section.name)
  local function rock(head)
    inject(head, "rocking_wheel")
    clock.wait(ROCKING + site.timing.clearance)
    probe:expect_blocked("with a wheel on " .. head)
    repair(head)
    clock.wait(ROCKING + clock.CLEARING)
  end
  for _, head in ipairs(section.heads) do
    rock(head)
    probe:expect_clear()
    pass_axle(section, head, "into")
    rock(head)
    probe:expect_blocked("after a wheel has rocked on " .. head .. ", with an axle inside")

    -- Over both sensors as far as the second alone, and back.
    for _, sensors in ipairs { { ".a", ".b" }, { ".b", ".a" } } do
      local first, second = head .. sensors[1], head .. sensors[2]
      for _, edge in ipairs { first, second, first, first, second, first } do
        if read(edge) == 1 then
          inject(edge, "stuck_low")
        else
          repair(edge)
        end
        clock.wait(clock.REACTION)
      end
      clock.wait(clock.CLEARING)
      probe:expect_blocked("after a wheel has turned back on " .. head .. ", with an axle inside")
    end
    pass_axle(section, head, "out_of")
    probe:expect_clear()
  end
end)

sections.declare({ "SE-4.disturbed", "SE-4.head_covered" }, "a count that cannot be blocks it until a reset",
  function(section)
    local probe = sections.probe(section.name)
    for _, head in ipairs(section.heads) do
      pass_axle(section, head, "out_of")
      probe:expect_blocked("after an axle too many has left at " .. head)
      pass_axle(section, head, "into")
      probe:expect_blocked("after an axle has left and then one has entered")
      pass_axle(section, head, "out_of")
      pass_axle(section, head, "into", 2)
      pass_axle(section, section.heads[#section.heads], "out_of", 2)
      probe:expect_blocked("after a train has been counted through it")

      for _, sensor in ipairs { ".a", ".b" } do
        inject(head .. sensor, "stuck_low")
        clock.wait(clock.REACTION)
        reset(section)
        reset(section, "emergency")
        repair(head)
        clock.wait(clock.REACTION)
        sections.reset_neighbours(section)
        probe:expect_blocked("after a reset with a wheel on " .. head)
      end
      reset(section)
      probe:expect_clear()

      sections.disturb(head)
      sections.reset_neighbours(section)
      probe:expect_blocked("after both sensors of " .. head .. " have changed at once")
      reset(section, "emergency")
      probe:expect_clear()
    end
  end)

--- The way for a fast train onto a route: from an open end before it, or else from its signal.
local function fast_train(route)
  local spec, signal = trains.fitting(route), site.signals[route.from]
  for _, ending in ipairs(site.ends) do
    local seen = ending.kind == "open" and way(ending.name)
    if seen and seen.signal == signal.name and seen.is_set then
      spec.at, spec.on, spec.toward = ending.name, nil, nil
    end
  end
  spec.speed, spec.acceleration, spec.braking = TOP_SPEED, 10, 10
  return spec
end

--- The route that gives a train the longest run up to the section, and leaves it room to stop.
local function fastest_route(section)
  local best, best_run
  for _, route in ipairs(steps.station_routes) do
    local step, signal = layout.index_of(route.plan_sections, section.name), site.signals[route.from]
    local run = signal.standing_length or 0
    for index = 1, (step or 0) - 1 do
      run = run + 10 * site.sections[route.plan_sections[index]].length
    end
    local fits = step and not signal.standing_position and not layout.uses(route, signal.behind)
    if fits and run > (best_run or -1) then
      best, best_run = route, run
    end
  end
  return best or skip("no station route takes a train into " .. section.name)
end

sections.declare({ "SE-3.speed" }, "it counts a train at 160 km/h", function(section)
  local route, fastest = fastest_route(section), 0
  signaller.lay_right(route)
  local spec = fast_train(route)
  local running = spec.on and train(spec)
  clock.wait(clock.LINE_SETTLES)
  signaller.set(route)
  running = running or train(spec)

  local journey = clock.within(3600, mark())
  local function note_speed()
    local seen = way(running)
    fastest = math.max(fastest, seen and seen.speed or 0)
  end
  expect(section.name, "occupied", journey)
  note_speed()
  if section.name ~= route.plan_sections[#route.plan_sections] then
    expect(section.name, "clear", clock.within(3600))
    note_speed()
  end
  expect(running, site.ends[route.to] and site.ends[route.to].kind == "open" and "gone" or "standing",
    clock.within(3600))
  running:lift()
  signaller.restore(route)
  sections.probe(section.name):expect_clear()
  if fastest < TOP_SPEED - 1 then
    not_tried("SE-3.speed", section.name, "no route has room for a train to pass its heads so fast")
  end
end)

return true -- on some sites there is nothing to declare here, which is no error
