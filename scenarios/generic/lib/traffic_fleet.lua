-- The trains of the traffic: they come in or are put on, run as the signals allow, turn and go.
local caution = require("traffic_caution")
local chance = require("traffic_chance")
local plan = require("traffic_plan")
local speed = require("traffic_speed")
local tally = require("traffic_tally")

local fleet = {}

local runs = caution.runs
local MARGIN = 3 -- metres: a driver stops 2 m short of a signal
local LONGEST = 450 -- metres
local CRAWL = 1 -- km/h
local SPEEDS = { speed.SLOWEST, 25, 40, 40, 60, 60, 80, 100, 120, speed.FASTEST }

--- Even the shortest counted section must never fall between two axles.
---@param room number Metres.
---@param signal string? The first that it will meet.
---@return table options For `train`.
local function draw_train(room, signal)
  local length = math.max(1, math.floor(math.min(room, chance.spread(8, LONGEST))))
  local spacing = math.max(1, math.min(chance.between(3, 15), plan.shortest_counted / 2))
  local kmh = chance.one_of(SPEEDS)
  -- Some get the brakes for their speed instead of a limit, so that fast trains are seen everywhere.
  local braking = math.max((10 * speed.WEAKEST_BRAKES + math.random(0, 6)) / 10, speed.least_braking(),
    chance.happens(0.2) and speed.braking_for(signal, kmh) or 0)
  return {
    speed = math.min(kmh, speed.limit(signal, braking)), length = length,
    axles = math.ceil(length / spacing) + 1, acceleration = math.random(3, 12) / 10, braking = braking,
  }
end

---@return number seconds
local function draw_patience()
  return chance.spread(15, next(plan.line_sections) and 600 or 200)
end

---@param options table For `train`.
---@return Run
function fleet.add(options)
  local added = train(options)
  local run = {
    train = added, way = way(added), speed = options.speed, braking = options.braking or 1,
    aim = options.speed, patience = draw_patience(),
  }
  run.unguarded_to = caution.end_of(run.way)
  runs[#runs + 1] = run
  tally.add("totals", "trains")
  return run
end

--- Where a train can be put on at a signal, if the blades behind it allow that.
---@param signal table One of site.signals.
---@return number? metres
local function room_at(signal)
  local blades = signal.standing_point and read(signal.standing_point)
  local is_set = blades == nil or blades == signal.standing_position
    or signal.standing_position == nil and (blades == "normal" or blades == "reverse")
  return signal.behind and is_set and signal.standing_length > MARGIN + 1
    and signal.standing_length - MARGIN - 1 or nil
end

local function put_on()
  local signal = site.signals[chance.one_of(plan.courses).route.from]
  local room, section = room_at(signal), signal.behind
  if room and not plan.line_sections[section] and caution.is_empty(section)
    and caution.is_undisturbed({ [section] = true }) then
    local options = draw_train(room, signal.name)
    options.on, options.toward = section, signal.name
    fleet.add(options)
  end
end

---@param ending string
local function bring_in(ending)
  local is_allowed, follows = caution.may_enter(ending)
  if is_allowed then
    local options = draw_train(LONGEST, way(ending).signal)
    options.at, options.on_sight = ending, follows or nil
    local run = fleet.add(options)
    run.entry, run.entry_sections = ending, way(ending).ahead
  end
end

--- Tries one place for a new train.
function fleet.grow()
  if #plan.open_ends > 0 and (#plan.courses == 0 or chance.happens(0.6)) then
    bring_in(chance.one_of(plan.open_ends))
  elseif #plan.courses > 0 then
    put_on()
  end
end

---@param run Run
---@param seen Way? nil once it has left.
local function note_progress(run, seen)
  local signal = run.way.signal
  if seen and seen.signal == signal then
    run.granted = plan.set_from(signal) or run.granted
    return
  end
  local course = run.granted or plan.set_from(signal)
  if course and signal then
    tally.add("routes", course.name)
  end
  if seen and seen.is_held and not run.way.is_held then
    tally.add("totals", "overruns")
  end
  run.granted, run.wish, run.unguarded_to = nil, nil, nil
end

--- Looks where every train is now. All that `caution` says rests on this.
function fleet.look()
  for index = #runs, 1, -1 do
    local run = runs[index]
    local seen = way(run.train)
    note_progress(run, seen)
    if seen == nil then
      table.remove(runs, index)
    else
      run.way = seen
      run.still_since = seen.speed == 0 and (run.still_since or mark()) or nil
      if run.entry and seen.is_inside and not plan.meet(seen.under, run.entry_sections) then
        run.entry = nil
      end
    end
  end
end

---@param run Run
function fleet.lift(run)
  run.train:lift()
  run.way.signal = nil -- so that it has passed none
  fleet.look()
end

---@param run Run
function fleet.hold(run)
  if not run.way.is_held then
    run.train:set_speed(0)
    run.way = way(run.train)
  end
end

---@param run Run
local function reverse(run)
  fleet.hold(run)
  run.train:reverse()
  tally.add("totals", "reversals")
  run.way.signal = nil -- so that it has passed none, if it had barely come in and is gone at once
  run.way = way(run.train) or run.way
  run.entry, run.granted, run.wish = nil, nil, nil
  run.still_since, run.patience = mark(), draw_patience()
end

---@param run Run
---@return number km/h
local function permitted_speed(run)
  return run.crawl_since and CRAWL or math.min(run.speed, speed.limit(run.way.signal, run.braking))
end

---@param run Run
local function drive(run)
  run.aim = permitted_speed(run)
  run.train:set_speed(run.aim)
end

--- One that crawls outlasts the target's timers.
---@param run Run
local function change_speed(run)
  run.speed = chance.one_of(SPEEDS)
  run.crawl_since = chance.happens(0.5) and mark() or nil
  drive(run)
end

--- Gives a train that stands what it needs next: leave to go on, a change of ends, or the crane.
---@param run Run
function fleet.tend(run)
  local seen = run.way
  local stood = run.still_since and elapsed(run.still_since) or 0
  local is_at_buffer = seen.ending and seen.distance and seen.distance < MARGIN
  local is_tired = stood > (is_at_buffer and run.patience / 10 or run.patience)

  if seen.is_held and seen.speed == 0 and not is_at_buffer and caution.may_go_on(run) then
    run.crawl_since = nil
    drive(run)
    run.unguarded_to = caution.end_of(seen)
  elseif is_tired and seen.can_reverse and not plan.meet(seen.under, plan.line_sections)
    and chance.happens(is_at_buffer and 0.8 or 0.4) then
    reverse(run)
  elseif is_tired then
    fleet.lift(run)
  elseif run.crawl_since and elapsed(run.crawl_since) > run.patience and not seen.is_held then
    run.crawl_since = nil
    drive(run)
  elseif not seen.is_held and run.aim ~= permitted_speed(run) then
    drive(run)
  elseif seen.speed > 0 and not seen.is_held
    and chance.happens(plan.has_points(seen.ahead) and 0.1 or 0.01) then
    change_speed(run)
  end
end

return fleet
