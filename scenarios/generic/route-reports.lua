-- What the bundled core reports of a route, and its exact times.
local clock = require("lib.principles.clock")
local declare = require("lib.principles.declare")
local layout = require("lib.principles.layout")
local rake = require("lib.principles.rake")
local reports = require("lib.principles.reports")
local signaller = require("lib.principles.signaller")
local steps = require("lib.steps")

declare.reports({ "RT-1.states", "SG-1.within_50ms" }, "it reports its states as a train runs through",
  function(route)
    local it = layout.of(route)
    signaller.prepare(route)
    signaller.lay_wrong(route)
    expect(route.name, "idle")
    operator("set_route", route.name)
    if #it.points > 0 then
      expect(route.name, "setting", clock.within(clock.NEWS))
    end
    expect(route.name, "locked", clock.within(signaller.setting_time(route)))
    signaller.expect_clear(route, clock.NEWS)
    refused("set_route", route.name, { reason = "already_set", element = route.name })
    expect(route.from .. ".status", read(route.from), steps.PROMPTLY)
    signaller.take_back(route)

    local train = rake.before(route)
    train:enter()
    expect(route.from, "stop", { within = steps.DROP.within, since = train.moved })
    while not train:has_drawn_in() do
      expect(route.name, "occupied")
      train:advance()
    end
    if it.waits then
      local seconds = site.timing.overlap_release + (train.rear == it.last and site.timing.clearance or 0)
      check(read(route.name) == "releasing" or elapsed(train.moved) > seconds, "it is releasing")
      expect(route.name, "idle", reports.exactly(seconds, train.moved))
    end
    expect(route.name, "idle")
    if route.kind ~= "block" then
      refused("cancel_route", route.name, { reason = "not_set", element = route.name })
    end
  end)

declare.reports({ "RT-1.states" }, "it reports its approach locking", function(route)
  signaller.prepare(route)
  if #layout.approach(route) > 0 then
    rake.before(route)
  else
    signaller.set(route)
  end
  operator("cancel_route", route.name)
  local cancelled = mark()
  if #layout.approach(route) > 0 or #route.approach == 0 then
    expect(route.name, "releasing", { within = steps.DROP.within, since = cancelled })
    expect(route.name, "idle", reports.exactly(site.timing.approach_release, cancelled))
  end
  expect(route.name, "idle", steps.PROMPTLY)
end)

return true -- on some sites there is nothing to declare here, which is no error
