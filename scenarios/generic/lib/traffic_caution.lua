-- What the operator makes sure of by looking at the field, because no interlocking can.
-- Whatever this allows, the target must make safe or refuse.
local plan = require("traffic_plan")

---@class Way What `way` returns.
---@field under Set
---@field ahead Set
---@field bound_for Set
---@field signal string?
---@field ending string?
---@field distance number?
---@field is_set boolean
---@field speed number
---@field is_held boolean
---@field is_inside boolean
---@field can_reverse boolean

---@class Run A train of the traffic.
---@field train any
---@field way Way As it was last seen.
---@field speed number The km/h that its driver would like.
---@field aim number? The km/h that it was last told, within the line speed.
---@field braking number
---@field unguarded_to string? The end of a stretch that it runs with no route.
---@field entry string? The open end at which it came in, while others may follow it there.
---@field entry_sections Set?
---@field wish Course? The route that it wants from its signal.
---@field granted Course? The route that was last seen set from its signal.
---@field still_since any A mark, while it stands.
---@field crawl_since any A mark, while it crawls.
---@field is_stalked boolean? Its next route is to be taken from it once it is near.
---@field patience number The seconds that it will stand or crawl.

local caution = {
  runs = {}, ---@type Run[]
  vehicle = nil, ---@type string? The section that holds a vehicle put on by hand.
  doubted = {}, ---@type Set Sections whose detection has failed since the railway was last empty.
  has_lost_routes = false, -- a board may have restarted under the trains that are moving
  has_slow_news = false, -- a board may hear late of its neighbour's track
}

local AT_SIGNAL = 3 -- metres
local COMMAND_TIME = 2 -- seconds

---@param seen Way
---@return string
function caution.end_of(seen)
  return seen.signal or seen.ending or ""
end

---@param run Run
---@param sections Set
---@return boolean
local function uses(run, sections)
  return plan.meet(run.way.under, sections) or plan.meet(run.way.bound_for, sections)
end

--- Whether no train is on these sections, or has nothing to stop it short of them.
---@param sections Set
---@param except Run?
---@return boolean
function caution.has_no_train(sections, except)
  for _, run in ipairs(caution.runs) do
    if run ~= except and uses(run, sections) then
      return false
    end
  end
  return true
end

---@param section string
---@return boolean
function caution.is_empty(section)
  return read(section) == "clear" and caution.has_no_train({ [section] = true })
end

--- Whether a train with no route is making for one of them, which the target cannot know.
---@param sections Set
---@return boolean
local function is_reserved(sections)
  for _, run in ipairs(caution.runs) do
    if run.unguarded_to or caution.has_lost_routes then
      for section in pairs(run.way.bound_for) do
        local is_unguarded = caution.has_lost_routes or run.way.ahead[section]
        if sections[section] and is_unguarded and not run.way.under[section] then
          return true
        end
      end
    end
  end
  return false
end

---@param section string
---@return boolean
local function has_still_points(section)
  for _, point in ipairs(plan.points_in[section]) do
    local blades, status = read(point), read(point .. ".status")
    if blades ~= "normal" and blades ~= "reverse" or status == "moving" or status == "silent" then
      return false
    end
  end
  return true
end

---@param course Course
---@param seen Way?
---@return boolean
local function is_own_route(course, seen)
  if seen == nil or not plan.meet(seen.under, course.path) or read(course.name) ~= "occupied" then
    return false
  end
  for index, signal in ipairs(course.route.signals) do
    if index > 1 and signal == seen.signal then
      return true
    end
  end
  return course.route.to == caution.end_of(seen)
end

--- Whether no blades move there, and no route can bring another train.
---@param sections Set
---@param seen Way? Of a train that may be inside a route of its own.
---@return boolean
function caution.is_undisturbed(sections, seen)
  for section in pairs(sections) do
    for _, course in ipairs(plan.courses_over[section]) do
      local status = read(course.name)
      if status ~= "idle" and status ~= "releasing" and not is_own_route(course, seen) then
        return false
      end
    end
    if section == caution.vehicle or not has_still_points(section) then
      return false
    end
  end
  return true
end

--- Whether a train that is held may run on to the next signal, on the operator's word.
---@param run Run
---@return boolean
function caution.may_go_on(run)
  local seen = run.way
  return seen.is_set and not caution.has_lost_routes
    and caution.has_no_train(seen.under, run) and caution.is_undisturbed(seen.under, seen)
    and caution.has_no_train(seen.ahead, run) and caution.is_undisturbed(seen.ahead, seen)
end

--- Whether a train may come in there, and whether it must then keep its distance from another.
---@param ending string
---@return boolean is_allowed, boolean? follows
function caution.may_enter(ending)
  local seen, follows = way(ending), false
  for _, run in ipairs(caution.runs) do
    local is_ahead = uses(run, seen.ahead)
    if run.entry == ending and not run.way.is_inside or is_ahead and run.entry ~= ending then
      return false
    end
    follows = follows or is_ahead
  end
  return seen.is_set and not caution.has_lost_routes and caution.is_undisturbed(seen.ahead), follows
end

--- RT-8: a last section that reads occupied by a fault cannot be told from one that the train has reached.
---@param course Course
---@return boolean
function caution.may_cancel(course)
  for _, run in ipairs(caution.doubted[course.last] and caution.runs or {}) do
    local seen = run.way
    if seen.bound_for[course.last] and not seen.under[course.last] and read(course.name) == "occupied" then
      return false
    end
  end
  return true
end

--- RT-8: `emergency` takes the operator's word that no train inside will run on.
---@param course Course
---@return boolean
function caution.may_cancel_in_emergency(course)
  for _, run in ipairs(caution.runs) do
    local seen = run.way
    local is_entering = plan.meet(seen.bound_for, course.path)
      and (seen.distance or 0) < AT_SIGNAL + COMMAND_TIME * seen.speed / 3.6
    if (is_entering or plan.meet(seen.under, course.path)) and not (seen.is_held and seen.speed == 0) then
      return false
    end
  end
  return true
end

--- A shunting driver can stop short only of what stands still.
---@param section string
---@return boolean
local function holds_only_standing_trains(section)
  for _, run in ipairs(caution.runs) do
    local seen = run.way
    local is_at_end = seen.distance and seen.distance < AT_SIGNAL
    local waits = seen.is_held or is_at_end and not plan.set_from(seen.signal)
    if seen.under[section] and not (seen.speed == 0 and waits) then
      return false
    end
  end
  return true
end

---@param course Course
---@return boolean
function caution.may_set(course)
  -- A block route gives way to the operator's as if it were cancelled.
  for _, other in ipairs(site.boards[course.route.board].line and plan.courses or {}) do
    if other.route.kind == "block" and other.route.board == course.route.board
      and not caution.may_cancel(other) then
      return false
    end
  end
  return not is_reserved(course.path) and not is_reserved(course.point_sections)
    and (course.route.kind ~= "shunt" or holds_only_standing_trains(course.last))
end

---@param point string
---@return boolean
function caution.may_throw(point)
  return not is_reserved({ [site.points[point].section] = true })
end

--- LC-9: a reset may open it before a train that is too close to stop.
---@param crossing string
---@return boolean
function caution.may_reset_crossing(crossing)
  for _, run in ipairs(caution.runs) do
    if run.way.speed > 0 and uses(run, { [site.crossings[crossing].section] = true }) then
      return false
    end
  end
  return true
end

---@param section string
---@return boolean
function caution.may_occupy(section)
  return caution.is_empty(section) and not (caution.has_slow_news and plan.line_sections[section])
end

return caution
