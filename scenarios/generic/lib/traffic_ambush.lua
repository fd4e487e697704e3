-- Attempts to take a route away from a train that is in it or about to be (RT-4, RT-5, RT-8).
local caution = require("traffic_caution")
local chance = require("traffic_chance")
local fleet = require("traffic_fleet")
local mishaps = require("traffic_faults")
local plan = require("traffic_plan")
local signaller = require("traffic_signaller")
local steps = require("steps")
local tally = require("traffic_tally")

local ambush = {}

local LONGEST_WAIT = 30 -- seconds, for a train to come near

---@param seconds number
local function pause(seconds)
  wait(steps.duration(math.max(0.005, seconds)))
  fleet.look()
end

--- Metres that the train can run on before it is too late to stop at its signal.
---@param run Run
---@return number
local function spare_distance(run)
  return run.way.distance - (run.way.speed / 3.6) ^ 2 / (2 * run.braking)
end

--- Lets the train reach a place at random: from twice its braking distance up to the signal itself.
---@param run Run
local function lie_in_wait(run)
  local seen = run.way
  local place = (seen.distance - spare_distance(run)) * chance.between(0, chance.one_of({ 1, 1, 2 }))
  local seconds = (seen.distance - place) / (seen.speed / 3.6)
  if seconds > 0 and seconds < LONGEST_WAIT then
    pause(seconds)
  end
end

--- The route that the train is in, or one that is set for it.
---@param run Run
---@return Course?
local function draw_route(run)
  local ahead, status = plan.set_from(run.way.signal)
  if ahead and status == "locked" and chance.happens(0.7) then
    lie_in_wait(run)
    return ahead
  end
  return chance.one_that(plan.courses, function(each)
    return plan.meet(run.way.bound_for, each.path) and read(each.name) ~= "idle"
  end)
end

---@param run Run
---@param course Course
local function note_cancellation(run, course)
  if plan.meet(run.way.under, course.path) then
    tally.add("cancels", "under")
  elseif run.way.signal == course.route.from and spare_distance(run) < 0 then
    tally.add("cancels", "late")
  end
end

--- At once, and again after times in which a wrong timer may have run out.
---@param run Run
---@param course Course
---@param between fun()? Is called before each further try.
local function besiege(run, course, between)
  signaller.contest(course.path)
  for _ = 1, math.random(0, 4) do
    if run.way.speed == 0 or way(run.train) == nil then
      return
    end
    pause(chance.spread(0.02, 15))
    if between then
      between()
    end
    signaller.contest(course.path)
  end
end

---@param run Run
---@param course Course
local function cancel_and_contest(run, course)
  if not signaller.cancel(course) then
    return
  end
  note_cancellation(run, course)
  fleet.look()
  besiege(run, course, function()
    if chance.happens(0.5) and signaller.cancel(course) then
      tally.add("cancels", "again")
      fleet.look()
    end
  end)
end

--- A section ahead that is occupied and clears again has not been passed by the train.
---@param run Run
---@param course Course
---@param supply Supply
local function flicker_and_contest(run, course, supply)
  local section = chance.one_that(course.route.plan_sections, function(each)
    return not run.way.under[each] and plan.has_points({ [each] = true })
  end)
  if section and mishaps.flicker(supply, section) then
    fleet.look()
    besiege(run, course)
  end
end

---@param share number How likely it is for each train that moves.
---@param supply Supply? Given only while there is no fault.
function ambush.try(share, supply)
  local run = chance.one_that(caution.runs, function(each)
    return each.way.speed > 0 and chance.happens(share)
  end)
  local course = run and draw_route(run)
  if course and supply and chance.happens(0.3) then
    flicker_and_contest(run, course, supply)
  elseif course then
    cancel_and_contest(run, course)
  end
end

return ambush
