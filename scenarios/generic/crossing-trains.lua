-- A level crossing with no fault: its warning, the trains that call it, and those that pass.
local plan = require("lib.crossing.plan")
local running = require("lib.crossing.running")
local clock = require("lib.principles.clock")
local watch = require("lib.principles.watch")
local working = require("lib.crossing.working")

local SLACK = working.SLACK

working.scenarios(" warns for its times, and lets a train pass only once it is down",
  { "LC-1.warning", "LC-2.safe", "LC-5.safe_only_down" }, function(crossing, name)
    local lights, warning = name .. ".lights", crossing.yellow + crossing.red
    watch.keeps(lights, "off", function()
      working.is_told(name, 1, false) -- A question activates nothing.
      clock.wait(2 * SLACK)
    end)
    local called = working.activate(name)
    expect(lights, "yellow", clock.within(SLACK, called))
    working.activate(name) -- A repeated call does not begin the warning again.
    expect(lights, "red", working.at(crossing.yellow, called))
    watch.keeps(lights, "red", function()
      working.keeps_calling(name, 1, false, warning - SLACK - elapsed(called))
      expect(name, "closing", working.at(warning, called))
      clock.wait_until(called, warning + crossing.barrier - SLACK)
      if crossing.barrier > 2 * SLACK then
        working.is_told(name, 1, false)
      end
      expect(name, "closed", clock.within(crossing.barrier + SLACK))
      clock.wait(SLACK)
      plan.needs_safety(crossing, 1)
      working.is_told(name, 1, true)
    end)
  end)

working.scenarios(" lets only those trains pass that have activated it, and four at most",
  { "LC-3.own_activation", "LC-4.four_trains" }, function(crossing, name)
    working.make_safe(crossing, 1)
    for number = 2, 5 do
      working.is_told(name, number, false)
      radio("activate", name, { train = number })
    end
    for number = 1, 5 do
      working.is_told(name, number, number < 5)
    end
  end)

working.scenarios(" is opened by no timer, and stops trains once it is overdue",
  { "LC-4.no_timer", "LC-7.overdue", "LC-9.no_failure" }, function(crossing, name)
    local called = mark()
    working.make_safe(crossing, working.FORGETTING + 1)
    working.stays_closed(name, function()
      clock.wait(working.FORGETTING + SLACK)
      request("reset", name) -- With no failure, it does not forget the train.
      clock.wait_until(called, crossing.closure - SLACK)
      working.is_told(name, 1, true)
      clock.wait_until(called, crossing.closure + SLACK)
      working.is_told(name, 1, false)
      clock.wait(30)
    end)
    working.opens_on_reset(crossing)
  end)

for index = 1, 2 do
  for _, crossing in ipairs(site.crossings) do
    local name, side = crossing.name, crossing.sides[index]
    scenario(("%s closes and opens for a train from side %d, at %s"):format(name, index, side.joint),
      { tags = "field" }, function()
        covers(index == 1 and "LC-4.from_one_side" or "LC-4.from_other_side", { on = name })
        local passing, seconds = running.start(crossing, side, true)
        expect(name .. ".sensor", 1, clock.within(seconds))
        local freed
        working.stays_closed(name, function() freed = running.clears_sensor(crossing, passing) end)
        local window = working.at(working.LONGEST_GAP, freed)
        window.within = clock.within(working.SILENCE + SLACK).within -- LC-12
        working.opens(crossing, window)
      end)
  end
end

working.scenarios(" stays closed for a second train", { "LC-4.second_train" }, function(crossing, name)
  local side = running.longer_side(crossing)
  local first, seconds = running.start(crossing, side, true)
  expect(name .. ".sensor", 1, clock.within(seconds))
  working.stays_closed(name, function()
    radio("activate", name)
    running.clears_sensor(crossing, first)
    working.keeps_calling(name, 1, true, working.LONGEST_GAP + working.SILENCE + 1)
    clock.wait(working.FORGETTING + 1) -- Nor does it open when that train falls silent.
  end)
end)

working.scenarios(" stays closed while a train stands on it", { "LC-4.train_stops" }, function(crossing, name)
  plan.needs_safety(crossing, 60)
  local side = running.longer_side(crossing)
  local stopping, seconds = running.start(crossing, side, true)
  expect(name, "closed", clock.within(seconds))
  working.stays_closed(name, function()
    stopping:set_speed(20) -- So it can stop within 4 m.
    expect(name .. ".sensor", 1, clock.within(seconds + side.distance / 5))
    stopping:set_speed(0)
    expect(stopping, "standing", clock.within(10))
    if read(name .. ".sensor") == 0 then
      skip("the sensor of " .. name .. " is too short for a train to stop on")
    end
    clock.wait(2 * working.FORGETTING)
    request("reset", name)
    clock.wait(working.FORGETTING)
    stopping:set_speed(20)
    running.clears_sensor(crossing, stopping)
  end)
  working.opens(crossing, clock.within(working.LONGEST_GAP + SLACK))
end)

working.scenarios(" is not passed by a train with no radio", { "LC-3.no_call" }, function(crossing, name)
  watch.during(name .. " stays open, and the train keeps off it", function()
    return read(name .. ".lights") == "off" and read(name .. ".sensor") == 0
  end, function()
    local mute, seconds = running.start(crossing, running.longer_side(crossing), false)
    clock.wait(seconds)
    expect(mute, "standing")
  end)
end)

return true -- on some sites there is nothing to declare here, which is no error
