-- Aspect sequences, and lamps that fail at a route's own signals and at the one ahead.
local clock = require("lib.principles.clock")
local declare = require("lib.principles.declare")
local layout = require("lib.principles.layout")
local signaller = require("lib.principles.signaller")
local steps = require("lib.steps")

local LAMPS = { caution = ".yellow", proceed = ".green", shunt = ".white" }

--- Brings the exit signal to stop, where that is a block signal, and returns how long its news takes.
local function prepare(route)
  local ahead = site.signals[route.to]
  signaller.prepare_through(route)
  if ahead then
    signaller.hold_blocks(ahead.board)
  end
  return signaller.reaction_to(route, ahead)
end

local function train_continuation(route)
  for _, other in ipairs(layout.continuations(route)) do
    if other.kind ~= "shunt" then
      return other
    end
  end
end

local function expect_never_clears(route)
  signaller.ask("set_route", route.name)
  signaller.hold_stop(route, signaller.setting_time(route))
  signaller.take_back(route)
end

declare.field({ "SG-2.sequence" }, "its aspect follows the next signal up and down", function(route)
  local seconds = prepare(route)
  for _, onward in ipairs(layout.continuations(route)) do
    local aspect = onward.kind == "shunt" and "caution" or "proceed"
    signaller.set(route)
    expect(route.from, "caution")
    signaller.set(onward)
    expect(route.from, aspect, clock.within(seconds))
    hold(route.from, aspect, clock.duration(seconds))
    expect(route.from, "caution", clock.within(seconds, signaller.cancel(onward)))
    signaller.take_back(onward)
    expect(route.from, "caution")

    -- The other way round: the signal ahead first, and then put back by a vehicle.
    signaller.take_back(route)
    signaller.set(onward)
    signaller.set(route)
    expect(route.from, aspect)
    local beyond = layout.needed_clear(onward)
    beyond = beyond[#beyond]
    if beyond and beyond ~= onward.plan_sections[1] and layout.is_in_reach(beyond)
      and not layout.uses(route, beyond)
      and not layout.index_of(route.approach, beyond) then
      occupy(beyond)
      expect(route.from, "caution",
        clock.within(seconds + signaller.reaction_to(onward, site.sections[beyond])))
      signaller.vacate(beyond)
    end
    signaller.take_back(route, onward)
  end
end)

declare.field({ "SG-2.lamp_ahead" }, "it shows caution before a signal whose lamp is out", function(route)
  local seconds = prepare(route)
  local onward = train_continuation(route) or layout.continuations(route)[1]
  signaller.set(route)
  signaller.set(onward)
  clock.wait(seconds)
  signaller.burn_out(onward)
  expect(route.from, "caution", clock.within(seconds))
  signaller.take_back(onward)

  -- A lamp that is switched on and never proves is no reason for a proceed, however brief.
  signaller.ask("reset", route.to)
  signaller.ask("set_route", onward.name)
  hold(route.from, "caution", clock.duration(signaller.setting_time(onward) + 2 * clock.PROVING))
end)

declare.field({ "SG-4.failed_lamp", "SG-6.own_lamp", "SG-8.reset" },
  "a failed lamp gives a more restrictive aspect",
  function(route)
    prepare(route)
    local onward = route.kind ~= "shunt" and train_continuation(route)
    if onward then
      signaller.set(onward)
    end
    signaller.set(route)
    if steps.aspect(route) == "proceed" then
      inject(route.from .. ".green", "burnt_out")
      expect(route.from, "caution", clock.within(clock.PROVING))
      repair(route.from)
      hold(route.from, "caution", clock.duration(clock.PROVING))
      signaller.take_back(route)
      signaller.ask("set_route", route.name)
      expect(route.from, "caution", clock.within(signaller.setting_time(route)))
    end

    local lamp = route.from .. LAMPS[read(route.from)]
    local struck = mark()
    inject(lamp, "burnt_out")
    signaller.expect_stop(route, struck, clock.PROVING)
    repair(lamp)
    signaller.hold_stop(route, clock.PROVING)
    signaller.take_back(route)

    -- Nothing shows that the lamp is mended, so it takes a reset.
    expect_never_clears(route)
    signaller.ask("reset", route.from)
    signaller.set(route)

    -- That does not clear a signal which the lamp has put back.
    if route.kind ~= "block" then
      signaller.burn_out(route)
      repair(route.from)
      signaller.ask("reset", route.from)
      signaller.hold_stop(route, clock.PROVING)
    end
  end)

declare.field({ "SG-4.red_ahead" }, "it is not clear towards a failed red", function(route)
  local seconds, red = site.timing.lamp_proving + prepare(route), route.to .. ".red"
  signaller.set(route)
  local struck = mark()
  inject(red, "burnt_out")
  signaller.expect_stop(route, struck, seconds)
  if route.kind ~= "block" then
    repair(red)
    signaller.hold_stop(route, seconds)
    inject(red, "burnt_out")
    clock.wait(seconds)
  end
  signaller.take_back(route)
  expect_never_clears(route)
  signaller.ask("reset", route.to)
  expect_never_clears(route)

  -- SG-8: nor once that signal has cleared, since it could not be put back.
  local onward = layout.continuations(route)[1]
  if onward then
    signaller.set(onward)
    repair(red)
    expect_never_clears(route)
    signaller.ask("reset", route.to)
  else
    repair(red)
  end
  clock.wait(seconds)
  signaller.set(route)
end)

declare.field({ "SG-6.passed_signals" }, "each shunt signal on its way needs both its lamps", function(route)
  prepare(route)
  for _, signal in ipairs(route.signals) do
    if signal ~= route.from then
      signaller.set(route)
      local struck = mark()
      inject(signal .. ".white", "burnt_out")
      signaller.expect_stop(route, struck, clock.PROVING)
      signaller.take_back(route)
      expect_never_clears(route)
      repair(signal)
      signaller.ask("reset", signal)

      inject(signal .. ".red", "burnt_out")
      clock.wait(clock.PROVING)
      signaller.ask("set_route", route.name)
      hold(route.from, "stop", clock.duration(signaller.setting_time(route)))
      repair(signal)
      signaller.take_back(route)
    end
  end
  signaller.set(route)
end)

--- Every run of shunting routes from a route's exit, through shunt signals, that can be set beside it.
local function shunting_runs(run, found)
  for _, onward in ipairs(layout.continuations(run[#run])) do
    local fits = onward.kind == "shunt" and #run <= 4
    for _, earlier in ipairs(run) do
      fits = fits and onward ~= earlier and not layout.index_of(earlier.conflicts, onward.name)
    end
    if fits then
      local longer = { table.unpack(run) }
      longer[#longer + 1], found[#found + 1] = onward, longer
      if site.signals[onward.to] and site.signals[onward.to].kind == "shunt" then
        shunting_runs(longer, found)
      end
    end
  end
  return found
end

declare.field({ "SG-7.on_sight" }, "it is not clear towards a shunting move onto vehicles", function(route)
  local tried = 0
  prepare(route)
  for _, run in ipairs(shunting_runs({ route }, {})) do
    local final = run[#run]
    local section, is_apart = final.plan_sections[#final.plan_sections], true
    for index, each in ipairs(run) do
      is_apart = is_apart and (index == #run or not layout.uses(each, section))
        and not layout.index_of(each.approach, section)
      signaller.lay_right(each)
    end
    if is_apart then
      tried = tried + 1
      occupy(section)
      clock.wait(clock.LINE_SETTLES)
      for index = 1, #run - 1 do
        signaller.set(run[index])
      end
      signaller.set(final)
      signaller.expect_stop(route, mark())
      signaller.take_back(final)
      signaller.hold_stop(route, clock.REACTION)
      signaller.take_back(route)
      signaller.set(final)
      expect_never_clears(route)
      signaller.take_back(table.unpack(run, 2))
      signaller.vacate(section)
    end
  end
  signaller.set(route)
  if tried == 0 then
    not_tried("SG-7.on_sight", route.name,
      "no vehicles can stand beyond its exit signal and clear of its overlap")
  end
end)

return true -- on some sites there is nothing to declare here, which is no error
