-- The test train of the generic suite.
local steps = require("lib.steps")

local trains = {}

local SPEED = 60 -- km/h
local MARGIN = 3 -- metres: a driver stops 2 m short of a signal
local AXLE_SPACING = 0.9 -- metres: even the shortest counted section never falls between two axles

--- A train that fits behind the signal, and into the last section. Skips the scenario if none does.
---@param route Route
---@return table options For `train`.
function trains.fitting(route)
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

--- The window, from now, in which that train runs the length of a route.
---@param route Route
---@return { within: string, since: any }
function trains.journey(route)
  local running_time = route.length / (SPEED / 3.6) + 120 + site.timing.clearance
  return { within = steps.duration(running_time), since = mark() }
end

return trains
