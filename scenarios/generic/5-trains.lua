-- A train runs through every route, and releases it section by section.
local steps = require("lib.steps")

local SPEED = 60 -- km/h
local MARGIN = 3 -- metres: a driver stops 2 m short of a signal
local AXLE_SPACING = 0.9 -- metres: even the shortest counted section never falls between two axles

--- A train that fits behind the signal, and into the last section.
local function train_for(route)
  local signal = site.signals[route.from]
  local room = math.min(signal.standing_length or math.huge, route.last_section_length)
  local spec = { speed = SPEED, length = math.max(1, math.min(60, room - MARGIN)) }
  spec.axles = math.ceil(spec.length / AXLE_SPACING) + 1

  if route.last_section_length < MARGIN + 1 then
    skip("its last section is too short for a train to draw into")
  elseif room < MARGIN + 1 then
    skip("the track behind its signal is too short for a train to stand on")
  elseif signal.behind then
    spec.on, spec.toward = signal.behind, signal.name
  elseif site.ends[signal.at].kind == "open" then
    spec.at = signal.at
  else
    skip("its signal stands at a buffer, with no room for a train")
  end
  for _, sections in ipairs({ route.plan_sections, route.overlap }) do
    for _, section in ipairs(sections) do
      if section == signal.behind then
        skip("it leads round into the section in which its train would stand")
      end
    end
  end
  return spec
end

local function points_in(route, section)
  local points = {}
  for point, position in pairs(route.plan_points) do
    if site.points[point].section == section then
      points[point] = position
    end
  end
  return points
end

for _, route in ipairs(site.routes) do
  scenario(route.name .. ": a train runs through and releases it", function()
    covers("SG-3", "RT-4")
    local spec = train_for(route)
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

    local running_time = route.length / (SPEED / 3.6) + 120 + site.timing.clearance
    local journey = { within = steps.duration(running_time), since = mark() }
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
