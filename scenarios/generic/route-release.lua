-- Sectional release: a train frees what it has left, and nothing that it is on or has yet to reach.
local clock = require("lib.principles.clock")
local declare = require("lib.principles.declare")
local layout = require("lib.principles.layout")
local locking = require("lib.principles.locking")
local rake = require("lib.principles.rake")
local signaller = require("lib.principles.signaller")
local steps = require("lib.steps")
local trains = require("lib.trains")

local function expect_way_kept(route, train)
  locking.expect_held(route, train:where(), train:released())
  for _, signal in ipairs(layout.of(route).signals) do
    expect(signal.name, signal.step > train.front and "shunt" or "stop")
  end
end

local function enter(route, train)
  train:enter()
  if not train:has_drawn_in() then
    expect_way_kept(route, train)
  end
end

--- Probes the points of the section that is left, just before and just after it counts as clear.
local function leave(route, train)
  local step, throws = train.rear, {}
  for _, point in ipairs(layout.of(route).points) do
    throws[#throws + 1] = point.step == step and locking.throw_against(point) or nil
  end
  train:start_leaving()
  locking.expect_ignored_until(locking.clearance("RT-4.sectional", route.name, train.moved), throws,
    "just before a section counts as clear")
  train:finish_leaving()
  locking.expect_points_free(route, step, step)
  if not train:has_drawn_in() then
    for _, throw in ipairs(throws) do
      signaller.await_point(throw[2])
    end
    expect_way_kept(route, train)
  end
end

--- RT-6, RT-10: what is left once a train has drawn in.
local function expect_final_release(route, train, meddle)
  local it = layout.of(route)
  if it.waits then
    local clause = #route.overlap > 0 and "RT-6.overlap" or "RT-10.last_section"
    local seconds = (train.rear == it.last and #route.approach + it.last > 1 and site.timing.clearance or 0)
      + site.timing.overlap_release
    meddle()
    locking.expect_held_until(route, clause, train.moved, seconds, "just before the overlap's time is up",
      it.last)
    clock.wait_until(train.moved, seconds + clock.REACTION)
  end
  locking.expect_free(route, it.last)
  train:lift()
  signaller.hold_stop(route, clock.CLEARING)
  signaller.forget_train(route)
  signaller.lay_right(route)
  signaller.set(route)
end

local RELEASING = { "SG-3.drops", "RT-4.flank", "RT-6.drawn_in", "RT-6.overlap", "RT-10.last_section" }

declare.field({ "RT-4.sectional", table.unpack(RELEASING) }, "a short train releases it section by section",
  function(route)
    signaller.prepare(route)
    local train = rake.before(route)
    while not train:has_drawn_in() do
      (train.front == train.rear and enter or leave)(route, train)
    end
    expect_final_release(route, train, function() end)
  end)

declare.field({ "RT-4.long_train", table.unpack(RELEASING) }, "a long train releases it only with its rear",
  function(route)
    local last = layout.of(route).last
    signaller.prepare(route)
    local train = rake.before(route, last + 1)
    while train.front < last do
      enter(route, train)
    end
    -- No time starts before the train is in.
    if not train:has_drawn_in() then
      clock.wait(math.max(site.timing.overlap_release, site.timing.rear_doubt) + clock.CLEARING)
      expect_way_kept(route, train)
    end
    while not train:has_drawn_in() do
      leave(route, train)
    end
    -- The overlap keeps its time whatever the signaller does, and though the train is taken away.
    expect_final_release(route, train, function()
      signaller.cancel(route)
      signaller.cancel(route, "emergency")
      if site.timing.overlap_release > clock.LINE_SETTLES + site.timing.clearance + 1 then
        train:lift()
      end
    end)
  end)

declare.field({ "RT-4.moving_train" }, "a train gets through while the points ahead are tried",
  function(route)
    local spec, it, signal = trains.fitting(route), layout.of(route), site.signals[route.from]
    signaller.prepare(route)
    if signal.standing_position then
      if it.positions[signal.standing_point] == steps.opposite(signal.standing_position) then
        skip("it turns " .. signal.standing_point .. " away from its own signal, so no train can come")
      end
      signaller.lay({ [signal.standing_point] = signal.standing_position })
    end
    signaller.lay_right(route)
    local running = train(spec)
    clock.wait(signal.behind and not layout.is_in_reach(signal.behind) and clock.LINE_SETTLES or 0)

    local journey = trains.journey(route)
    journey.within = clock.duration(tonumber(journey.within:sub(1, -2)) + signaller.setting_time(route))
    signaller.ask("set_route", route.name)
    for step, section in ipairs(it.sections) do
      expect(section, "occupied", journey)
      expect(route.from, "stop", clock.within(clock.REACTION))
      for _, point in ipairs(it.points) do
        if point.step >= step and read(section) == "occupied" and step < it.last then
          signaller.ask("throw", point.name, steps.opposite(point.position))
        end
      end
    end
    if it.last > 1 then
      expect(it.sections[it.last - 1], "clear", journey)
    end
    hold(route.from, "stop", "1s")
    check(read(running) ~= "wrecked", "the train is whole")
  end)

return true -- on some sites there is nothing to declare here, which is no error
