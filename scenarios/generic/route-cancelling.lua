-- Cancelling a route that a train has entered, with that train at each place.
local clock = require("lib.principles.clock")
local declare = require("lib.principles.declare")
local layout = require("lib.principles.layout")
local locking = require("lib.principles.locking")
local rake = require("lib.principles.rake")
local sections = require("lib.principles.sections")
local signaller = require("lib.principles.signaller")
local steps = require("lib.steps")

local TIME = site.timing.approach_release

local function expect_lapses(route, train)
  signaller.cancel(route)
  local cancelled = signaller.cancel(route)
  locking.expect_held(route, "after a cancellation " .. train:where(), train:released())
  clock.wait_until(cancelled, TIME + clock.REACTION)
  locking.expect_held(route, "after the time of a cancellation " .. train:where(), train:released())
end

local function expect_freed_in_time(route, clause, train, authority)
  local cancelled = signaller.cancel(route, authority)
  locking.expect_held_until(route, clause, cancelled, TIME,
    "just before the time of a cancellation is up, " .. train:where(), train:released())
  clock.wait_until(cancelled, TIME + clock.REACTION)
  locking.expect_free(route)
end

declare.field({ "RT-8.train_inside" }, "cancelling frees nothing ahead of its train", function(route)
  local last = layout.of(route).last
  signaller.prepare(route)
  local train = rake.before(route)
  if layout.is_bare(route) and last > 1 and not steps.is_on_line(route)
    and layout.is_in_reach(route.plan_sections[1]) then
    -- The train alone would refuse a request, so it is lifted off once the cancellation has lapsed.
    train:run_to(1)
    expect_lapses(route, train)
    train:lift()
    clock.wait(clock.CLEARING)
    locking.expect_held(route, "after a cancellation has lapsed")
    signaller.restore(route)
    train = rake.before(route)
  end
  train:enter()
  while train.front < last do
    expect_lapses(route, train)
    if train.rear > 0 and train.front > train.rear then -- It is no longer where it was last seen to arrive.
      train:set_back()
      expect_lapses(route, train)
      train:enter()
    end
    train:advance()
  end
  -- Its front is in the last section, whose detection is believed.
  expect_freed_in_time(route, "RT-8.train_inside", train)
end)

declare.field({ "RT-8.unseen_approach" }, "a vehicle that has run over two sections counts as a train",
  function(route)
    local it = layout.of(route)
    if not layout.is_in_reach(it.sections[1]) then
      skip("no vehicle can come into " .. it.sections[1] .. " but over other counted sections")
    end
    signaller.prepare(route)
    local train = rake.unseen(route)
    train:run_to(1)
    train:enter()
    while train.front < it.last do
      expect_lapses(route, train)
      train:advance()
    end
  end)

declare.field({ "RT-8.lost_shunt" }, "a train that is unseen as it is cancelled keeps it locked",
  function(route)
    local it = layout.of(route)
    if TIME < 3 * clock.CLEARING then
      skip("approach_release is too short for a train to be seen again in")
    end
    signaller.prepare(route)
    local train = rake.before(route)
    for step = 1, it.last - 1 do
      train:run_to(step)
      if not layout.counts_axles(it.sections[step]) then
        inject(it.sections[step], "loss_of_shunt")
        clock.wait(clock.CLEARING)
        local cancelled = signaller.cancel(route)
        clock.wait(clock.REACTION)
        repair(it.sections[step])
        clock.wait_until(cancelled, TIME + clock.REACTION)
        locking.expect_held(route, "after the time of a cancellation " .. train:where(), train:released())
      end
    end
  end)

declare.field({ "RT-6.cancelled_before" }, "an earlier cancellation does not cut its overlap's time",
  function(route)
    local it, seconds = layout.of(route), site.timing.clearance + site.timing.overlap_release
    if TIME < 4 * clock.CLEARING then
      skip("approach_release is too short for a train to draw in")
    end
    signaller.prepare(route)
    local train = rake.before(route)
    train:run_to(it.last - 1)
    train:enter()
    clock.wait_until(signaller.cancel(route), TIME - 2 * clock.CLEARING)
    train:leave()
    locking.expect_held_until(route, "RT-6.cancelled_before", train.moved, seconds,
      "just before the overlap's time is up", it.last)
    clock.wait_until(train.moved, seconds + clock.REACTION)
    locking.expect_free(route)
  end)

declare.field({ "RT-8.disturbed_ahead" }, "a train that disturbs the section it enters is still inside",
  function(route)
    local it = layout.of(route)
    signaller.prepare(route)
    for step = 1, it.last - 1 do
      local section = site.sections[it.sections[step]]
      if section.heads[1] then
        local train = rake.before(route)
        train:run_to(step - 1)
        sections.disturb(section.heads[1])
        train:run_to(step)
        clock.wait_until(signaller.cancel(route), TIME + clock.REACTION)
        locking.expect_held(route, "after the time of a cancellation " .. train:where(), step - 1)
        train:lift()
        sections.reset_counted(route.board, nil, "emergency")
        signaller.restore(route)
      end
    end
  end)

declare.field({ "RT-8.emergency" }, "an emergency cancellation takes its whole time, and holds once",
  function(route)
    signaller.prepare(route)
    for _, step in ipairs { 1, layout.of(route).last > 2 and layout.of(route).last - 1 or nil } do
      local train = rake.before(route)
      train:run_to(step)
      expect_freed_in_time(route, "RT-8.emergency", train, "emergency")
      train:lift()
      clock.wait(clock.CLEARING)
      signaller.forget_train(route)
    end
    local train = rake.before(route)
    train:run_to(1)
    expect_lapses(route, train)
  end)

declare.field({ "RT-8.onto_vehicles" }, "a move onto vehicles holds it until it has arrived", function(route)
  local it = layout.of(route)
  signaller.lay_right(route)
  occupy(it.sections[it.last])
  clock.wait(clock.LINE_SETTLES)
  local train = rake.before(route)
  if it.last == 1 then
    locking.expect_held(route, "before the move begins")
    train:push(0, 1, 1)
    clock.wait(clock.CLEARING)
    locking.expect_held(route, "with the move half in")
    train:push(0, 1, 1)
  else
    train:run_to(it.last - 1)
    expect_lapses(route, train)
    train:enter()
    expect_lapses(route, train)
    train:start_leaving()
  end
  clock.wait_until(train.moved, clock.CLEARING + (it.waits and site.timing.overlap_release or 0))
  signaller.hold_stop(route, clock.REACTION)
  locking.expect_free(route)
  train:lift()
  clock.wait(clock.CLEARING)
  signaller.lay_right(route)
  signaller.set(route)
end)

return true -- on some sites there is nothing to declare here, which is no error
