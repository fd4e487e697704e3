-- Every route sets, clears, and is cancelled.
local steps = require("lib.steps")

local REPORTS = { tags = "reports" }

scenario("at rest every signal is at stop and every section is clear", REPORTS, function()
  covers("SY-3")
  expect("system", "basic")
  for _, signal in ipairs(site.signals) do
    expect(signal.name, "stop")
  end
  for _, section in ipairs(site.sections) do
    expect(section.name .. ".status", "clear")
  end
end)

for _, route in ipairs(steps.station_routes) do
  scenario(route.name .. " sets and clears", REPORTS, function()
    covers("RT-1", "SG-1", "SG-2", "RT-5")
    local claimed = steps.claimed_points(route)

    -- Start with every point wrong, so that the route has to throw them all.
    local wrong = {}
    for point, position in pairs(claimed) do
      wrong[point] = steps.opposite(position)
    end
    steps.throw(wrong)

    always(route.from .. " is at stop while a point is out of place", function()
      for point, position in pairs(claimed) do
        if read(point) ~= position then
          return read(route.from) == "stop"
        end
      end
      return true
    end, { fault_free = true })
    steps.set(route)
    hold(route.from, steps.aspect(route), "1s")

    operator("cancel_route", route.name)
    steps.expect_stop(route)
    if #route.approach > 0 then
      expect(route.name, "idle", steps.PROMPTLY)
    else
      hold(route.name, "releasing", steps.duration(math.max(0, site.timing.approach_release - 0.2)))
      expect(route.name, "idle", { within = "400ms" })
    end
    expect("system", "basic", steps.PROMPTLY)
  end)
end
