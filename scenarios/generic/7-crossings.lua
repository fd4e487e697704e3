-- Every level crossing warns for its full time, and is safe only while its barrier is down.
local plan = require("lib.crossing.plan")
local steps = require("lib.steps")

local function around(seconds)
  return { after = steps.duration(math.max(0, seconds - 0.05)), within = steps.duration(seconds + 0.05) }
end

for _, crossing in ipairs(site.crossings) do
  local name = crossing.name

  scenario(name .. " warns, closes, and only then is safe", { tags = "reports" }, function()
    covers("LC-1", "LC-2", "LC-5")
    plan.needs_safety(crossing, 0)
    always("it is safe only while closed", function()
      return read(name .. ".status") ~= "safe" or read(name) == "closed"
    end, { fault_free = true })
    radio("activate", name)
    expect(name .. ".lights", "yellow", steps.PROMPTLY)
    expect(name .. ".lights", "red", around(crossing.yellow))
    expect(name, "closing", around(crossing.red))
    expect(name .. ".status", "safe", { within = steps.duration(crossing.barrier + 0.1) })
    local _, may_pass = radio("status", name)
    check(may_pass, "the train is told that it may pass")
  end)

  scenario(name .. ": a jammed barrier is a failure", { tags = "reports" }, function()
    covers("LC-2", "LC-7")
    if crossing.closure < crossing.yellow + crossing.red + crossing.timeout then
      skip("it is overdue before its barrier is")
    end
    inject(name, "jammed")
    radio("activate", name)
    expect(name .. ".status", "failure", around(crossing.yellow + crossing.red + crossing.timeout))
    local _, may_pass = radio("status", name)
    check(not may_pass, "the train is not told that it may pass")
  end)
end

return true -- on some sites there is nothing to declare here, which is no error
