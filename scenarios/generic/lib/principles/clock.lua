-- The times that the principles test allows a target, and waiting for a moment.
local steps = require("lib.steps")

local clock = {}

--- For a target to obey a command, or to act on a change in the field. SG-1 allows 50 ms in any case.
clock.REACTION = math.max(site.timing.reaction, 0.05)

--- The same, for a cause that a neighbouring board has to report first.
clock.NEWS = clock.REACTION + site.timing.link_silence / 5

--- LN-12: for a line to count as clear, and for all its boards to hear so.
clock.LINE_SETTLES = site.timing.clearance + 2.5 * site.timing.link_silence

--- For a failed lamp to be noticed and acted on.
clock.PROVING = site.timing.lamp_proving + clock.REACTION

--- For a section that has been left to count as clear.
clock.CLEARING = site.timing.clearance + clock.REACTION

clock.duration = steps.duration

---@param seconds number
function clock.wait(seconds)
  if seconds >= 0.001 then
    wait(clock.duration(seconds))
  end
end

---@param start any a mark
---@param seconds number
function clock.wait_until(start, seconds)
  clock.wait(seconds - elapsed(start))
end

---@param seconds number
---@param since any? a mark
---@return { within: string, since: any }
function clock.within(seconds, since)
  return { within = clock.duration(seconds), since = since }
end

--- The window for something that a target does by a timer.
---@param seconds number
---@param since any a mark
---@return { after: string, within: string, since: any }
function clock.around(seconds, since)
  local window = clock.within(seconds + 2 * clock.REACTION, since)
  window.after = clock.duration(math.max(0, seconds - clock.REACTION))
  return window
end

return clock
