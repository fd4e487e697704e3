-- What a crossing's times and surroundings allow a test to do.
local plan = {}

local MOTOR = 0.05 -- seconds from the command until the end switch is seen, beyond the barrier's own

--- The time from an activation until the barrier is down.
---@param crossing railbench.Crossing
---@return number seconds
function plan.closing_time(crossing)
  return crossing.yellow + crossing.red + crossing.barrier
end

--- Skips the scenario unless the crossing can become safe, and stay so for that long.
---@param crossing railbench.Crossing
---@param seconds number
function plan.needs_safety(crossing, seconds)
  if crossing.barrier + MOTOR > crossing.timeout then
    skip("the barrier of " .. crossing.name .. " cannot be down within its timeout")
  elseif plan.closing_time(crossing) + seconds + crossing.barrier > crossing.closure then
    skip("the closure time of " .. crossing.name .. " would run out during this test")
  end
end

--- Skips the scenario unless the barrier is slow enough for something to be done while it moves.
---@param crossing railbench.Crossing
function plan.needs_travel(crossing)
  if crossing.barrier < 6 * math.max(site.timing.reaction, MOTOR) then
    skip("the barrier of " .. crossing.name .. " is too quick to be caught on its way")
  end
end

return plan
