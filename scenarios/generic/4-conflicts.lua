-- Every route is tried against every other.
local layout = require("lib.principles.layout")
local steps = require("lib.steps")

local REPORTS = { tags = "reports" }

local function set_together(group)
  for _, route in ipairs(group) do
    operator("set_route", route.name)
  end
  for _, route in ipairs(group) do
    expect(route.name, "locked", steps.setting_time(route))
  end
  wait("50ms")
  for _, route in ipairs(group) do
    steps.expect_clear(route)
  end
end

--- Counts rather than lists them, since every scenario runs this for every route.
local function has_compatible(route)
  local conflicts = 0
  for _, name in ipairs(route.conflicts) do
    conflicts = conflicts + (steps.is_on_line(site.routes[name]) and 0 or 1)
  end
  return conflicts < #steps.station_routes - 1
end

for _, route in ipairs(steps.station_routes) do
  if #route.conflicts > 0 then
    scenario(route.name .. ": each conflicting route is refused", REPORTS, function()
      covers("RT-2", "RT-3")
      steps.set(route)
      always("nothing moves", function()
        for _, point in ipairs(site.points) do
          if read(point.name) == "moving" then
            return false
          end
        end
        return true
      end, { fault_free = true })
      for _, other in ipairs(route.conflicts) do
        refused("set_route", other)
        expect(other, "idle")
      end
      hold(route.from, steps.aspect(route), "100ms")

      -- A refused request has left nothing claimed.
      steps.cancel({ route })
      expect("system", "basic", steps.PROMPTLY)
    end)
  end

  if has_compatible(route) then
    scenario(route.name .. ": each compatible route clears beside it", REPORTS, function()
      covers("RT-3", "PT-10")
      local untried = layout.compatible(route)
      steps.set(route)
      always(route.from .. " stays clear", function()
        return read(route.from) ~= "stop"
      end, { fault_free = true })
      while #untried > 0 do
        local group
        group, untried = layout.take_group(untried)
        set_together(group)
        steps.cancel(group)
      end
    end)
  end
end

return true -- on some sites there is nothing to declare here, which is no error
