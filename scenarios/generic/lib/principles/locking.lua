-- Finds out what is locked as a tester does: by asking for it, and watching whether anything stirs.
local clock = require("lib.principles.clock")
local layout = require("lib.principles.layout")
local signaller = require("lib.principles.signaller")
local steps = require("lib.steps")

---@alias Command string[]

---@class Deadline A time for which a clause holds something.
---@field clause string
---@field on string The element that the clause is claimed for.
---@field start any A mark.
---@field seconds number

local locking = {}

--- Notes how the things that these commands could move or clear are now, unless they are already doing so.
---@param commands Command[]
---@return table<string, string> at_rest
---@return number seconds in which a command that is obeyed shows
local function survey(commands)
  local at_rest, seconds = {}, clock.REACTION
  local function note_point(point)
    at_rest[point] = not signaller.is_driven(point) and read(point) or nil
  end
  for _, command in ipairs(commands) do
    local verb, name = command[1], command[2]
    if verb == "throw" then
      note_point(name)
    elseif verb == "release_lock" then
      at_rest[name] = read(name)
    elseif verb == "set_route" then
      local route = site.routes[name]
      for _, point in ipairs(layout.of(route).points) do
        note_point(point.name)
      end
      for _, signal in ipairs(route.signals) do
        at_rest[signal] = not signaller.is_clear(signal) and read(signal) or nil
      end
      seconds = math.max(seconds, steps.is_on_line(route) and clock.NEWS or 0)
    end
  end
  return at_rest, seconds
end

---@param name string
---@param was string
---@return string? what it does, if that is more than it did
local function stirring(name, was)
  if site.signals[name] then
    return signaller.is_clear(name) and "shows " .. read(name) or nil
  end
  if site.points[name] and signaller.is_driven(name) then
    return "is driven"
  end
  return read(name) ~= was and "is " .. read(name) or nil
end

--- Gives commands, and checks that no motor runs, no signal clears and no key is freed.
---@param commands Command[]
---@param situation string As in "while W1 is trailed".
function locking.expect_ignored(commands, situation)
  if #commands == 0 then
    return
  end
  local at_rest, seconds = survey(commands)
  for _, command in ipairs(commands) do
    signaller.ask(table.unpack(command))
  end
  clock.wait(seconds)

  local breaches = {}
  for name, was in pairs(at_rest) do
    local breach = stirring(name, was)
    breaches[#breaches + 1] = breach and name .. " " .. breach
  end
  local asked = #commands == 1 and '"' .. table.concat(commands[1], " ") .. '" does'
    or #commands .. " commands do"
  local found = #breaches > 0
    and " (but " .. table.concat(breaches, ", and ", 1, math.min(#breaches, 2)) .. ")"
  check(not found, ("%s nothing %s%s"):format(asked, situation, found or ""))
end

--- Waits for the last moment at which a target has so many commands before a time is up.
--- If that is past, the report says that the clause was not tried.
---@param claim Deadline
---@param count integer
---@return boolean is_in_time
function locking.await_last_moment(claim, count)
  local moment = claim.seconds - clock.REACTION - (count - 1) * signaller.latency
  if elapsed(claim.start) > moment + 0.001 then
    not_tried(claim.clause, claim.on,
      ("the site's time of %g s is too short to probe with a reaction time of %g s")
      :format(claim.seconds, clock.REACTION))
    return false
  end
  clock.wait_until(claim.start, moment)
  return true
end

--- Checks that commands are ignored just before a time is up.
---@param claim Deadline
---@param commands Command[]
---@param situation string
function locking.expect_ignored_until(claim, commands, situation)
  if #commands > 0 and locking.await_last_moment(claim, #commands) then
    locking.expect_ignored(commands, situation)
  end
end

--- A throw that nothing but a claim stands in the way of.
---@param point Claim
---@return Command
function locking.throw_against(point)
  local is_occupied = read(site.points[point.name].section) == "occupied"
  return { "throw", point.name, steps.opposite(point.position), is_occupied and "emergency" or nil }
end

--- Whether no vehicle would keep a route from being set.
---@param route Route
---@return boolean
function locking.is_unobstructed(route)
  for _, section in ipairs(layout.needed_clear(route)) do
    if read(section) == "occupied" then
      return false
    end
  end
  for point, position in pairs(layout.of(route).positions) do
    if read(point) ~= position and read(site.points[point].section) == "occupied" then
      return false
    end
  end
  return true
end

--- LN-8: a block route gives way to the signaller's, unless a train is near.
---@param route Route
---@return boolean
function locking.gives_way(route)
  for _, sections in ipairs(route.kind == "block" and { route.approach, layout.of(route).sections } or {}) do
    for _, section in ipairs(sections) do
      if read(section) == "occupied" then
        return false
      end
    end
  end
  return route.kind == "block"
end

--- The commands that a route must defeat. Of routes that conflict with it in the same way, one will do.
---@param route Route
---@param released integer? How many of its sections are released.
---@return Command[]
function locking.attempts(route, released)
  local it, commands, causes = layout.of(route), {}, {}
  for _, point in ipairs(it.points) do
    commands[#commands + 1] = point.step > (released or 0) and locking.throw_against(point) or nil
  end
  for _, lock in ipairs(it.locks) do
    commands[#commands + 1] = { "release_lock", lock }
  end
  for _, rival in ipairs(locking.gives_way(route) and {} or layout.rivals(route)) do
    if rival.step > (released or 0) and not causes[rival.cause] and locking.is_unobstructed(rival.route) then
      causes[rival.cause] = true
      commands[#commands + 1] = { "set_route", rival.route.name }
    end
  end
  -- RT-11. A request for a block route is kept until it is free (LN-11).
  commands[#commands + 1] = route.kind ~= "block" and { "set_route", route.name } or nil
  return commands
end

--- Checks that a route holds all that lies beyond its released sections.
---@param route Route
---@param situation string
---@param released integer?
function locking.expect_held(route, situation, released)
  locking.expect_ignored(locking.attempts(route, released), situation)
end

--- Checks that a route holds on until just before a time is up. Says so if that time is too short to tell.
---@param route Route
---@param clause string
---@param start any a mark
---@param seconds number
---@param situation string
---@param released integer?
function locking.expect_held_until(route, clause, start, seconds, situation, released)
  locking.expect_ignored_until({ clause = clause, on = route.name, start = start, seconds = seconds },
    locking.attempts(route, released), situation)
end

--- The clearance time, from now or from a mark.
---@param clause string
---@param element string
---@param start any?
---@return Deadline
function locking.clearance(clause, element, start)
  return { clause = clause, on = element, start = start or mark(), seconds = site.timing.clearance }
end

--- Checks that the points of some steps obey a throw. They are left on their way.
---@param route Route
---@param first integer
---@param last integer
function locking.expect_points_free(route, first, last)
  for _, point in ipairs(layout.of(route).points) do
    if point.step >= first and point.step <= last then
      signaller.start_throw(table.unpack(locking.throw_against(point), 2, 4))
    end
  end
end

--- Checks that a route has given up its points and keys.
---@param route Route
---@param first integer? The first step whose points still lie as the route had them.
function locking.expect_free(route, first)
  local it = layout.of(route)
  locking.expect_points_free(route, first or 1, it.last + 1)
  for _, lock in ipairs(it.locks) do
    expect(lock, "released", clock.within(clock.REACTION, signaller.ask("release_lock", lock)))
    expect(lock, "locked", clock.within(clock.REACTION, signaller.ask("reset", lock)))
    clock.wait(clock.CLEARING) -- LK-3
  end
end

return locking
