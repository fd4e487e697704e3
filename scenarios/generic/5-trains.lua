-- A train runs through every route, and releases it section by section.
local steps = require("lib.steps")
local trains = require("lib.trains")

local REPORTS = { tags = "reports" }

local function points_in(route, section)
  local points = {}
  for point, position in pairs(route.plan_points) do
    if site.points[point].section == section then
      points[point] = position
    end
  end
  return points
end

for _, route in ipairs(steps.station_routes) do
  scenario(route.name .. ": a train runs through and releases it", REPORTS, function()
    covers("SG-3", "RT-4")
    local spec = trains.fitting(route)
    local signal = site.signals[route.from]
    local positions = steps.claimed_points(route)
    if signal.standing_position then
      if positions[signal.standing_point] == steps.opposite(signal.standing_position) then
        skip("it turns " .. signal.standing_point .. " away from its own signal, so no train can come")
      end
      positions[signal.standing_point] = signal.standing_position
    end
    steps.throw(positions)
    train(spec)

    local journey = trains.journey(route)
    steps.set(route)
    expect(route.plan_sections[1], "occupied", journey)
    expect(route.from, "stop", steps.DROP)

    for index = 1, #route.plan_sections - 1 do
      local section = route.plan_sections[index]
      local ahead = route.plan_sections[index + 1]

      -- The points ahead of the train are still locked, and those behind it are free.
      if read(section) == "occupied" then
        for point, position in pairs(points_in(route, ahead)) do
          refused("throw", point, steps.opposite(position), { reason = "locked" })
        end
      end
      expect(ahead .. ".status", "occupied", journey)
      expect(section .. ".status", "clear", { within = journey.within })
      for point, position in pairs(points_in(route, section)) do
        operator("throw", point, steps.opposite(position))
      end
    end

    local release_time = site.timing.clearance + site.timing.overlap_release + 60
    expect(route.name, "idle", { within = steps.duration(release_time) })
    steps.expect_stop(route)
  end)
end

return true -- on some sites there is nothing to declare here, which is no error
