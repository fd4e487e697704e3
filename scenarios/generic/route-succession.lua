-- Two routes and one train: a route that is set behind it, and one that takes it on.
local clock = require("lib.principles.clock")
local declare = require("lib.principles.declare")
local layout = require("lib.principles.layout")
local locking = require("lib.principles.locking")
local rake = require("lib.principles.rake")
local signaller = require("lib.principles.signaller")
local steps = require("lib.steps")

--- A route that only the released part stood in the way of, and that no vehicle does.
local function rival_behind(route, train)
  for _, rival in ipairs(layout.rivals(route)) do
    -- Behind an arrival the line is clear for a departure. A route on the line leaves it blocked.
    local needs_line = steps.is_on_line(rival.route) and (steps.is_on_line(route) or not rival.route.heading)
    if rival.step == train:released() and not needs_line and locking.is_unobstructed(rival.route) then
      return rival.route
    end
  end
end

declare.field({ "RT-3.released" }, "other routes are set behind its train", function(route)
  local last, tried = layout.of(route).last, 0
  signaller.prepare(route)
  local train = rake.before(route)
  for step = 2, last do
    train:run_to(step)
    local other = rival_behind(route, train)
    if other then
      tried = tried + 1
      clock.wait(steps.is_on_line(other) and clock.LINE_SETTLES or 0)
      signaller.set(other)
      train.reused_signals = other.signals
      train:run_to(last)
      clock.wait(layout.of(route).waits and site.timing.overlap_release + clock.REACTION or 0)
      locking.expect_held(other, "for " .. other.name .. ", set behind the train of " .. route.name)
      train:lift()
      signaller.restore(other)
      signaller.forget_train(route)
      train = rake.before(route)
    end
  end
  if tried == 0 then
    not_tried("RT-3.released", route.name,
      "each route that its train makes room for needs a line, or the train's track")
  end
end)

declare.field({ "PT-10.following" }, "its overlap's end frees nothing of a route set behind its train",
  function(route)
    local last = layout.of(route).last
    signaller.prepare(route)
    for _, other in ipairs(layout.followers(route)) do
      local train = rake.before(route)
      train:run_to(last)
      if locking.is_unobstructed(other) then
        signaller.set(other)
        clock.wait_until(train.moved, clock.CLEARING + site.timing.overlap_release)
        locking.expect_held(other, "for " .. other.name .. ", set behind the train of " .. route.name)
        signaller.expect_clear(other)
      else
        not_tried("PT-10.following", route.name, "its train stands on a point that the next route must throw")
      end
      train:lift()
      signaller.restore(route, other)
    end
  end)

--- Sets a route and the one that continues it, with a train at the first signal.
local function set_through(route, onward)
  if layout.uses(onward, site.signals[route.from].behind) then
    skip(onward.name .. " leads round into the section in which the train would stand")
  end
  signaller.lay_right(onward)
  local train = rake.before(route)
  signaller.set(onward)
  return train
end

declare.field({ "RT-4.through_run" }, "its release leaves the onward route locked", function(route)
  local last = layout.of(route).last
  signaller.prepare_through(route)
  for _, onward in ipairs(layout.onward_here(route)) do
    local train = set_through(route, onward)
    while train.rear < last do
      train:advance()
      locking.expect_held(onward, "for " .. onward.name .. " " .. train:where())
    end
    clock.wait(site.timing.overlap_release + clock.REACTION)
    locking.expect_held(onward, "for " .. onward.name .. " once " .. route.name .. " is released")
    signaller.expect_clear(onward)
    train:lift()
    signaller.restore(route, onward)
  end
end)

declare.field({ "RT-5.onward_route" }, "its train approach locks the onward route", function(route)
  local it, seconds = layout.of(route), site.timing.approach_release
  signaller.prepare_through(route)
  for _, onward in ipairs(layout.onward_here(route)) do
    local train = set_through(route, onward)
    repeat
      train:advance()
    until train.front == it.last or layout.index_of(onward.approach, it.sections[train.front])
    local cancelled = signaller.cancel(onward)
    -- It draws in, so that the overlap's claims are gone if their time allows.
    train:run_to(it.last)
    local deadline = { clause = "RT-5.onward_route", on = route.name, start = cancelled, seconds = seconds }
    locking.expect_ignored_until(deadline, locking.attempts(onward), "just before its time is up")
    train:clear_away()
    locking.expect_free(onward)
  end
end)

return true -- on some sites there is nothing to declare here, which is no error
