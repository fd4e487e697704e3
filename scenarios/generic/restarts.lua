-- Restarts with vehicles about, and a target that finds itself damaged.
local clock = require("lib.principles.clock")
local declare = require("lib.principles.declare")
local layout = require("lib.principles.layout")
local locking = require("lib.principles.locking")
local points = require("lib.principles.points")
local rake = require("lib.principles.rake")
local sections = require("lib.principles.sections")
local signaller = require("lib.principles.signaller")
local steps = require("lib.steps")

local function own(board, elements)
  local found = {}
  for _, element in ipairs(elements) do
    found[#found + 1] = element.board == board and element or nil
  end
  return found
end

local function expect_at_rest(board, situation)
  local stirring = {}
  for _, signal in ipairs(own(board, site.signals)) do
    local is_safe = read(signal.name) == "stop" or signal.kind == "block" and read(signal.name) == "dark"
    stirring[#stirring + 1] = not is_safe and signal.name or nil
  end
  for _, point in ipairs(own(board, site.points)) do
    stirring[#stirring + 1] = signaller.is_driven(point.name) and point.name or nil
  end
  for _, lock in ipairs(own(board, site.locks)) do
    stirring[#stirring + 1] = read(lock.name) == "released" and lock.name or nil
  end
  check(#stirring == 0, "every signal is at stop, every motor off and every key held " .. situation
    .. (stirring[1] and " (but for " .. stirring[1] .. ")" or ""))
end

--- Returns once the board takes commands. The one that it is given to find that out moves nothing.
local function restart(board)
  power("off", board)
  power("on", board)
  local first = own(board, site.signals)[1] or own(board, site.points)[1] or own(board, site.locks)[1]
  if first then
    request("reset", first.name)
  end
  clock.wait(clock.CLEARING)
  expect_at_rest(board, "after a restart")
end

local function start(board)
  signaller.ask("start", board)
  clock.wait(site.boards[board].line and clock.LINE_SETTLES or clock.CLEARING)
end

--- Every command that would move or clear something on a board.
local function all_commands(board)
  local commands = {}
  for _, route in ipairs(own(board, site.routes)) do
    commands[#commands + 1] = { "set_route", route.name }
  end
  for _, point in ipairs(own(board, site.points)) do
    local to = read(point.name) == "normal" and "reverse" or "normal"
    for _, command in ipairs {
      { "throw", point.name, to }, { "throw", point.name, to, "emergency" },
      { "control", point.name, "local" }, { "throw", point.name, to, "local" },
      { "control", point.name, "central" },
    } do
      commands[#commands + 1] = command
    end
  end
  for _, lock in ipairs(own(board, site.locks)) do
    commands[#commands + 1] = { "release_lock", lock.name }
  end
  return commands
end

declare.field({ "SY-4.before_start" }, "nothing moves or clears between a restart and the start",
  function(board)
    for _, lock in ipairs(own(board.name, site.locks)) do
      signaller.ask("release_lock", lock.name)
    end
    restart(board.name)
    sections.reset_counted(board.name)
    clock.wait(clock.CLEARING)
    locking.expect_ignored(all_commands(board.name), "before the start")
    start(board.name)
    expect_at_rest(board.name, "after the start")
  end)

declare.field({ "SY-4.restart" }, "a restart forgets it, but not the vehicles", function(route)
  local it = layout.of(route)
  signaller.prepare(route)
  local train = rake.before(route)
  -- A block route sets itself again.
  if site.signals[route.from].kind ~= "block" or not steps.is_on_line(route) then
    restart(route.board)
    start(route.board)
    signaller.hold_stop(route, signaller.setting_time(route))
    train:lift()
    sections.reset_counted(route.board)
    clock.wait(clock.LINE_SETTLES)
    signaller.prepare(route)
    train = rake.before(route)
  end

  train:run_to(it.last > 1 and it.last - 1 or 0)
  train:enter()
  restart(route.board)
  start(route.board)
  local commands = { #layout.needed_clear(route) > 0 and { "set_route", route.name } or nil }
  for _, point in ipairs(it.points) do
    if read(site.points[point.name].section) == "occupied" then
      commands[#commands + 1] = { "throw", point.name, steps.opposite(point.position) }
    end
  end
  -- The signaller resets the counted sections that are really empty.
  for _, section in ipairs(own(route.board, site.sections)) do
    if layout.counts_axles(section.name) and read(section.name) == "clear" then
      signaller.ask("reset", section.name)
    end
  end
  clock.wait(clock.CLEARING)
  locking.expect_ignored(commands, "after a restart " .. train:where())
  signaller.hold_stop(route, signaller.setting_time(route))
end)

sections.declare({ "SE-4.restart" }, "after a restart it is blocked until a reset", function(section)
  local probe = sections.probe(section.name)
  restart(section.board)
  sections.reset_counted(section.board, section.name)
  start(section.board)
  probe:expect_blocked("after a restart, with " .. section.name .. " not reset")
  signaller.ask("reset", section.name)
  clock.wait(clock.CLEARING)
  probe:expect_clear()
end)

declare.field({ "SY-4.points" }, "a restart stops its throw, and forgets its control and faults",
  function(point)
    local function restart_and_start()
      restart(point.board)
      sections.reset_counted(point.board)
      clock.wait(clock.CLEARING)
      start(point.board)
      expect_at_rest(point.board, "after the start")
    end
    signaller.ask("control", point.name, "local")
    clock.wait_until(signaller.start_throw(point.name, "reverse", "local"), point.throw / 2)
    restart_and_start()
    -- Open blades in a section that is disturbed look trailed.
    signaller.ask("reset", point.name)
    for _, to in points.both_ways(point) do
      inject(point.name, "detection_contradictory")
      clock.wait(clock.REACTION)
      repair(point.name)
      restart_and_start()
      signaller.lay({ [point.name] = to })
    end
  end)

for _, damage in ipairs { "missed_cycle", "impossible_state", "damaged_tables" } do
  declare.field({ "SY-5.halts" }, damage .. " makes every output safe", function(board)
    local route = own(board.name, steps.station_routes)[1]
    if route then
      signaller.set(route)
    end
    for _, point in ipairs(own(board.name, site.points)) do
      signaller.ask("throw", point.name, read(point.name) == "normal" and "reverse" or "normal")
    end
    for _, lock in ipairs(own(board.name, site.locks)) do
      signaller.ask("release_lock", lock.name)
    end
    inject(board.name, damage)
    clock.wait(clock.REACTION)
    expect_at_rest(board.name, "once it is damaged")
    signaller.ask("start", board.name)
    locking.expect_ignored(all_commands(board.name), "once it is damaged")
  end)
end

return true -- on some sites there is nothing to declare here, which is no error
