-- Who may throw a point, and when.
local clock = require("lib.principles.clock")
local declare = require("lib.principles.declare")
local points = require("lib.principles.points")
local signaller = require("lib.principles.signaller")
local steps = require("lib.steps")

declare.field({ "PT-8.one_wire" }, "it is thrown both ways by one wire at a time", function(point)
  points.forbid_both_wires(point)
  for from, to in points.both_ways(point) do
    points.expect_ignored(point, { { from } }, "while it lies there")
    local sent = signaller.start_throw(point.name, to)
    signaller.ask("throw", point.name, to)
    expect(point.name, to, clock.within(point.throw + clock.REACTION, sent))
    expect(point.name .. ".to_" .. to, 0, clock.within(clock.REACTION))
    hold(point.name .. ".to_" .. from, 0, clock.duration(clock.REACTION))
  end
end)

declare.field({ "PT-2.occupied" }, "it moves under a vehicle only in an emergency", function(point)
  for from, to in points.both_ways(point) do
    occupy(point.section)
    clock.wait(clock.REACTION)
    points.expect_ignored(point, { { to } }, "under a vehicle")
    signaller.ask("control", point.name, "local")
    points.expect_ignored(point, { { to, "local" } }, "under a vehicle")
    signaller.ask("control", point.name, "central")

    vacate(point.section)
    hold(point.name .. ".to_" .. to, 0, clock.duration(clock.CLEARING))

    occupy(point.section)
    signaller.start_throw(point.name, to, "emergency")
    signaller.await_point(point.name, to)
    points.expect_ignored(point, { { from } }, "under the same vehicle, after an emergency throw")
    signaller.vacate(point.section)
  end
end)

declare.field({ "PT-3.turns", "PT-4.runs_on" }, "a throw is turned round, or runs on under a vehicle",
  function(point)
    points.need_slow_blades(point, 10)
    points.forbid_both_wires(point)
    for from, to in points.both_ways(point) do
      clock.wait_until(signaller.start_throw(point.name, to), point.throw / 2)
      signaller.start_throw(point.name, from)
      signaller.await_point(point.name, from)

      signaller.start_throw(point.name, to)
      occupy(point.section)
      clock.wait(clock.REACTION)
      signaller.ask("throw", point.name, from)
      hold(point.name .. ".to_" .. from, 0, clock.duration(clock.REACTION))
      signaller.await_point(point.name, to)
      signaller.vacate(point.section)
    end
  end)

declare.field({ "PT-9.in_charge" }, "it obeys only the one in charge", function(point)
  for from, to in points.both_ways(point) do
    points.expect_ignored(point, { { to, "local" } }, "under central control")

    signaller.ask("control", point.name, "out_of_service")
    points.expect_ignored(point, { { to }, { to, "emergency" }, { to, "local" } },
      "while it is out of service")
    points.expect_no_route(point, "while " .. point.name .. " is out of service")

    signaller.ask("control", point.name, "local")
    points.expect_ignored(point, { { to }, { to, "emergency" } }, "under local control")
    points.expect_no_route(point, "while " .. point.name .. " is under local control")
    signaller.start_throw(point.name, to, "local")
    signaller.await_point(point.name, to)

    signaller.ask("control", point.name, "central")
    signaller.lay({ [point.name] = from })
    signaller.lay({ [point.name] = steps.opposite(from) })
  end
end)

return true -- on some sites there is nothing to declare here, which is no error
