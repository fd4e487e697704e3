-- Line speeds. A site has none, so the traffic runs no faster than its approach locking was made for:
-- a train must be able to stop within the approach of each signal ahead, and within `approach_release`.
-- Then the target must survive a cancellation at any moment.
local plan = require("traffic_plan")
local tally = require("traffic_tally")

local speed = {
  SLOWEST = 15, -- km/h: a table that does not protect this is left to show as a hazard
  FASTEST = 160, -- km/h
  WEAKEST_BRAKES = 0.6, -- m/s²
}

local STRONGEST_BRAKES = 10 -- m/s²
local MARGIN = 1 -- metres
local DELAY = 2 * site.timing.reaction -- to see the train, and to put the signal back
local BRAKING_TIME = site.timing.approach_release - DELAY

local approach_of = {} ---@type table<string, number> Metres, the shortest of a signal's routes.
local shortest_from = {} ---@type table<string, number> The same, of all that a train can reach from it.
local shortest = math.huge

---@param metres number Of approach.
---@param braking number
---@return number km/h
local function protected_speed(metres, braking)
  local seconds = math.sqrt(DELAY ^ 2 + 2 * math.max(0, metres - MARGIN) / braking) - DELAY
  return 3.6 * braking * math.max(0, math.min(seconds, BRAKING_TIME))
end

---@param metres number Of approach.
---@param kmh number
---@return number braking
local function braking_needed(metres, kmh)
  local pace = kmh / 3.6
  local room = metres - MARGIN - pace * DELAY
  if room <= 0 or BRAKING_TIME <= 0 then
    return STRONGEST_BRAKES
  end
  return math.min(STRONGEST_BRAKES, math.ceil(10 * math.max(pace ^ 2 / (2 * room), pace / BRAKING_TIME)) / 10)
end

--- The weakest brakes with which a train may run anywhere at all.
---@return number braking
function speed.least_braking()
  return #plan.courses > 0 and braking_needed(shortest, speed.SLOWEST) or 0
end

--- The weakest brakes with which it may run so fast towards a signal, and on from there.
---@param signal string?
---@param kmh number
---@return number braking
function speed.braking_for(signal, kmh)
  return shortest_from[signal] and braking_needed(shortest_from[signal], kmh) or 0
end

--- How fast a train may run towards a signal, and on from there.
---@param signal string?
---@param braking number
---@return number km/h
function speed.limit(signal, braking)
  local metres = shortest_from[signal]
  return metres and math.max(speed.SLOWEST, math.floor(protected_speed(metres, braking))) or math.huge
end

local in_rear = {} ---@type table<string, string[]> The signals from which a route leads on to one.

---@param signal string
---@param metres number
local function spread_back(signal, metres)
  local open = { signal }
  while #open > 0 do
    local name = table.remove(open)
    if shortest_from[name] == nil then
      shortest_from[name] = metres
      table.move(in_rear[name], 1, #in_rear[name], #open + 1, open)
    end
  end
end

local entries = {} ---@type string[]
for _, signal in ipairs(site.signals) do
  in_rear[signal.name] = {}
  entries[#entries + 1] = #plan.courses_from[signal.name] > 0 and signal.name or nil
end
for _, route in ipairs(site.routes) do
  approach_of[route.from] = math.min(approach_of[route.from] or math.huge, route.approach_length)
  shortest = math.min(shortest, route.approach_length)
  for index, signal in ipairs(route.signals) do
    table.insert(in_rear[route.signals[index + 1] or route.to] or {}, signal)
  end
end
table.sort(entries, function(one, other) return approach_of[one] < approach_of[other] end)
for _, signal in ipairs(entries) do
  local kmh = math.floor(protected_speed(approach_of[signal], speed.WEAKEST_BRAKES))
  local is_by_time = kmh == math.floor(protected_speed(math.huge, speed.WEAKEST_BRAKES))
  spread_back(signal, approach_of[signal])
  if kmh < speed.FASTEST then
    local cause = is_by_time and "by approach_release" or "at " .. signal
    tally.counts.limits[("%d km/h %s"):format(kmh, cause)] = 0
  end
end

return speed
