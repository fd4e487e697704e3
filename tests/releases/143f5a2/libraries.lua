-- A user's scenarios that call every function of the libraries that this release installed.
local line = require("lib.line")
local steps = require("lib.steps")
local traffic = require("lib.traffic")
local trains = require("lib.trains")

-- A name that was free then, and that the libraries must not rely on.
not_tried = not_tried or {} -- luacheck: ignore 121

local function seconds(window)
  return tonumber(window.within:match("^([%d.]+)s$"))
end

local function run_train(route)
  local journey = trains.journey(route)
  check(seconds(journey) > 120 and journey.since ~= nil, "a journey is a window from now")
  expect(route.plan_sections[1], "occupied", journey)
  expect(route.from, "stop", steps.DROP)
  expect(route.plan_sections[#route.plan_sections] .. ".status", "occupied", journey)
end

scenario("the constants and the plain helpers", function()
  covers("RT-1", "REQ-1.2")
  check(#not_tried == 0, "the global is the user's")
  check(steps.DROP.within == "50ms" and steps.PROMPTLY.within == "100ms", "the windows")
  check(seconds(line.REPORTED) > 0.05, "the window of a report")
  check(steps.duration(1.5) == "1.500s", "duration")
  check(steps.opposite("normal") == "reverse" and steps.opposite("reverse") == "normal", "opposite")
  check(#steps.line_routes + #steps.station_routes == #site.routes, "each route is in one list")
end)

for _, route in ipairs(steps.station_routes) do
  scenario(route.name .. " is set and cancelled", function()
    check(not steps.is_on_line(route), "it is a station's route")
    local points, longest = steps.claimed_points(route), 0
    for point, position in pairs(route.plan_points) do
      check(points[point] == position, "its path's points are claimed")
    end
    for point in pairs(points) do
      longest = math.max(longest, site.points[point].throw)
    end
    check(steps.longest_throw(route) == longest, "longest_throw")
    check(seconds(steps.setting_time(route)) > longest, "setting_time")

    steps.set(route)
    steps.expect_clear(route)
    expect(route.from, steps.aspect(route))
    check(#steps.locks(route) >= #route.locks, "its locks are listed")
    for _, lock in ipairs(steps.locks(route)) do
      refused("release_lock", lock)
    end
    operator("cancel_route", route.name)
    steps.expect_stop(route)
    steps.expect_stop(route, steps.PROMPTLY)
    steps.cancel({ route })
    expect(route.name, "idle")

    occupy(route.plan_sections[1])
    expect(route.plan_sections[1] .. ".status", "occupied", { within = "5s" })
    steps.vacate(route.plan_sections[1])
    expect(route.plan_sections[1] .. ".status", "clear")
  end)

  scenario(route.name .. " takes a train", function()
    local spec = trains.fitting(route)
    local signal, positions = site.signals[route.from], steps.claimed_points(route)
    if signal.standing_position then
      positions[signal.standing_point] = signal.standing_position
    end
    steps.throw(positions)
    for point, position in pairs(positions) do
      expect(point, position)
    end
    train(spec)
    steps.set(route)
    run_train(route)
  end)
end

for _, route in ipairs(steps.line_routes) do
  scenario(route.name .. " takes a train along the line", function()
    check(steps.is_on_line(route), "it is a line's route")
    check(line.leaves_siding(route) == (route.from:match("^S%dX") ~= nil), "leaves_siding")
    local spec = trains.fitting(route)
    line.turn_for(route)
    expect(route.board .. ".direction", line.heading(route))
    line.set(route)
    expect(route.from, steps.aspect(route))
    train(spec)
    run_train(route)
  end)
end

scenario("random traffic", function()
  local start = mark()
  traffic.run { seconds = 300, faults = "none" }
  traffic.run { seconds = 300 }
  check(elapsed(start) >= 600, "it runs for its time")
  check(next(traffic.tally) ~= nil, "it keeps a tally")
end)
