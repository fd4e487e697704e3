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

local LONGEST_WAIT = 10 -- seconds, for a train to come near; the other trains wait too

---@param seconds number
local function pause(seconds)
  wait(steps.duration(math.max(0.005, seconds)))
  fleet.look()
end

---@param run Run
---@return number metres
local function braking_distance(run)
  return (run.way.speed / 3.6) ^ 2 / (2 * run.braking)
end

--- Lets the train come so near to its signal. If that takes too long, it is kept for later.
---@param run Run
---@param share number Of its braking distance.
---@return boolean is_near
local function lie_in_wait(run, share)
  local seconds = (run.way.distance - share * braking_distance(run)) / (run.way.speed / 3.6)
  run.is_stalked = seconds > LONGEST_WAIT
  if seconds > 0 and not run.is_stalked then
    pause(seconds)
  end
  return not run.is_stalked
end

--- The route that the train is in, or the one that is set for it.
---@param run Run
---@param share number Of its braking distance: how near to come to a route that is set for it.
---@return Course?
local function draw_route(run, share)
  local ahead, status = plan.set_from(run.way.signal)
  if ahead and status == "locked" and (run.is_stalked or chance.happens(0.7)) then
    return lie_in_wait(run, share) and ahead or nil
  end
  run.is_stalked = false
  return chance.one_that(plan.courses, function(each)
    return plan.meet(run.way.bound_for, each.path) and read(each.name) ~= "idle"
  end)
end

---@param run Run
---@param course Course
local function note_cancellation(run, course)
  if plan.meet(run.way.under, course.path) then
    tally.add("cancels", "under")
  elseif run.way.signal == course.route.from and run.way.distance < braking_distance(run) then
    tally.add("cancels", "late")
  end
end

--- At once, and again after times in which a wrong timer may have run out.
---@param run Run
---@param course Course
---@param tries integer
---@param between fun()? Is called before each further try.
local function besiege(run, course, tries, between)
  signaller.contest(course.path)
  for _ = 1, tries do
    if run.way.speed == 0 or way(run.train) == nil then
      return
    end
    pause(chance.happens(0.3) and chance.spread(0.02, 2) or chance.between(1, 5))
    if between then
      between()
    end
    signaller.contest(course.path)
  end
end

---@param run Run
---@param course Course?
local function cancel_and_contest(run, course)
  if course == nil or not signaller.cancel(course) then
    return
  end
  note_cancellation(run, course)
  fleet.look()
  besiege(run, course, math.random(0, 8), function()
    if chance.happens(0.5) and signaller.cancel(course) then
      tally.add("cancels", "again")
      fleet.look()
    end
  end)
end

--- One with points; mostly the nearest, since sections are released in turn.
---@param run Run
---@param course Course
---@return string?
local function draw_section_ahead(run, course)
  for _, section in ipairs(course.route.plan_sections) do
    if #plan.points_in[section] > 0 and not run.way.under[section] and chance.happens(0.85) then
      return section
    end
  end
end

--- A section ahead that is occupied and clears again has not been passed by the train.
---@param run Run
---@param course Course?
---@param supply Supply
local function flicker_and_contest(run, course, supply)
  local section = course and draw_section_ahead(run, course)
  if section and mishaps.flicker(supply, section) then
    fleet.look()
    besiege(run, course, 10)
  else
    cancel_and_contest(run, course)
  end
end

---@param share number How likely it is for each train that moves.
---@param supply Supply? Given only while there is no fault.
function ambush.try(share, supply)
  local run = chance.one_that(caution.runs, function(each)
    return each.way.speed > 0 and (each.is_stalked or chance.happens(share))
  end)
  if run and supply and next(supply.flickers) and chance.happens(0.5) then
    -- As early as the train cannot stop, to leave the target the most time to free the section.
    flicker_and_contest(run, draw_route(run, chance.between(0.85, 1)), supply)
  elseif run then
    cancel_and_contest(run, draw_route(run, chance.between(0, chance.one_of({ 1, 1, 2 }))))
  end
end

return ambush
