-- Working a single line as its operators do, and judging it by lamps and blades alone.
local plan = require("lib.line.plan")
local steps = require("lib.steps")
local clock = require("lib.principles.clock")
local signaller = require("lib.principles.signaller")
local watch = require("lib.principles.watch")

local working = {}

local timing = site.timing

--- LN-12: from when a section of the line is empty until it counts as clear.
working.SETTLING = timing.clearance + 2 * timing.link_silence

--- The time that a board has to act on what its neighbour has seen.
working.HOP = 2 * clock.REACTION

--- The time that a question and its answer have, from one end of the line to the other and back.
---@param run Run
---@return number seconds
function working.exchange(run)
  return 2 * #run.boards * clock.REACTION
end

--- Declares a scenario that judges by the field alone, and claims clauses for one element.
---@param title string
---@param element string
---@param clauses string[]
---@param body fun()
function working.scenario(title, element, clauses, body)
  scenario(title, { tags = "field" }, function()
    for _, clause in ipairs(clauses) do
      covers(clause, { on = element })
    end
    body()
  end)
end

--- Skips the scenario unless vehicles can be put on these sections, and lifted off, unseen by others.
---@param ... string
function working.needs_access(...)
  for _, section in ipairs({ ... }) do
    if not plan.takes_vehicle_alone(section) then
      skip("a vehicle can be counted into " .. section .. " only through other sections")
    end
  end
end

--- Skips the scenario unless a block's board can tell a train that enters from a vehicle that appears.
---@param block Block
function working.needs_return(block)
  local route = block.route
  if #route.approach == 0 and site.sections[route.plan_sections[2]].board ~= route.board then
    skip(route.name .. " has one section of its own and no approach, so it awaits no return indication")
  end
end

--- The first block of a run. Skips the scenario if no route leads into it.
---@param run Run
---@return Block
function working.first_block(run)
  return run.blocks[1] or skip("no route leaves " .. run.origin .. " for the line")
end

working.is_clear = signaller.is_clear

--- A signal must stay clear while `body` runs.
---@param signal string
---@param body fun()
function working.stays_clear(signal, body)
  watch.during(signal .. " stays clear", function() return working.is_clear(signal) end, body)
end

--- RT-9: a block route with no approach section outlasts its direction, and holds up the other one.
---@param run Run
---@return number seconds
local function turning_time(run)
  for _, block in ipairs(run.opposite.blocks) do
    if not block.is_departure and #block.route.approach == 0 then
      return timing.approach_release
    end
  end
  return 0
end

--- The time in which a route gets the line's answer, its points and its aspect.
---@param run Run
---@param route Route
---@return number seconds
function working.setting_time(run, route)
  return 2 * working.exchange(run) + 2 * steps.longest_throw(route) + turning_time(run)
end

---@param route Route
---@return boolean
local function shows_clear(route)
  for point, position in pairs(route.plan_points) do
    if read(point) ~= position then
      return false
    end
  end
  return working.is_clear(route.from)
end

--- Sees a route's points go over and its signal clear.
---@param run Run
---@param route Route
---@param later? number Seconds for which something may hold it up.
function working.sees_clear(run, route, later)
  watch.comes_true(route.from .. " clears for " .. route.name, function() return shows_clear(route) end,
    working.setting_time(run, route) + (later or 0))
end

--- Asks for a route once, and sees its signal clear.
---@param run Run
---@param route Route
function working.set(run, route)
  request("set_route", route.name)
  working.sees_clear(run, route)
end

--- Asks for a route again and again, since it may be refused for so many seconds.
---@param run Run
---@param route Route
---@param seconds number
function working.set_within(run, route, seconds)
  local start = mark()
  while elapsed(start) < seconds and not shows_clear(route) do
    request("set_route", route.name)
    clock.wait(math.max(clock.REACTION, seconds / 20))
  end
  working.set(run, route)
end

--- Cancels a route that no train is near, and waits until it must be free.
---@param route Route
function working.cancel(route)
  request("cancel_route", route.name)
  watch.comes_true(route.from .. " goes back", function() return not working.is_clear(route.from) end,
    timing.reaction)
  clock.wait(clock.REACTION + (#route.approach == 0 and timing.approach_release or 0)) -- RT-9
end

--- None of a route's points may move while `body` runs, and its signal may not clear.
---@param route Route
---@param body fun()
function working.stays_unset(route, body)
  local was_clear, blades = working.is_clear(route.from), {} -- a block signal can be, for its block route
  for point in pairs(steps.claimed_points(route)) do
    blades[point] = read(point)
  end
  watch.during(route.name .. " moves no point, and does not clear " .. route.from, function()
    for point, position in pairs(blades) do
      if read(point) ~= position then
        return false
      end
    end
    return was_clear or not working.is_clear(route.from)
  end, body)
end

--- Asks for a route, and sees nothing come of it.
---@param run Run
---@param route Route
function working.is_denied(run, route)
  local questions = route.board == run.origin and 1 or 2 -- a siding's station may have to ask in turn
  working.stays_unset(route, function()
    request("set_route", route.name)
    clock.wait(questions * working.exchange(run) + turning_time(run))
  end)
end

--- Sets a station's departure, and sees it clear.
---@param run Run
function working.depart(run)
  working.set(run, working.first_block(run).route)
end

--- Sees that a station cannot send a train.
---@param run Run
function working.cannot_depart(run)
  working.is_denied(run, working.first_block(run).route)
end

--- LN-7: sees the block signals of both directions show what they must, with the line set for a run.
---@param run Run
---@param at_stop? Block The one whose signal must be at stop.
function working.sees_aspects(run, at_stop)
  local due = {}
  local function sees(signal, aspect, route)
    due[signal] = aspect
    expect(signal, aspect, clock.within(working.setting_time(run, route)))
  end
  for index = #run.blocks, 1, -1 do
    local block = run.blocks[index]
    if block == at_stop then
      sees(block.signal, "stop", block.route)
    elseif not block.is_departure or working.is_clear(block.signal) then
      local ahead = read(block.next_signal)
      sees(block.signal, (ahead == "caution" or ahead == "proceed") and "proceed" or "caution", block.route)
    end
  end
  for index = 2, #run.opposite.blocks do
    sees(run.opposite.blocks[index].signal, "dark", run.opposite.blocks[index].route)
  end
  for signal, aspect in pairs(due) do
    expect(signal, aspect)
  end
end

--- LN-7: every block signal of a line must be at stop while `body` runs.
---@param run Run
---@param body fun()
function working.has_no_direction(run, body)
  watch.during("every block signal of " .. run.name .. " is at stop", function()
    for index = 2, #run.boards - 1 do
      local board = site.boards[run.boards[index]]
      if read(board.forward_signal) ~= "stop" or read(board.backward_signal) ~= "stop" then
        return false
      end
    end
    return true
  end, body)
end

--- Leaves a station as the idle holder, with the block signals set its way.
---@param run Run
function working.turn(run)
  working.depart(run)
  working.cancel(run.blocks[1].route)
  working.sees_aspects(run)
end

--- Clears a block's signal, and sets no other departure for that.
---@param block Block
function working.open(block)
  if block.is_departure then
    working.depart(block.run)
  else
    working.turn(block.run)
  end
  working.sees_aspects(block.run)
end

--- Moves a vehicle past a block's clear signal and back, so that the board awaits a train that never arrives.
---@param block Block
function working.enter_and_back_out(block)
  local behind, entered = site.signals[block.signal].behind, block.route.plan_sections[1]
  working.needs_return(block)
  working.needs_access(entered, behind)
  if behind then
    occupy(behind)
  end
  occupy(entered)
  expect(block.signal, "stop", clock.within(timing.reaction))
  watch.keeps(block.signal, "stop", function()
    clock.wait(clock.REACTION)
    vacate(entered)
    clock.wait(clock.REACTION)
    if behind then
      vacate(behind)
    end
  end)
end

--- A departure that has dropped must be cancelled before it can be tried again. A block route need not.
---@param block Block
function working.take_back(block)
  if block.is_departure then
    working.cancel(block.route)
  end
end

--- A block's signal must not clear until just before so many seconds are up, even if it is asked to.
---@param block Block
---@param seconds number
---@param since? any The mark to count from, instead of now.
function working.stays_shut(block, seconds, since)
  watch.keeps(block.signal, "stop", function()
    clock.wait_until(since or mark(), seconds - clock.REACTION)
  end)
  if block.is_departure then
    working.cannot_depart(block.run)
  end
end

--- A block's signal must clear once so many seconds are up: by itself, or at a station when it is asked to.
---@param block Block
---@param seconds number
---@param since? any The mark to count from, instead of now.
function working.reopens(block, seconds, since)
  local left = math.max(0, seconds - (since and elapsed(since) or 0))
  if block.is_departure then
    clock.wait(left + working.exchange(block.run))
    request("set_route", block.route.name)
  end
  working.sees_clear(block.run, block.route, left)
end

--- Switches a board off for long enough that its neighbours miss it, and on again.
---@param board string
---@return any mark The moment at which it got its power back.
function working.power_cycle(board)
  power("off", board)
  clock.wait(timing.link_silence + working.HOP)
  local switched_on = mark()
  power("on", board)
  return switched_on
end

--- Resets a board's axle counters after a restart, as far as their track is empty.
---@param board string
function working.reset_counters(board)
  for _, section in ipairs(site.sections) do
    if section.board == board and section.detection == "axle_counter" and read(section.name) == "clear" then
      request("reset", section.name)
    end
  end
end

--- Restarts a board as an operator would, and waits until its empty track counts as clear.
---@param run Run
---@param board string
function working.restart(run, board)
  working.power_cycle(board)
  working.reset_counters(board)
  request("start", board)
  clock.wait(working.SETTLING + working.exchange(run))
end

--- Holds up all telegrams of a channel by a part of the silence, which is too little for them to be late.
---@param channel string
---@param part number
---@return number seconds
function working.slow_down(channel, part)
  if timing.link_silence < 0.8 then
    skip("with so short a link_silence, no telegram can be held up while a command is given")
  end
  inject(channel, "delay", { by = steps.duration(part * timing.link_silence) })
  return part * timing.link_silence
end

return working
