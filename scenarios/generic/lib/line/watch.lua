-- Checks of the field that one probe and one value cannot express. Times are seconds.
local steps = require("lib.steps")

local watch = {}

--- How long before a moment "just before" is. A command needs some time on any site.
watch.MARGIN = math.max(site.timing.reaction, 0.05)

---@param seconds number
---@param since? any A mark.
---@return { within: string, since: any }
function watch.within(seconds, since)
  return { within = steps.duration(seconds), since = since }
end

--- Lets time pass, if any is left.
---@param seconds number
---@param since? any The mark to count from, instead of now.
function watch.wait(seconds, since)
  local left = seconds - (since and elapsed(since) or 0)
  if left >= 0.001 then
    wait(steps.duration(left))
  end
end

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
    watch.wait(step)
  end
  check(is_true(), ("%s within %s"):format(claim, steps.duration(seconds)))
end

return watch
