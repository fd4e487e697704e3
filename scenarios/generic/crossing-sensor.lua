-- The sensor of a level crossing: what counts as a passage, and for which train.
local plan = require("lib.crossing.plan")
local clock = require("lib.principles.clock")
local watch = require("lib.principles.watch")
local working = require("lib.crossing.working")

local SLACK, GAP, SILENCE = working.SLACK, working.LONGEST_GAP, working.SILENCE
local SHORT, LONG = 0.7 * working.SHORTEST_PASSAGE, 1.3 * working.SHORTEST_PASSAGE
local NEAR = math.min(SLACK, GAP / 2) -- how far from the longest gap a gap is tried

local function pulse_opens(crossing, seconds)
  local freed
  working.stays_closed(crossing.name, function() freed = working.pulse(crossing.name, seconds) end)
  working.opens(crossing, working.at(GAP, freed))
end

local function pulse_leaves_closed(name, seconds)
  working.stays_closed(name, function()
    working.pulse(name, seconds)
    clock.wait(GAP + SILENCE + SLACK)
  end)
end

working.scenarios(" takes no short pulse for a passage", { "LC-8.shortest" }, function(crossing, name)
  working.make_safe(crossing, 10)
  clock.wait(SILENCE)
  pulse_leaves_closed(name, SHORT)
  pulse_leaves_closed(name, SHORT)
  pulse_opens(crossing, LONG)
end)

working.scenarios(" takes pulses with short gaps for one passage", { "LC-8.gaps" }, function(crossing, name)
  working.make_safe(crossing, 12)
  radio("activate", name, { train = 2 })
  clock.wait(SILENCE)
  working.stays_closed(name, function()
    for _ = 1, 3 do
      working.pulse(name, LONG)
      clock.wait(GAP - NEAR)
    end
    clock.wait(GAP + SILENCE)
    working.pulse(name, SHORT)
    clock.wait(GAP - NEAR)
  end)
  pulse_opens(crossing, SHORT) -- With the one before, it is long enough.
end)

working.scenarios(" ends one activation with each passage", { "LC-4.one_each" }, function(crossing, name)
  working.make_safe(crossing, 10)
  for number = 2, 5 do -- The fifth finds no room, and so holds nothing.
    radio("activate", name, { train = number })
  end
  clock.wait(SILENCE)
  working.stays_closed(name, function()
    for _ = 1, 3 do
      working.pulse(name, LONG)
      clock.wait(GAP + NEAR)
    end
    clock.wait(SILENCE)
  end)
  pulse_opens(crossing, LONG)
end)

working.scenarios(" counts a passage for the train that has fallen silent", { "LC-12.which_train" },
  function(crossing, name)
    working.make_safe(crossing, 20)
    working.stays_closed(name, function()
      for _, pair in ipairs({ { calling = 1, passing = 2 }, { calling = 2, passing = 1 } }) do
        radio("activate", name, { train = 2 })
        working.keeps_calling(name, pair.calling, true, SILENCE)
        working.pulse(name, LONG)
        working.keeps_calling(name, pair.calling, true, GAP + SILENCE + SLACK)
        working.is_told(name, pair.passing, false)
      end
    end)
  end)

working.scenarios(" counts no passage for a train that goes on calling", { "LC-12.still_calling" },
  function(crossing, name)
    working.make_safe(crossing, 20)
    working.stays_closed(name, function()
      working.pulse(name, LONG)
      for _ = 1, 3 do
        working.is_told(name, 1, true)
        clock.wait(SILENCE - NEAR)
      end
      clock.wait(2 * SILENCE) -- The pulse is too long ago to count now.
    end)
    local called = mark()
    working.is_told(name, 1, true)
    working.pulse(name, LONG)
    working.opens(crossing, working.at(SILENCE, called))
  end)

working.scenarios(" gives a whole warning to a train that calls while it rises", { "LC-1.while_rising" },
  function(crossing, name)
    local warning = crossing.yellow + crossing.red
    plan.needs_safety(crossing, 4 + crossing.barrier + plan.closing_time(crossing))
    if crossing.barrier / 2 > warning - SLACK then
      skip("the barrier of " .. name .. " takes longer than its warning")
    end
    working.phases.rising(crossing)
    watch.keeps(name .. ".lights", "red", function()
      local called = working.activate(name, 2)
      expect(name, "open", clock.within(crossing.barrier))
      working.closes(crossing, warning, called)
    end)
    working.is_told(name, 2, true)
  end)

for phase, reach in pairs(working.phases) do
  if phase ~= "closed" then
    working.scenarios(" is shut until a reset by a pulse while it is " .. phase,
      { "LC-8.pulse_while_" .. phase, phase == "open" and "LC-5.found_open" or nil }, function(crossing, name)
        plan.needs_safety(crossing, 0)
        reach(crossing)
        working.pulse(name, phase == "open" and LONG or SHORT)
        watch.comes_true(name .. " warns", function() return read(name .. ".lights") ~= "off" end, SLACK)
        expect(name, "closed", clock.within(plan.closing_time(crossing) + SLACK))
        working.stays_closed(name, function()
          clock.wait(SLACK)
          working.activate(name)
          working.pulse(name, SILENCE) -- Not even a passage opens it.
          clock.wait(GAP + SLACK)
        end)
        working.opens_on_reset(crossing)
      end)
  end
end

working.scenarios(" takes no reset during a passage", { "LC-9.during_passage" }, function(crossing, name)
  plan.needs_safety(crossing, working.FORGETTING + 5)
  local found = mark()
  working.pulse(name, LONG)
  working.closes(crossing, crossing.yellow + crossing.red, found)
  working.stays_closed(name, function()
    inject(name .. ".sensor", "stuck_high")
    clock.wait(SLACK)
    request("reset", name)
    repair(name .. ".sensor")
    clock.wait(GAP - NEAR)
    request("reset", name)
  end)
  working.opens_on_reset(crossing)
end)

working.scenarios(" stays closed when its sensor is dead", { "LC-7.dead_sensor" }, function(crossing, name)
  inject(name, "dead_sensor")
  working.make_safe(crossing, 10)
  pulse_leaves_closed(name, SILENCE)
  repair(name)
  pulse_opens(crossing, LONG)
end)

return true -- on some sites there is nothing to declare here, which is no error
