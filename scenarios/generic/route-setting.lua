-- A route is set only when all is in order, and a request that fails leaves nothing behind.
local clock = require("lib.principles.clock")
local declare = require("lib.principles.declare")
local layout = require("lib.principles.layout")
local locking = require("lib.principles.locking")
local signaller = require("lib.principles.signaller")
local steps = require("lib.steps")

local function expect_refused(route, situation)
  locking.expect_ignored({ { "set_route", route.name } }, situation)
end

--- How the board's other points lie, and which of its other signals are clear.
local function bystanders(route)
  local states = {}
  for _, point in ipairs(site.points) do
    if point.board == route.board and not layout.of(route).positions[point.name] then
      states[#states + 1] = point.name .. " " .. read(point.name)
    end
  end
  for _, signal in ipairs(site.signals) do
    if signal.board == route.board and not layout.index_of(route.signals, signal.name) then
      states[#states + 1] = signaller.is_clear(signal.name) and signal.name or nil
    end
  end
  return table.concat(states, "\n")
end

declare.field({ "RT-1.sets", "SG-2.aspect", "RT-5.clear_approach" },
  "it throws its points, clears, and is cancelled",
  function(route)
    signaller.prepare(route)
    signaller.lay_wrong(route)
    always(route.from .. " is not clear while a point is out of place", function()
      for _, point in ipairs(layout.of(route).points) do
        if read(point.name) ~= point.position then
          return not signaller.is_clear(route.from)
        end
      end
      return true
    end, { fault_free = true })

    for _ = 1, 2 do
      local before = bystanders(route)
      signaller.set(route)
      hold(route.from, steps.aspect(route), "1s")
      check(bystanders(route) == before, "no other point has moved, and no other signal has cleared")

      local cancelled = signaller.cancel(route)
      clock.wait_until(cancelled,
        (#route.approach == 0 and site.timing.approach_release or 0) + clock.REACTION)
      locking.expect_free(route)
      signaller.hold_stop(route, steps.is_on_line(route) and clock.LINE_SETTLES or clock.REACTION)
      signaller.lay_wrong(route)
    end
  end)

declare.field({ "RT-2.occupied" }, "it is not set over a vehicle in any section", function(route)
  signaller.prepare(route)
  -- With the points right a signal could clear at once, and with them wrong a motor would show a claim.
  for _, lay in ipairs { signaller.lay_right, #layout.of(route).points > 0 and signaller.lay_wrong or nil } do
    lay(route)
    for _, section in ipairs(layout.needed_clear(route)) do
      local is_far = site.sections[section].board ~= route.board
      occupy(section)
      clock.wait(signaller.reaction_to(route, site.sections[section]))
      if route.kind == "block" then -- It locks its own part, whatever the neighbour's holds.
        signaller.ask("set_route", route.name)
        signaller.hold_stop(route, is_far and signaller.setting_time(route) or clock.NEWS)
        signaller.take_back(route)
      else
        expect_refused(route, "with a vehicle in " .. section)
      end
      signaller.vacate(section)
      signaller.hold_stop(route, clock.REACTION)
    end
  end
  signaller.lay_wrong(route)
  signaller.set(route)
end)

declare.field({ "PT-2.for_route", "RT-2.unavailable" }, "it is not set unless each of its points can be had",
  function(route)
    signaller.prepare(route)
    signaller.lay_wrong(route)
    local function refuses(situation)
      expect_refused(route, situation)
      signaller.hold_blocks(route.board)
    end
    for _, point in ipairs(layout.of(route).points) do
      local section = site.points[point.name].section
      occupy(section)
      clock.wait(clock.REACTION)
      refuses("with a vehicle on " .. point.name)
      signaller.vacate(section)

      signaller.ask("control", point.name, "out_of_service")
      refuses("with " .. point.name .. " out of service")
      signaller.ask("control", point.name, "central")
    end

    -- No claim is left over. And a vehicle on a flank point that lies right is no obstacle.
    signaller.lay_right(route)
    for point in pairs(route.flank_points) do
      if not layout.uses(route, site.points[point].section) then
        occupy(site.points[point].section)
      end
    end
    clock.wait(steps.is_on_line(route) and clock.LINE_SETTLES or 0)
    signaller.set(route)
  end)

return true -- on some sites there is nothing to declare here, which is no error
