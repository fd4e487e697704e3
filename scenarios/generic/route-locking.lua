-- While a route is set, nobody gets what it has claimed. Routes that want none of that are set beside it.
local clock = require("lib.principles.clock")
local declare = require("lib.principles.declare")
local layout = require("lib.principles.layout")
local locking = require("lib.principles.locking")
local signaller = require("lib.principles.signaller")
local steps = require("lib.steps")

--- Every way of asking for what the route holds.
local function all_attempts(route)
  local commands = {}
  local function add(...) commands[#commands + 1] = { ... } end
  for _, point in ipairs(layout.of(route).points) do
    local against = steps.opposite(point.position)
    add("reset", point.name)
    add("throw", point.name, against)
    add("throw", point.name, against, "emergency")
    add("control", point.name, "local")
    add("throw", point.name, against, "local")
    add("control", point.name, "out_of_service")
    add("control", point.name, "central")
    add("throw", point.name, against)
  end
  for _, lock in ipairs(layout.of(route).locks) do
    add("release_lock", lock)
    add("reset", lock)
    add("release_lock", lock)
  end
  for _, rival in ipairs(locking.gives_way(route) and {} or layout.rivals(route)) do
    add("set_route", rival.route.name)
  end
  return commands
end

declare.field({ "RT-1.sets", "RT-3.conflicts", "PT-1.locked", "PT-9.claimed", "LK-1.held" },
  "nobody gets its points, keys or track", function(route)
    signaller.prepare(route)
    signaller.lay_wrong(route)

    -- It is locked from the request on. Had anything turned a point round, the signal would not clear.
    local asked = signaller.ask("set_route", route.name)
    for _, point in ipairs(layout.of(route).points) do
      expect(point.name .. ".to_" .. point.position, 1, clock.within(signaller.setting_time(route), asked))
    end
    clock.wait(steps.is_on_line(route) and #layout.of(route).points == 0 and signaller.setting_time(route)
      or 0)
    local commands = all_attempts(route)
    for _, command in ipairs(commands) do
      signaller.ask(table.unpack(command))
    end
    signaller.expect_clear(route, signaller.setting_time(route))

    locking.expect_ignored(commands, "while " .. route.name .. " is set")
    signaller.expect_clear(route)

    -- None of those requests has been kept, or has left a claim.
    signaller.take_back(route)
    for _, rival in ipairs(layout.rivals(route)) do
      check(not signaller.is_clear(rival.route.from), rival.route.from .. " does not clear afterwards")
    end
    locking.expect_free(route)
  end)

local function set_together(routes)
  local seconds = 0
  for _, route in ipairs(routes) do
    signaller.ask("set_route", route.name)
    seconds = math.max(seconds, signaller.setting_time(route))
  end
  for _, route in ipairs(routes) do
    expect(route.from .. ".red", 0, clock.within(seconds))
  end
  for _, route in ipairs(routes) do
    signaller.expect_clear(route)
  end
end

declare.field({ "RT-3.compatible" }, "other routes come and go beside it", function(route)
  signaller.prepare(route)
  signaller.set(route)
  always(route.from .. " stays clear", function()
    return read(route.from) ~= "stop"
  end, { fault_free = true })
  local untried = layout.compatible(route)
  while #untried > 0 do
    local group
    group, untried = layout.take_group(untried)
    set_together(group)
    signaller.take_back(table.unpack(group))
  end
  locking.expect_held(route, "after the other routes have gone")
end)

declare.field({ "PT-10.shared" }, "what it shares with another route stays locked for that", function(route)
  signaller.prepare(route)
  for _, other in ipairs(layout.sharers(route)) do
    signaller.lay_wrong(route)
    set_together({ route, other })
    signaller.take_back(route)
    locking.expect_held(other, "for " .. other.name .. " after " .. route.name .. " has gone")
    signaller.expect_clear(other)
    signaller.take_back(other)
    locking.expect_free(route)
  end
end)

-- From the far end of the table, where a counter or a mask that is too small would show.
declare.field({ "RT-3.together" }, "as many routes as can be are set at once", function()
  local untried = {}
  for index = #steps.station_routes, 1, -1 do
    untried[#untried + 1] = steps.station_routes[index]
  end
  local group = layout.take_group(untried)
  set_together(group)
  for index, route in ipairs(group) do
    locking.expect_held(route, "for " .. route.name .. " among " .. #group - index .. " other routes")
    signaller.expect_clear(route)
    signaller.take_back(route)
  end
end)

return true -- on some sites there is nothing to declare here, which is no error
