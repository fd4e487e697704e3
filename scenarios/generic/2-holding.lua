-- Each thing that a signal depends on is taken away in turn. The signal must go to stop, and stay.
local steps = require("lib.steps")

local REPORTS = { tags = "reports" }

local function stays_at_stop(route)
  hold(route.from, "stop", "300ms")
  steps.cancel({ route })
end

local function test_section(route, section)
  occupy(section)
  if route.kind == "shunt" and section == route.plan_sections[#route.plan_sections] then
    steps.set(route)
    steps.cancel({ route })
  else
    refused("set_route", route.name, { reason = "occupied", element = section })
  end
  steps.vacate(section)

  steps.set(route)
  occupy(section)
  expect(route.from, "stop", steps.DROP)
  steps.vacate(section)
  stays_at_stop(route)
end

local function test_wire(route, wire, fault, window)
  steps.set(route)
  inject(wire, fault)
  steps.expect_stop(route, window)
  repair(wire)
  stays_at_stop(route)
end

for _, route in ipairs(steps.station_routes) do
  scenario(route.name .. ": each section holds the signal", REPORTS, function()
    covers("SG-1", "RT-2")
    steps.throw(steps.claimed_points(route))
    for _, sections in ipairs({ route.plan_sections, route.overlap }) do
      for _, section in ipairs(sections) do
        test_section(route, section)
      end
    end
  end)

  if next(steps.claimed_points(route)) then
    scenario(route.name .. ": each point's detection holds the signal", REPORTS, function()
      covers("SG-1", "PT-5")
      for point, position in pairs(steps.claimed_points(route)) do
        test_wire(route, point .. ".at_" .. position, "stuck_low")
      end
    end)
  end

  if #route.flank_signals + #steps.locks(route) > 0 then
    scenario(route.name .. ": each flank signal and key lock holds the signal", REPORTS, function()
      covers("SG-1", "LK-1")
      local proving = { within = steps.duration(site.timing.lamp_proving + 0.05) }
      for _, signal in ipairs(route.flank_signals) do
        test_wire(route, signal .. ".red", "burnt_out", proving)
      end
      for _, lock in ipairs(steps.locks(route)) do
        test_wire(route, lock .. ".locked", "stuck_low")
      end
    end)
  end
end

return true -- on some sites there is nothing to declare here, which is no error
