-- A level crossing whose board restarts, in each of its phases.
local plan = require("lib.crossing.plan")
local clock = require("lib.principles.clock")
local watch = require("lib.principles.watch")
local working = require("lib.crossing.working")

local SLACK = working.SLACK
local BOOTING = 10 -- seconds; a real board takes some

local function power_cycle(crossing)
  power("off", crossing.board)
  clock.wait(SLACK)
  power("on", crossing.board)
end

--- With the barrier not up, the red shows that the board runs again.
local function restart_under_red(crossing)
  power_cycle(crossing)
  expect(crossing.name .. ".lights", "red", clock.within(BOOTING))
  clock.wait(SLACK)
end

for _, phase in ipairs({ "open", "yellow", "red" }) do
  working.scenarios(" warns afresh after a restart while it is " .. phase, { "LC-10.while_" .. phase },
    function(crossing, name)
      watch.keeps(name, "open", function()
        working.phases[phase](crossing)
        power_cycle(crossing)
        request("start", crossing.board)
        watch.keeps(name .. ".lights", "off", function() working.keeps_calling(name, 1, false, 1) end)
      end)
      working.make_safe(crossing, 1)
    end)
end

working.scenarios(" stays down after a restart, until both reset and start", { "LC-10.while_closed" },
  function(crossing, name)
    plan.needs_safety(crossing, 3)
    for _, order in ipairs({ { "start", "reset" }, { "reset", "start" } }) do
      local function give(command)
        request(command, command == "start" and crossing.board or name)
      end
      working.make_safe(crossing, 3)
      watch.keeps(name, "closed", function()
        restart_under_red(crossing)
        give(order[1])
        working.keeps_calling(name, 1, false, 3)
      end)
      local given = mark()
      give(order[2])
      working.opens(crossing, clock.within(SLACK, given))
    end
  end)

working.scenarios(" takes activations after a restart, even before its start", { "LC-10.before_start" },
  function(crossing, name)
    working.make_safe(crossing, 5)
    watch.keeps(name, "closed", function()
      restart_under_red(crossing)
      working.activate(name, 2)
      request("start", crossing.board)
      working.is_told(name, 2, false)
      request("reset", name)
      working.keeps_calling(name, 2, true, 2)
      working.is_told(name, 1, false)
    end)
    working.opens(crossing, working.at(working.LONGEST_GAP, working.pulse(name, working.SILENCE)))
  end)

for _, phase in ipairs({ "lowering", "rising" }) do
  working.scenarios(" goes up under red after a restart while it is " .. phase, { "LC-10.while_" .. phase },
    function(crossing, name)
      local warning = crossing.yellow + crossing.red
      plan.needs_safety(crossing, crossing.barrier + warning + working.FORGETTING + 2)
      working.phases[phase](crossing)
      restart_under_red(crossing)
      watch.keeps(name .. ".lights", "red", function()
        expect(name, "open", clock.within(crossing.barrier + SLACK))
        watch.keeps(name, "open", function() clock.wait(warning + SLACK) end)
        local started = mark()
        request("start", crossing.board)
        working.closes(crossing, warning, started)
      end)
      working.activate(name)
      working.opens_on_reset(crossing)
    end)
end

return true -- on some sites there is nothing to declare here, which is no error
