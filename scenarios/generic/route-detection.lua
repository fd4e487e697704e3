-- Detection that flickers, is lost under a train or comes out of order must release nothing.
local clock = require("lib.principles.clock")
local declare = require("lib.principles.declare")
local layout = require("lib.principles.layout")
local locking = require("lib.principles.locking")
local rake = require("lib.principles.rake")
local signaller = require("lib.principles.signaller")

local DOUBT = site.timing.clearance + site.timing.rear_doubt

--- Longer than any time after which a train releases something.
local PATIENCE = DOUBT + site.timing.overlap_release + clock.REACTION

local function expect_held(route, train, situation, released)
  locking.expect_held(route, situation .. ", " .. train:where(), released or train:released())
  train:expect_protected()
end

--- Probes while a section reads clear under the train, and again afterwards.
local function lose_shunt(route, train, step, seconds)
  local section = train.sections[step]
  if not layout.counts_axles(section) then
    inject(section, "loss_of_shunt")
    clock.wait(seconds)
    expect_held(route, train, "while " .. section .. " reads clear")
    repair(section)
    clock.wait(clock.REACTION)
    expect_held(route, train, "after " .. section .. " has read clear")
  end
end

--- Each break is shorter than the clearance time, but together they are longer.
local function flicker(route, train, step)
  local section, seconds = train.sections[step], site.timing.clearance - clock.REACTION
  if not layout.counts_axles(section) and seconds < 0.01 then
    not_tried("RT-4.lost_shunt", route.name, "a flicker needs a clearance time above the reaction time")
  elseif not layout.counts_axles(section) then
    for _ = 1, 4 do
      inject(section, "loss_of_shunt")
      clock.wait(seconds)
      repair(section)
      clock.wait(clock.REACTION)
    end
    expect_held(route, train, "after " .. section .. " has flickered")
  end
end

--- RT-6: it takes the signaller to free the route, and the whole time.
local function expect_left_locked(route, train)
  if not train.sections[0] or layout.is_in_reach(train.sections[0]) then
    train:lift()
  end
  clock.wait(PATIENCE)
  locking.expect_held(route, "long after the train has gone back")
  local cancelled = signaller.cancel(route)
  locking.expect_held_until(route, "RT-6.left_locked", cancelled, site.timing.approach_release,
    "just before the time of a cancellation is up")
  clock.wait_until(cancelled, site.timing.approach_release + clock.REACTION)
  locking.expect_free(route)
  train:lift()
  clock.wait(clock.CLEARING)
  signaller.forget_train(route)
end

declare.field({ "RT-4.lost_shunt", "SG-3.drops" },
  "a section that reads clear under its train releases nothing",
  function(route)
    local last = layout.of(route).last
    signaller.prepare(route)
    local train = rake.before(route)
    train:enter()
    while not train:has_drawn_in() do
      lose_shunt(route, train, train.front, train.front == 1 and DOUBT + clock.REACTION or clock.CLEARING)
      if train.front > train.rear and train.rear > 0 then
        flicker(route, train, train.rear)
      end
      train:advance()
    end
    train:clear_away()

    -- In the middle of a long train the next section is occupied, but the one before has not been left.
    if last > 2 then
      train = rake.before(route, last + 1)
      while train.front < last do
        train:enter()
      end
      for step = 2, last - 1 do
        lose_shunt(route, train, step, clock.CLEARING)
      end
    end
  end)

declare.field({ "RT-4.unseen_ahead" }, "a train that vanishes releases nothing more", function(route)
  local it = layout.of(route)
  signaller.prepare(route)
  for step = 2, it.last do
    local section, has_signal = it.sections[step], false
    for _, signal in ipairs(it.signals) do
      has_signal = has_signal or signal.step == step
    end
    -- It is seen in the section and then lost, or never seen. No target could drop a signal for that.
    for _, is_seen in ipairs(layout.counts_axles(section) and {} or has_signal and { true }
      or { true, false }) do
      local train = rake.before(route)
      train:run_to(step - 1)
      if is_seen then
        train:enter()
      end
      inject(section, "loss_of_shunt")
      clock.wait(clock.CLEARING)
      while train.rear < math.min(step + 1, it.last) do
        train:advance()
        expect_held(route, train, "while " .. section .. " shows no train", step - 2)
      end
      train:lift()
      repair(section)
      signaller.restore(route)
    end
  end
end)

declare.field({ "RT-4.out_of_turn" }, "sections that are occupied out of turn release nothing",
  function(route)
    local it = layout.of(route)
    signaller.prepare(route)
    local train = rake.before(route)
    if not layout.is_in_reach(it.sections[it.last]) then
      skip("no vehicle can come into " .. it.sections[it.last] .. " but over other counted sections")
    end

    -- A vehicle runs towards the waiting train, and a second one follows it.
    occupy(it.sections[it.last], { vehicles = 2 })
    for step = it.last, 2, -1 do
      for _ = 1, 2 do
        push_vehicle(it.sections[step], it.sections[step - 1])
        clock.wait(clock.CLEARING)
        locking.expect_held(route, "as a vehicle runs backwards into " .. it.sections[step - 1])
      end
    end
    train:clear_away()

    -- Each section by itself, in running order: a train would be in two at a time.
    train = rake.before(route)
    for _, section in ipairs(it.sections) do
      if layout.is_in_reach(section) then
        occupy(section)
        clock.wait(clock.REACTION)
        vacate(section)
        clock.wait(clock.CLEARING)
        locking.expect_held(route, "after " .. section .. " alone was occupied")
      end
    end
    train:clear_away()

    -- All that follows the first section, in the right order.
    if it.last > 2 and layout.is_in_reach(it.sections[2]) then
      rake.before(route)
      occupy(it.sections[2], { vehicles = 2 })
      for step = 2, it.last - 1 do
        for _ = 1, 2 do
          clock.wait(clock.CLEARING)
          push_vehicle(it.sections[step], it.sections[step + 1])
        end
      end
      clock.wait(PATIENCE)
      locking.expect_held(route, "after a vehicle has run through all but the first section")
    end
  end)

declare.field({ "RT-4.set_back", "RT-6.left_locked", "SG-3.drops" },
  "a train that sets back leaves it locked",
  function(route)
    local last = layout.of(route).last
    signaller.prepare(route)
    for _, depth in ipairs { 1, last > 1 and last or nil } do
      local train = rake.before(route, depth + 1)
      while train.front < depth do
        train:enter()
      end
      while train.front > 0 do
        train:set_back()
        locking.expect_held(route, "after it has set back, " .. train:where())
        expect(route.from, "stop")
      end
      expect_left_locked(route, train)
    end
  end)

--- A train in the second section, with another vehicle behind the signal. Returns as it leaves the first.
local function leave_with_follower(route)
  local train = rake.before(route, 3)
  -- That the approach has been clear before does not count.
  if layout.is_in_reach(train.sections[0]) then
    signaller.vacate(train.sections[0])
    occupy(train.sections[0], { vehicles = 3 })
    clock.wait(clock.REACTION)
  end
  train:push(0, 1, 2)
  clock.wait(clock.REACTION)
  train:push(1, 2, 1)
  clock.wait(clock.REACTION)
  train.front = 2
  return train
end

declare.field({ "RT-7.doubt" }, "its first section is doubted while the approach stays occupied",
  function(route)
    signaller.prepare(route)
    local train = leave_with_follower(route)
    local first, second = train.sections[1], train.sections[2]
    local function expect_doubted(situation)
      push_vehicle(first, second)
      local left, released = mark(), 1
      if layout.of(route).last > 2 and site.timing.rear_doubt > 4 * clock.CLEARING then -- It runs on.
        for _ = 1, 2 do
          clock.wait(clock.CLEARING)
          push_vehicle(second, train.sections[3])
        end
        released = 2
      end
      locking.expect_held_until(route, "RT-7.doubt", left, DOUBT, "just before the doubt ends, " .. situation)
      clock.wait_until(left, DOUBT + clock.REACTION)
      locking.expect_points_free(route, 1, released)
      hold(route.from, "stop", clock.duration(clock.REACTION))
      if layout.of(route).last > released + 1 then
        locking.expect_held(route, "after the first section's release", released)
      end
    end
    expect_doubted("with a vehicle at the signal")

    -- A train further back has yet to reach the signal, so what is seen in the route is not that train.
    for _, section in ipairs(layout.is_in_reach(first) and layout.approach(route) or {}) do
      if section ~= train.sections[0] then
        train:clear_away()
        signaller.lay_right(route)
        occupy(section)
        clock.wait(clock.LINE_SETTLES)
        signaller.set(route)
        occupy(first, { vehicles = 2 })
        clock.wait(clock.REACTION)
        push_vehicle(first, second)
        clock.wait(clock.REACTION)
        expect_doubted("with a train in " .. section)
        vacate(section)
      end
    end
  end)

declare.field({ "RT-7.flicker" }, "a flicker of its first section is forgotten", function(route)
  local first = route.plan_sections[1]
  if site.timing.rear_doubt < 4 * clock.REACTION then
    skip("rear_doubt is too short for a flicker to end in")
  end
  signaller.prepare(route)
  local train = leave_with_follower(route)
  for _ = 1, 3 do
    local lost = mark()
    inject(first, "loss_of_shunt")
    clock.wait_until(lost, DOUBT - 2 * clock.REACTION)
    repair(first)
    clock.wait(clock.REACTION)
    expect_held(route, train, "after " .. first .. " has read clear")
  end
  clock.wait(PATIENCE)
  expect_held(route, train, "long after " .. first .. " has read clear")
end)

declare.field({ "RT-7.one_section" }, "it is held until its train has left the approach", function(route)
  local approach, section = layout.approach(route), route.plan_sections[1]
  if not layout.is_in_reach(section) then
    skip("no vehicle can come into " .. section .. " but over other counted sections")
  end
  signaller.prepare(route)
  for _, waiting in ipairs(approach) do
    signaller.lay_right(route)
    occupy(waiting)
    clock.wait(clock.LINE_SETTLES)
    signaller.set(route)
    occupy(section)
    clock.wait(PATIENCE)
    vacate(section)
    clock.wait(clock.CLEARING)
    locking.expect_held(route, "after " .. section .. " was occupied with a train still in " .. waiting)
    vacate(waiting)
    signaller.restore(route)
  end
end)

return true -- on some sites there is nothing to declare here, which is no error
