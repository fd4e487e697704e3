-- The bundled core's exact times.
local clock = require("lib.principles.clock")

local reports = {}

--- The window for a timer of the core: a cycle early for the sampling, and a few late for the report.
---@param seconds number
---@param since any a mark
---@return { after: string, within: string, since: any }
function reports.exactly(seconds, since)
  return { after = clock.duration(math.max(0, seconds - 0.02)), within = clock.duration(seconds + 0.05),
    since = since }
end

return reports
