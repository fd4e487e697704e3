-- Each thing that a clear signal depends on is taken away in turn. It must go to stop, and stay there.
local clock = require("lib.principles.clock")
local declare = require("lib.principles.declare")
local layout = require("lib.principles.layout")
local locking = require("lib.principles.locking")
local signaller = require("lib.principles.signaller")
local steps = require("lib.steps")

--- Once the cause has gone. A block signal has nobody to clear it again, so it does that itself (LN-7).
local function expect_stays_dropped(route, situation, seconds)
  if route.kind == "block" then
    signaller.expect_clear(route, seconds + clock.LINE_SETTLES)
  else
    signaller.hold_stop(route, seconds + clock.REACTION)
  end
  locking.expect_held(route, "after " .. situation)
  signaller.take_back(route)
end

declare.field({ "SG-1.sections", "RT-11.second_request" },
  "a vehicle in any section drops its signal for good",
  function(route)
    local sections = table.move(route.plan_sections, 1, #route.plan_sections, 1, {})
    signaller.prepare(route)
    for index, section in ipairs(table.move(route.overlap, 1, #route.overlap, #sections + 1, sections)) do
      local seconds = signaller.reaction_to(route, site.sections[section])
      signaller.set(route)
      occupy(section)
      local occupied = mark()
      expect(route.from, "stop", clock.within(seconds))
      if index > 1 and layout.is_in_reach(section) then
        signaller.expect_stop(route, occupied, seconds)
        clock.wait_until(occupied, seconds)
        vacate(section)
        expect_stays_dropped(route, "a vehicle was in " .. section, site.timing.clearance)
      else -- It may be taken for a train.
        clock.wait_until(occupied, 2 * seconds)
        vacate(section)
        hold(route.from, "stop",
          clock.duration(clock.CLEARING + clock.LINE_SETTLES * (route.kind == "block" and 0 or 1)))
        signaller.restore(route)
      end
    end
  end)

--- Starts a fault while the route is clear, and has it there before the route is asked for.
local function try_fault(route, target, fault, seconds, element)
  signaller.set(route)
  local struck = mark()
  inject(target, fault)
  signaller.expect_stop(route, struck, seconds)
  clock.wait_until(struck, seconds)
  repair(target)
  signaller.ask("reset", element)
  expect_stays_dropped(route, target .. " was " .. fault, site.timing.clearance)

  inject(target, fault)
  clock.wait(seconds)
  signaller.ask("set_route", route.name)
  signaller.hold_stop(route, signaller.setting_time(route))
  signaller.take_back(route)
  repair(target)
  clock.wait(clock.CLEARING)
  if site.points[element] then
    signaller.ask("reset", element)
    expect(element .. ".to_" .. layout.of(route).positions[element], 0,
      clock.within(site.points[element].timeout))
    signaller.await_point(element)
    signaller.ask("reset", element)
  end
end

declare.field({ "SG-1.points", "PT-5.in_position", "SY-4.dead_wires" }, "each point must stay detected",
  function(route)
    signaller.prepare(route)
    signaller.lay_right(route)
    for _, point in ipairs(layout.of(route).points) do
      try_fault(route, point.name .. ".at_" .. point.position, "open", clock.REACTION, point.name)
      try_fault(route, point.name .. ".at_" .. steps.opposite(point.position), "stuck_high", clock.REACTION,
        point.name)

      -- Detected at the wrong end: its contacts are swapped.
      signaller.set(route)
      local struck = mark()
      inject(point.name .. ".at_" .. point.position, "stuck_low")
      inject(point.name .. ".at_" .. steps.opposite(point.position), "stuck_high")
      signaller.expect_stop(route, struck)
      hold(point.name, point.position, clock.duration(clock.REACTION))
      repair(point.name)
      signaller.take_back(route)
      signaller.ask("reset", point.name)
    end
    signaller.set(route)
  end)

declare.field({ "SG-1.flank_signals", "SY-4.dead_wires" }, "each flank signal must show a red",
  function(route)
    signaller.prepare(route)
    for _, signal in ipairs(route.flank_signals) do
      try_fault(route, signal .. ".red", "burnt_out", clock.PROVING, signal)
    end
    signaller.set(route)
  end)

declare.field({ "SG-1.locks", "SY-4.dead_wires" }, "each key lock must stay proved", function(route)
  signaller.prepare(route)
  for _, lock in ipairs(layout.of(route).locks) do
    try_fault(route, lock .. ".locked", "open", clock.REACTION, lock)
  end
  signaller.set(route)
end)

declare.field({ "SY-4.dead_wires" }, "a cut wire of its first section drops its signal", function(route)
  local section = site.sections[route.plan_sections[1]]
  local wire = section.heads[1] and section.heads[1] .. ".a" or section.name .. ".clear"
  if layout.counts_axles(section.name) and not section.heads[1] then
    skip(section.name .. " has no wire")
  end
  signaller.prepare(route)
  signaller.set(route)
  inject(wire, "open")
  expect(route.from, "stop", clock.within(clock.REACTION))
  hold(route.from, "stop", clock.duration(clock.CLEARING))
end)

declare.field({ "SG-1.late" }, "it clears late, unless something has passed its signal", function(route)
  local red, first = route.to .. ".red", route.plan_sections[1]
  local seconds = site.timing.lamp_proving + signaller.reaction_to(route, site.signals[route.to])
  local function set_with_red_ahead_out()
    inject(red, "burnt_out")
    clock.wait(seconds)
    signaller.ask("set_route", route.name)
    signaller.hold_stop(route, signaller.setting_time(route))
  end
  signaller.prepare(route)
  signaller.hold_blocks(site.signals[route.to].board)
  set_with_red_ahead_out()
  repair(red)
  signaller.expect_clear(route, seconds)
  signaller.take_back(route)

  if #route.plan_sections > 1 or route.kind ~= "shunt" then
    set_with_red_ahead_out()
    occupy(first)
    clock.wait(clock.REACTION)
    signaller.vacate(first)
    repair(red)
    signaller.hold_stop(route, seconds)
  end
end)

declare.field({ "SG-5.onto_vehicles" }, "it clears onto vehicles that were there first", function(route)
  local last = route.plan_sections[#route.plan_sections]
  signaller.lay_right(route)
  occupy(last)
  clock.wait(clock.LINE_SETTLES)
  signaller.set(route)
  hold(route.from, "shunt", "1s")

  -- They excuse no vehicles that come after they have gone.
  if layout.is_in_reach(last) then
    signaller.vacate(last)
    signaller.expect_clear(route)
    occupy(last)
    expect(route.from, "stop", clock.within(clock.REACTION))
  end
end)

return true -- on some sites there is nothing to declare here, which is no error
