-- The commands of the traffic: routes for its trains, and anything else at any moment.
local caution = require("traffic_caution")
local chance = require("traffic_chance")
local fleet = require("traffic_fleet")
local plan = require("traffic_plan")
local steps = require("steps")
local tally = require("traffic_tally")

local signaller = {}

local send = tally.request
local POSITIONS = { "normal", "reverse" }
local STUCK = 12 -- seconds at a signal that a route does not clear

---@param course Course?
local function set_route(course)
  if course and caution.may_set(course) then
    send("set_route", course.name)
  end
end

---@param course Course?
---@return boolean is_accepted
function signaller.cancel(course)
  return course ~= nil and caution.may_cancel(course) and send("cancel_route", course.name)
end

--- Asks for a train's next route, or for the one after it, so that the train can keep its speed.
---@param run Run
function signaller.serve(run)
  local signal = run.way.signal
  local courses = plan.courses_from[signal] or {}
  local set, status = plan.set_from(signal)

  if run.wish == nil or run.still_since and chance.happens(0.1) then
    run.wish = chance.one_of(courses)
  end
  if set == nil or set.route.kind == "block" and set ~= run.wish then
    set_route(run.wish and run.wish.route.kind ~= "block" and run.wish or nil)
  elseif status == "locked" and run.still_since and elapsed(run.still_since) > STUCK
    and read(signal) == "stop" and set.route.kind ~= "block" then
    signaller.cancel(set) -- RT-11
  elseif chance.happens(0.1) and not plan.set_from(set.route.to) then
    set_route(chance.one_of(plan.courses_from[set.route.to] or {}))
  end
end

--- Mostly a section where something is going on, since that is where a target can go wrong.
---@return string
local function draw_section()
  local run = chance.one_of(caution.runs)
  local near = {}
  if run and chance.happens(0.75) then
    local set = plan.set_from(run.way.signal)
    for _, sections in ipairs({ run.way.under, run.way.ahead, set and set.path }) do
      for section in pairs(sections) do
        near[#near + 1] = section
      end
    end
  end
  return chance.one_of(near) or chance.one_of(site.sections).name
end

---@return Course?
local function draw_course()
  return chance.one_of(plan.courses_over[draw_section()])
end

---@return string?
local function draw_point()
  local points = plan.points_in[draw_section()]
  if #points == 0 then
    points = plan.points_in[draw_section()]
  end
  return chance.one_of(points) or #site.points > 0 and chance.one_of(site.points).name or nil
end

local function set_any_route()
  set_route(draw_course())
end

local function cancel_any_route()
  local course = chance.one_that(plan.courses_over[draw_section()], function(each)
    return read(each.name) ~= "idle" or chance.happens(0.05)
  end)
  if course and chance.happens(0.2) and caution.may_cancel_in_emergency(course) then
    send("cancel_route", course.name, "emergency")
  else
    signaller.cancel(course)
  end
end

local function throw_any_point()
  local point = draw_point()
  if point and caution.may_throw(point) then
    local may_override = caution.is_empty(site.points[point].section) and chance.happens(0.3)
    local authority = may_override and "emergency" or chance.happens(0.2) and "local" or nil
    send("throw", point, chance.one_of(POSITIONS), authority)
  end
end

local function change_control()
  local point = draw_point()
  if point then
    send("control", point, chance.one_of({ "local", "local", "out_of_service", "central" }))
  end
end

local function use_key()
  local lock = chance.one_of(site.locks)
  if lock and read(lock.name) == "open" then
    return_key(lock.name)
  elseif lock and send("release_lock", lock.name) then
    wait("100ms")
    if read(lock.name) == "released" and chance.happens(0.7) then
      take_key(lock.name)
    end
  end
end

--- SE-5: under a train too, so long as the count is sound.
local function reset_section()
  local section = draw_section()
  if caution.is_empty(section) then
    send("reset", section, chance.happens(0.3) and "emergency" or nil)
  elseif read(section .. ".status") == "occupied" and read(section) == "occupied" then
    send("reset", section)
  end
end

local function reset_anything_else()
  local element = chance.one_of(chance.one_of({ site.points, site.signals, site.locks, site.crossings }))
  if element and (not site.crossings[element.name] or caution.may_reset_crossing(element.name)) then
    send("reset", element.name)
  end
end

local function reset_line_point()
  local board = chance.one_of(site.boards)
  if board.line and caution.has_no_train(plan.line_sections) then
    send("reset", board.name, chance.happens(0.5) and "emergency" or nil)
  end
end

--- Takes the vehicle that was put on by hand off again.
function signaller.clear_track()
  if caution.vehicle then
    vacate(caution.vehicle)
    caution.vehicle = nil
  end
end

local function obstruct()
  local section = draw_section()
  if caution.vehicle then
    signaller.clear_track()
  elseif caution.may_occupy(section) then
    occupy(section)
    caution.vehicle = section
    wait("300ms") -- for the signals to drop, before anything else goes by them
  end
end

--- Tries to move each point among these sections, and to set a route over one of them.
---@param sections Set
function signaller.contest(sections)
  local names = {}
  for section in pairs(sections) do
    names[#names + 1] = section
    for _, point in ipairs(plan.points_in[section]) do
      if chance.happens(0.7) and caution.may_throw(point) then
        send("throw", point, steps.opposite(read(point)))
        fleet.look()
      end
    end
  end
  set_route(chance.one_that(plan.courses_over[chance.one_of(names)] or {}, function(each)
    return read(each.name) == "idle"
  end))
  fleet.look()
end

local function contest_way_of_train()
  local run = chance.one_that(caution.runs, function(each) return each.way.speed > 0 end)
  if run then
    signaller.contest(run.way.bound_for)
  end
end

local function contest_track_under_train()
  local run = chance.one_that(caution.runs, function(each) return plan.has_points(each.way.under) end)
  if run then
    signaller.contest(run.way.under)
  end
end

local whims = {}
for _, weighted in ipairs({
  { 5, set_any_route }, { 2, cancel_any_route }, { 5, throw_any_point }, { 5, contest_way_of_train },
  { 1, change_control }, { 1, use_key }, { 1, reset_section }, { 1, reset_anything_else },
  { 1, reset_line_point }, { 1, obstruct }, { 3, contest_track_under_train },
}) do
  for _ = 1, weighted[1] do
    whims[#whims + 1] = weighted[2]
  end
end

--- Does one thing at random.
function signaller.meddle()
  chance.one_of(whims)()
end

return signaller
