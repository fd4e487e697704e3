-- Working a level crossing, and judging it by its lights, its barrier and what it tells trains.
local plan = require("lib.crossing.plan")
local steps = require("lib.steps")
local clock = require("lib.principles.clock")
local watch = require("lib.principles.watch")

local working = {}

--- The times of the rules, in seconds.
working.SHORTEST_PASSAGE, working.LONGEST_GAP = 0.1, 0.5 -- LC-8
working.FORGETTING = 5 -- LC-9
working.SILENCE = 1.5 -- LC-12

--- How far the field may be from a moment of the rules. The barrier's motor takes its part of that.
working.SLACK = clock.REACTION

local SLACK = working.SLACK

--- Declares a scenario for every crossing, which judges by the field alone and claims clauses for it.
---@param title string What follows the crossing's name.
---@param clauses string[]
---@param test fun(crossing: railbench.Crossing, name: string)
function working.scenarios(title, clauses, test)
  for _, crossing in ipairs(site.crossings) do
    scenario(crossing.name .. title, { tags = "field" }, function()
      for _, clause in ipairs(clauses) do
        covers(clause, { on = crossing.name })
      end
      test(crossing, crossing.name)
    end)
  end
end

--- The window round a moment.
---@param seconds number
---@param since any A mark.
---@return table window
function working.at(seconds, since)
  local window = clock.within(seconds + SLACK, since)
  window.after = seconds > SLACK and steps.duration(seconds - SLACK) or nil
  return window
end

--- Calls as a train, and checks whether it gets leave to pass.
---@param name string
---@param number integer The train's.
---@param may_pass boolean
function working.is_told(name, number, may_pass)
  local _, is_let_pass = radio("status", name, { train = number })
  check(is_let_pass == may_pass, ("train %d %s pass"):format(number, may_pass and "may" or "may not"))
end

--- Activates a crossing that is not safe.
---@param name string
---@param number? integer The train's; 1 if left out.
---@return any mark
function working.activate(name, number)
  local called = mark()
  local _, may_pass = radio("activate", name, { train = number or 1 })
  check(not may_pass, "the train may not pass yet")
  return called
end

--- Lets time pass while a train calls every second, and checks each answer.
---@param name string
---@param number integer
---@param may_pass boolean
---@param seconds number
function working.keeps_calling(name, number, may_pass, seconds)
  local start = mark()
  repeat
    working.is_told(name, number, may_pass)
    clock.wait(math.min(1, seconds - elapsed(start)))
  until elapsed(start) > seconds - 0.001
end

--- Sees the barrier begin to lower at a moment, and come down.
---@param crossing railbench.Crossing
---@param seconds number
---@param since any A mark.
function working.closes(crossing, seconds, since)
  expect(crossing.name, "closing", working.at(seconds, since))
  expect(crossing.name .. ".lights", "red")
  expect(crossing.name, "closed", clock.within(crossing.barrier + SLACK))
  clock.wait(SLACK)
end

--- Activates a crossing as train 1, and waits until that may pass.
---@param crossing railbench.Crossing
---@param seconds number For how long the test needs it to stay safe.
function working.make_safe(crossing, seconds)
  plan.needs_safety(crossing, seconds)
  working.closes(crossing, crossing.yellow + crossing.red, working.activate(crossing.name))
  working.is_told(crossing.name, 1, true)
end

--- The barrier must stay down under red while `body` runs.
---@param name string
---@param body fun()
function working.stays_closed(name, body)
  watch.during(name .. " stays closed under red", function()
    return read(name) == "closed" and read(name .. ".lights") == "red"
  end, body)
end

--- Sees the barrier rise under red, and the lights go out once it is up.
---@param crossing railbench.Crossing
---@param window table In which it must begin to.
function working.opens(crossing, window)
  local name = crossing.name
  watch.during(name .. " shows red until it is up", function()
    return read(name) == "open" or read(name .. ".lights") == "red"
  end, function()
    expect(name, "opening", window)
    expect(name, "open", clock.within(crossing.barrier + SLACK))
  end)
  expect(name .. ".lights", "off", clock.within(SLACK))
end

--- Waits until no train has been heard for so long that a reset forgets it, resets, and sees it open.
---@param crossing railbench.Crossing
function working.opens_on_reset(crossing)
  working.stays_closed(crossing.name, function() clock.wait(working.FORGETTING + SLACK) end)
  local reset = mark()
  request("reset", crossing.name)
  working.opens(crossing, clock.within(SLACK, reset))
end

--- Makes the sensor see something.
---@param name string
---@param seconds number
---@return any mark The moment at which it ceases to.
function working.pulse(name, seconds)
  inject(name, "phantom_train", { length = steps.duration(seconds) })
  clock.wait(seconds)
  return mark()
end

--- The phases of a crossing, and how to bring it into the middle of each with train 1.
---@type table<string, fun(crossing: railbench.Crossing)>
working.phases = {
  open = function() end,
  yellow = function(crossing)
    clock.wait_until(working.activate(crossing.name), crossing.yellow / 2)
  end,
  red = function(crossing)
    clock.wait_until(working.activate(crossing.name), crossing.yellow + crossing.red / 2)
  end,
  lowering = function(crossing)
    plan.needs_travel(crossing)
    local called = working.activate(crossing.name)
    expect(crossing.name, "closing", working.at(crossing.yellow + crossing.red, called))
    clock.wait(crossing.barrier / 2)
  end,
  closed = function(crossing)
    working.make_safe(crossing, 0)
  end,
  rising = function(crossing)
    plan.needs_travel(crossing)
    working.make_safe(crossing, 3)
    working.pulse(crossing.name, working.SILENCE)
    expect(crossing.name, "opening", clock.within(working.LONGEST_GAP + SLACK))
    clock.wait(crossing.barrier / 2)
  end,
}

return working
