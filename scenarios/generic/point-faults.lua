-- Points that jam, are trailed, or whose detection lies.
local clock = require("lib.principles.clock")
local declare = require("lib.principles.declare")
local layout = require("lib.principles.layout")
local points = require("lib.principles.points")
local signaller = require("lib.principles.signaller")
local witness = require("lib.principles.witness")

local function expect_cut_at_timeout(point, position, started)
  expect(point.name .. ".to_" .. position, 0, clock.around(point.timeout, started))
end

local function expect_no_drive(point)
  hold(point.name .. ".to_normal", 0, clock.duration(clock.REACTION))
  hold(point.name .. ".to_reverse", 0, clock.duration(clock.REACTION))
end

declare.field({ "PT-8.timeout", "PT-7.single_throw" }, "a throw that does not end is cut off", function(point)
  points.forbid_both_wires(point)
  for _, case in ipairs { { "jammed" }, { "stalled" }, { "jammed", "emergency" }, { "jammed", "local" } } do
    local fault, authority = case[1], case[2]
    for _, to in points.both_ways(point) do
      inject(point.name, fault)
      signaller.ask("control", point.name, authority == "local" and "local" or "central")
      local started = signaller.start_throw(point.name, to, authority)
      -- Asking again gives the motor no more time.
      clock.wait_until(started, point.timeout / 2)
      if point.timeout > 4 * clock.REACTION then
        signaller.ask("throw", point.name, to, authority)
      end
      expect_cut_at_timeout(point, to, started)
      expect_no_drive(point)
      signaller.ask("control", point.name, "central")
      repair(point.name)
      points.expect_out_until_reset(point, "after " .. point.name .. " has timed out")
    end
  end
end)

--- Asks for a route that has to throw a point which will jam. Returns when the motor starts.
local function set_over_jam(route, point, from, to)
  signaller.lay_right(route)
  signaller.lay({ [point.name] = from })
  inject(point.name, "jammed")
  signaller.ask("set_route", route.name)
  expect(point.name .. ".to_" .. to, 1, clock.within(signaller.setting_time(route)))
  return mark()
end

local function try_driving_back(route, point, from, to)
  local back = point.name .. ".to_" .. from
  local started = set_over_jam(route, point, from, to)
  expect_cut_at_timeout(point, to, started)
  expect(back, 1, clock.within(clock.REACTION))
  signaller.await_point(point.name, from)
  repair(point.name)
  signaller.hold_stop(route, clock.LINE_SETTLES)
  -- The route has gone, with all its claims, and the point has not failed.
  signaller.lay_wrong(route)
  signaller.lay_right(route)
  signaller.hold_stop(route, clock.REACTION)

  -- Not under a vehicle.
  started = set_over_jam(route, point, from, to)
  occupy(point.section)
  expect_cut_at_timeout(point, to, started)
  expect_no_drive(point)
  repair(point.name)
  signaller.vacate(point.section)
  points.expect_out_until_reset(point, "after a route's throw has timed out under a vehicle")
  clock.wait(clock.LINE_SETTLES)

  -- Only once.
  expect_cut_at_timeout(point, to, set_over_jam(route, point, from, to))
  expect(back, 1, clock.within(clock.REACTION))
  started = mark()
  inject(point.name, "stalled")
  expect_cut_at_timeout(point, from, started)
  expect_no_drive(point)
  repair(point.name)
  points.expect_out_until_reset(point, "after driving back has timed out")
  clock.wait(clock.LINE_SETTLES)

  -- Not once a command has taken the throw over, or the point has left central control.
  for _, command in ipairs { { "throw", point.name, to }, { "control", point.name, "local" } } do
    started = set_over_jam(route, point, from, to)
    signaller.cancel(route)
    signaller.ask(table.unpack(command))
    expect_cut_at_timeout(point, to, started)
    expect_no_drive(point)
    repair(point.name)
    signaller.ask("control", point.name, "central")
    points.expect_out_until_reset(point, "after its throw has timed out")
    clock.wait(clock.LINE_SETTLES)
  end

  -- Not to an end that it has not come from.
  signaller.lay_right(route)
  inject(point.name, "detection_lost")
  clock.wait(clock.REACTION)
  signaller.ask("set_route", route.name)
  hold(back, 0, clock.duration(signaller.setting_time(route) + point.timeout))
  expect_no_drive(point)
  repair(point.name)
  signaller.ask("reset", point.name)
  signaller.hold_stop(route, clock.LINE_SETTLES)
end

declare.field({ "PT-7.drives_back" }, "a route's throw that does not end is driven back", function(point)
  points.need_slow_blades(point, 5)
  if not layout.is_in_reach(point.section) and point.timeout < clock.CLEARING + 1 then
    skip("it times out before a test wheel can bring a vehicle onto it")
  end
  points.forbid_both_wires(point)
  for _, way in ipairs { { "normal", "reverse" }, { "reverse", "normal" } } do
    local route = witness.of_point(point.name, way[2])
    if route then
      signaller.prepare(route)
      try_driving_back(route, point, way[1], way[2])
    end
  end
end)

declare.field({ "PT-8.contradictory", "PT-11.reset" }, "detection at both ends fails it", function(point)
  for _, to in points.both_ways(point) do
    inject(point.name, "detection_contradictory")
    clock.wait(clock.REACTION)
    points.expect_ignored(point, { { to } }, "while both its ends are detected")
    signaller.ask("reset", point.name)
    repair(point.name)
    points.expect_out_until_reset(point, "after both ends of " .. point.name .. " were detected")
  end
  for _, to in points.both_ways(point) do
    signaller.start_throw(point.name, to)
    inject(point.name, "detection_contradictory")
    expect(point.name .. ".to_" .. to, 0, clock.within(clock.REACTION))
    expect_no_drive(point)
    repair(point.name)
    points.expect_out_until_reset(point, "after both ends of " .. point.name .. " were detected in a throw")
  end
end)

declare.field({ "PT-6.trailed", "PT-11.reset" }, "once trailed it obeys only a local throw", function(point)
  for from, to in points.both_ways(point) do
    -- With no vehicle, a contact that opens is no trailing.
    inject(point.name, "detection_lost")
    clock.wait(clock.REACTION)
    repair(point.name)
    clock.wait(clock.REACTION)
    signaller.lay({ [point.name] = to })
    signaller.lay({ [point.name] = from })

    occupy(point.section)
    inject(point.name, "trailed")
    clock.wait(clock.REACTION)
    signaller.ask("reset", point.name)
    points.expect_ignored(point, { { from, "emergency" } }, "after a reset under the vehicle that trailed it")
    signaller.vacate(point.section)
    points.expect_ignored(point, { { from }, { to, "emergency" } }, "once it is trailed")

    signaller.ask("control", point.name, "local")
    signaller.start_throw(point.name, from, "local")
    signaller.await_point(point.name, from)
    signaller.ask("control", point.name, "central")
    points.expect_out_until_reset(point, "after " .. point.name .. " was trailed")
  end

  -- Whoever is in charge, and though its detection comes back.
  for _, control in ipairs { "central", "local", "out_of_service" } do
    signaller.ask("control", point.name, control)
    occupy(point.section)
    inject(point.name, "detection_lost")
    clock.wait(clock.REACTION)
    repair(point.name)
    signaller.vacate(point.section)
    signaller.ask("control", point.name, "central")
    points.expect_out_until_reset(point, "after " .. point.name .. " lost its detection under a vehicle")
  end
end)

declare.field({ "PT-12.early" }, "a contact that closes early does not stop its blades", function(point)
  points.need_slow_blades(point, 10)
  for from, to in points.both_ways(point) do
    local started = signaller.start_throw(point.name, to)
    inject(point.name .. ".at_" .. to, "stuck_high")
    expect(point.name .. ".to_" .. to, 0, clock.around(point.throw, started))
    expect(point.name, to)
    repair(point.name)

    -- Turned round, it needs as long as it has run.
    signaller.lay({ [point.name] = from })
    clock.wait_until(signaller.start_throw(point.name, to), point.throw / 3)
    started = signaller.start_throw(point.name, from)
    inject(point.name .. ".at_" .. from, "stuck_high")
    expect(point.name .. ".to_" .. from, 0, clock.around(point.throw / 3, started))
    expect(point.name, from)
    repair(point.name)
  end
end)

return true -- on some sites there is nothing to declare here, which is no error
