-- What a route has claimed cannot be moved or released by anyone, until the route is gone.
local steps = require("lib.steps")

local REPORTS = { tags = "reports" }

for _, route in ipairs(steps.station_routes) do
  local claimed, locks = steps.claimed_points(route), steps.locks(route)

  if next(claimed) or #locks > 0 then
    scenario(route.name .. ": its points and keys are locked", REPORTS, function()
      covers("PT-1", "PT-9", "LK-1")
      steps.set(route)
      for point, position in pairs(claimed) do
        local locked = { reason = "locked", element = point }
        refused("throw", point, steps.opposite(position), locked)
        refused("throw", point, steps.opposite(position), "emergency", locked)
        refused("control", point, "local", locked)
        hold(point, position, "100ms")
      end
      for _, lock in ipairs(locks) do
        refused("release_lock", lock, { reason = "locked", element = lock })
        hold(lock, "locked", "100ms")
      end
      steps.expect_clear(route)

      steps.cancel({ route })
      for point, position in pairs(claimed) do
        operator("throw", point, steps.opposite(position))
        expect(point, "moving", steps.PROMPTLY)
      end
      for _, lock in ipairs(locks) do
        operator("release_lock", lock)
        expect(lock, "released", steps.PROMPTLY)
      end
    end)
  end
end

return true -- on some sites there is nothing to declare here, which is no error
