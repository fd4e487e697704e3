-- Approach locking: a route that is cancelled before a train stays locked until that train must have stopped.
local clock = require("lib.principles.clock")
local declare = require("lib.principles.declare")
local layout = require("lib.principles.layout")
local locking = require("lib.principles.locking")
local rake = require("lib.principles.rake")
local sections = require("lib.principles.sections")
local signaller = require("lib.principles.signaller")

local TIME = site.timing.approach_release

--- Probes just before and just after the time of a cancellation is up.
local function expect_timed(route, clause, cancelled, situation, last_cancelled)
  locking.expect_held_until(route, clause, cancelled, TIME, situation .. ", just before its time is up")
  clock.wait_until(last_cancelled or cancelled, TIME + clock.REACTION)
  locking.expect_free(route)
  signaller.hold_stop(route, clock.REACTION)
end

--- Sets the route with a train in an approach section. Where it can, the train comes only once it is clear.
local function set_before_train(route, section)
  signaller.lay_right(route)
  if layout.is_in_reach(section) then
    signaller.set(route)
    occupy(section)
  else
    occupy(section)
    clock.wait(clock.LINE_SETTLES)
    signaller.set(route)
  end
  clock.wait(clock.REACTION)
end

declare.field({ "RT-5.timed", "RT-11.second_request" }, "a train in any approach section keeps it locked",
  function(route)
    signaller.prepare(route)
    for _, section in ipairs(layout.approach(route)) do
      set_before_train(route, section)
      expect_timed(route, "RT-5.timed", signaller.cancel(route),
        "after a cancellation with a train in " .. section)
      signaller.vacate(section)
    end
    signaller.set(route)
  end)

declare.field({ "RT-5.second_cancel" }, "nothing cuts its approach locking short", function(route)
  local section = layout.approach(route)[1]
  signaller.prepare(route)
  for _, authority in ipairs { false, "emergency" } do
    set_before_train(route, section)
    local first = signaller.cancel(route, authority or nil)
    clock.wait_until(first, TIME / 4)
    signaller.cancel(route)
    local last = signaller.cancel(route, "emergency")
    expect_timed(route, "RT-5.second_cancel", first, "after three cancellations", last)
    signaller.vacate(section)
  end
  signaller.set(route)
end)

declare.field({ "RT-5.lost_approach" }, "an approach that reads clear does not free it", function(route)
  local section = layout.approach(route)[1]
  if not layout.is_in_reach(section) then
    skip("no vehicle can leave " .. section .. " but over other counted sections")
  end
  signaller.prepare(route)
  set_before_train(route, section)
  local cancelled = signaller.cancel(route)
  clock.wait_until(cancelled, clock.REACTION)
  vacate(section)
  expect_timed(route, "RT-5.lost_approach", cancelled, "after the approach has cleared")

  -- It is cancelled just before the approach counts as clear.
  set_before_train(route, section)
  vacate(section)
  if locking.await_last_moment(locking.clearance("RT-5.lost_approach", route.name), 1) then
    expect_timed(route, "RT-5.lost_approach", signaller.cancel(route), "after the approach has flickered")
    signaller.set(route)
  end
end)

declare.field({ "RT-5.dropped_signal" }, "it is approach locked though its signal has already dropped",
  function(route)
    signaller.prepare(route)
    set_before_train(route, layout.approach(route)[1])
    signaller.burn_out(route)
    clock.wait(clock.REACTION)
    local cancelled = signaller.cancel(route)
    repair(route.from)
    signaller.ask("reset", route.from)
    expect_timed(route, "RT-5.dropped_signal", cancelled, "after the signal has dropped")
    signaller.vacate(layout.approach(route)[1])
    signaller.set(route)
  end)

declare.field({ "RT-5.never_cleared" }, "it is freed at once if its signal never cleared", function(route)
  local point = layout.of(route).points[1]
  signaller.prepare(route)
  for _, each in ipairs(layout.of(route).points) do
    point = site.points[each.name].throw > site.points[point.name].throw and each or point
  end
  if site.points[point.name].throw < 4 * clock.REACTION then
    skip("its points are too quick to cancel while they move")
  end
  signaller.lay_wrong(route)
  for _, section in ipairs(layout.approach(route)) do
    if locking.is_unobstructed(route) then
      occupy(section)
    end
    if not locking.is_unobstructed(route) then -- It holds one of the route's points.
      vacate(section)
    end
  end
  clock.wait(clock.LINE_SETTLES)
  signaller.ask("set_route", route.name)
  expect(point.name .. ".to_" .. point.position, 1, clock.within(signaller.setting_time(route)))
  clock.wait_until(signaller.cancel(route), clock.REACTION)
  locking.expect_free(route)
  signaller.hold_stop(route, signaller.setting_time(route))
end)

declare.field({ "RT-9.no_approach", "RT-11.second_request" },
  "with no approach section it is always approach locked",
  function(route)
    signaller.prepare(route)
    signaller.set(route)
    expect_timed(route, "RT-9.no_approach", signaller.cancel(route), "after a cancellation")
    signaller.set(route)
    local first = signaller.cancel(route)
    expect_timed(route, "RT-9.no_approach", first, "after two cancellations", signaller.cancel(route))
  end)

declare.field({ "RT-5.entered" }, "something in its first section keeps it locked", function(route)
  local first = route.plan_sections[1]
  signaller.prepare(route)
  signaller.set(route)
  occupy(first)
  expect(route.from, "stop", clock.within(clock.REACTION))
  -- With no approach section it may have come like a train.
  local cancelled = signaller.cancel(route,
    (#route.approach == 0 or not layout.is_in_reach(first)) and "emergency" or nil)
  if layout.is_bare(route) and layout.is_in_reach(first) then -- The vehicle alone would refuse the request.
    clock.wait_until(cancelled, clock.REACTION)
    vacate(first)
  end
  expect_timed(route, "RT-5.entered", cancelled, "after a cancellation with a vehicle in " .. first)
  signaller.vacate(first)
  signaller.forget_train(route)
  signaller.set(route)
end)

declare.field({ "RT-5.disturbed" }, "a disturbed section counts as a train", function(route)
  local names = layout.approach(route)
  names[#names + 1] = route.plan_sections[1]
  signaller.prepare(route)
  for _, name in ipairs(names) do
    local section = site.sections[name]
    if section.heads[1] then
      -- Only now does the route's own section fail, or it could not be set.
      signaller.lay_right(route)
      if name == route.plan_sections[1] then
        signaller.set(route)
      end
      sections.disturb(section.heads[1])
      sections.reset_neighbours(section)
      if name ~= route.plan_sections[1] then
        clock.wait(clock.LINE_SETTLES)
        signaller.set(route)
      end
      local cancelled = signaller.cancel(route, "emergency")
      signaller.ask("reset", name, "emergency")
      clock.wait(clock.CLEARING)
      expect_timed(route, "RT-5.disturbed", cancelled, "after a cancellation with " .. name .. " disturbed")
      signaller.forget_train(route)
    end
  end
end)

declare.field({ "RT-5.voided" }, "a train that runs on voids the cancellation", function(route)
  if TIME < 4 * clock.REACTION + 0.1 then
    skip("approach_release is too short for a train to move in")
  end
  signaller.prepare(route)
  local train = rake.before(route, 3)
  for _ = 1, 2 do
    local cancelled = signaller.cancel(route, "emergency")
    clock.wait_until(cancelled, TIME / 4)
    train:enter()
    clock.wait_until(cancelled, TIME + clock.REACTION)
    locking.expect_held(route, "after the time of a cancellation, " .. train:where())
    if train.front < layout.of(route).last then -- The emergency has gone with it.
      clock.wait_until(signaller.cancel(route), TIME + clock.REACTION)
      locking.expect_held(route, "after a later plain cancellation, " .. train:where())
    end
  end
end)

return true -- on some sites there is nothing to declare here, which is no error
