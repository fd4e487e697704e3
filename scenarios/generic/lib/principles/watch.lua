-- Checks of the field that one probe and one value cannot express. Times are seconds.
local clock = require("lib.principles.clock")

local watch = {}

--- The claim must be true for as long as `body` runs.
---@param claim string
---@param is_true fun(): boolean
---@param body fun()
function watch.during(claim, is_true, body)
  local is_over = false
  always(claim, function() return is_over or is_true() end, { fault_free = true })
  body()
  is_over = true
end

--- The probe must have the value for as long as `body` runs.
---@param probe string
---@param value string|integer
---@param body fun()
function watch.keeps(probe, value, body)
  watch.during(("%s stays %s"):format(probe, value), function() return read(probe) == value end, body)
end

--- The claim must come true in time.
---@param claim string
---@param is_true fun(): boolean
---@param seconds number
function watch.comes_true(claim, is_true, seconds)
  local start, step = mark(), math.max(0.02, seconds / 200)
  while not is_true() and elapsed(start) < seconds do
    clock.wait(step)
  end
  check(is_true(), ("%s within %s"):format(claim, clock.duration(seconds)))
end

return watch
