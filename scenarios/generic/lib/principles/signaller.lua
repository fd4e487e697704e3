-- The signaller's commands. What comes of them is judged in the field alone, whatever the target answers.
local clock = require("lib.principles.clock")
local layout = require("lib.principles.layout")
local line = require("lib.line")
local steps = require("lib.steps")

local signaller = {}

--- The longest that a command has taken, for fitting commands in before a moment.
signaller.latency = 0

---@param ... string the words of a command
---@return any sent a mark
function signaller.ask(...)
  local sent = mark()
  request(...)
  signaller.latency = math.max(signaller.latency, elapsed(sent))
  return sent
end

---@param signal string
---@return boolean
function signaller.is_clear(signal)
  local aspect = read(signal)
  return aspect ~= "stop" and aspect ~= "dark"
end

---@param point string
---@return boolean
function signaller.is_driven(point)
  return read(point .. ".to_normal") + read(point .. ".to_reverse") > 0
end

--- Asks for a throw, and sees the motor start.
---@param point string
---@param position Position
---@param authority ("emergency"|"local")?
---@return any sent a mark
function signaller.start_throw(point, position, authority)
  local sent = signaller.ask("throw", point, position, authority)
  expect(point .. ".to_" .. position, 1, clock.within(clock.REACTION, sent))
  return sent
end

--- Waits until a point's motor is off, with the blades at that end if one is named.
---@param point string
---@param position Position?
function signaller.await_point(point, position)
  for _, wire in ipairs { ".to_normal", ".to_reverse" } do
    if read(point .. wire) == 1 then
      expect(point .. wire, 0, clock.within(site.points[point].throw + 2 * clock.REACTION))
    end
  end
  if position then
    expect(point, position)
  end
end

--- Throws those of these points that lie otherwise, and waits for them all.
---@param positions table<string, Position>
function signaller.lay(positions)
  for point, position in pairs(positions) do
    signaller.await_point(point)
    if read(point) ~= position then
      signaller.start_throw(point, position)
    end
  end
  for point, position in pairs(positions) do
    signaller.await_point(point, position)
  end
end

---@param route Route
function signaller.lay_right(route)
  signaller.lay(layout.of(route).positions)
end

---@param route Route
function signaller.lay_wrong(route)
  local wrong = {}
  for point, position in pairs(layout.of(route).positions) do
    wrong[point] = steps.opposite(position)
  end
  signaller.lay(wrong)
end

--- The longest that a route may take from its request until its signal clears.
---@param route Route
---@return number seconds
function signaller.setting_time(route)
  local asking = steps.is_on_line(route) and site.timing.line_answer or 0
  return asking + steps.longest_throw(route) + 2 * clock.REACTION
end

--- The time in which a route's signal follows a change of its exit signal, or in this section.
---@param route Route
---@param element { board: string }?
---@return number seconds
function signaller.reaction_to(route, element)
  return element and element.board ~= route.board and clock.NEWS or clock.REACTION
end

--- Checks that a route's signals show the aspects that the signal ahead calls for.
---@param route Route
---@param seconds number? How long they may take to clear.
function signaller.expect_clear(route, seconds)
  expect(route.from .. ".red", 0, clock.within(seconds or clock.REACTION))
  for _, signal in ipairs(route.signals) do
    local aspect = signal == route.from and steps.aspect(route) or "shunt"
    expect(signal, aspect, clock.within(signaller.reaction_to(route, site.signals[route.to])))
  end
end

--- Checks that a route's signals are back at stop in time.
---@param route Route
---@param since any a mark
---@param seconds number?
function signaller.expect_stop(route, since, seconds)
  for _, signal in ipairs(route.signals) do
    expect(signal, "stop", clock.within(seconds or clock.REACTION, since))
  end
end

--- Checks that a route's signals stay at stop.
---@param route Route
---@param seconds number
function signaller.hold_stop(route, seconds)
  hold(route.from, "stop", clock.duration(seconds))
  for _, signal in ipairs(route.signals) do
    expect(signal, "stop")
  end
end

--- Asks for a route, and sees it clear.
---@param route Route
function signaller.set(route)
  signaller.ask("set_route", route.name)
  signaller.expect_clear(route, signaller.setting_time(route))
end

--- Cancels a route, and sees its signals go back.
---@param route Route
---@param authority "emergency"?
---@return any sent a mark
function signaller.cancel(route, authority)
  local sent = signaller.ask("cancel_route", route.name, authority)
  signaller.expect_stop(route, sent)
  return sent
end

--- Burns out every lamp that a route's signal can clear with, and sees it go back.
---@param route Route
function signaller.burn_out(route)
  for _, lamp in ipairs(route.kind == "shunt" and { ".white" } or { ".green", ".yellow" }) do
    inject(route.from .. lamp, "burnt_out")
  end
  signaller.expect_stop(route, mark(), 2 * site.timing.lamp_proving + clock.REACTION)
end

--- Cancels routes that no vehicle is near, and waits out what RT-9 adds.
---@param ... Route
function signaller.take_back(...)
  local seconds = 0
  for _, route in ipairs { ... } do
    signaller.cancel(route)
    seconds = math.max(seconds, (#route.approach == 0 and site.timing.approach_release or 0) + clock.REACTION
      + (steps.is_on_line(route) and clock.LINE_SETTLES or 0))
  end
  clock.wait(seconds)
end

--- LN-11: cancels a board's block routes, so that they are set only on request, as other routes are.
---@param board string
function signaller.hold_blocks(board)
  local seconds = 0
  for _, route in ipairs(site.boards[board].line and site.routes or {}) do
    if route.kind == "block" and route.board == board then
      signaller.ask("cancel_route", route.name)
      seconds = math.max(seconds, clock.NEWS + (#route.approach == 0 and site.timing.approach_release or 0))
    end
  end
  clock.wait(seconds)
end

--- Gives the line the direction that a route needs, by setting a departure and taking it back.
---@param route Route
function signaller.prepare(route)
  if steps.is_on_line(route) then
    local departure = line.departure_towards(route)
    signaller.hold_blocks(route.board)
    signaller.ask("set_route", departure.name)
    expect(departure.from .. ".red", 0, clock.within(signaller.setting_time(departure)))
    signaller.take_back(departure)
    for _, point in ipairs(site.points) do
      signaller.await_point(point.name)
    end
    clock.wait(clock.NEWS)
  end
end

--- The same for a route and those that continue it, since one of these may be a departure.
---@param route Route
function signaller.prepare_through(route)
  for _, onward in ipairs(steps.is_on_line(route) and {} or layout.onward_here(route)) do
    if steps.is_on_line(onward) then
      return signaller.prepare(onward)
    end
  end
  signaller.prepare(route)
end

--- Frees routes in whatever state a test has left them.
---@param ... Route
function signaller.restore(...)
  local seconds = site.timing.approach_release
  clock.wait(clock.CLEARING)
  for _, route in ipairs { ... } do
    signaller.ask("cancel_route", route.name, "emergency")
    seconds = math.max(seconds, layout.of(route).waits and site.timing.overlap_release or 0)
  end
  clock.wait(seconds + clock.REACTION)
  for _, route in ipairs { ... } do
    signaller.forget_train(route)
  end
end

--- LN-11: gives up the return indication for a train that was lifted off the line.
---@param route Route
function signaller.forget_train(route)
  if steps.is_on_line(route) then
    clock.wait(clock.LINE_SETTLES)
    signaller.ask("reset", route.board)
    signaller.hold_blocks(route.board)
    clock.wait(clock.LINE_SETTLES)
  end
end

--- Lifts a section's vehicles off, and waits until it counts as clear.
---@param section string
function signaller.vacate(section)
  vacate(section)
  clock.wait(site.boards[site.sections[section].board].line and clock.LINE_SETTLES + clock.REACTION
    or clock.CLEARING)
end

return signaller
