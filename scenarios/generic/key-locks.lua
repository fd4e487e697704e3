-- Key locks: their release, and what they keep from being set meanwhile.
local clock = require("lib.principles.clock")
local declare = require("lib.principles.declare")
local layout = require("lib.principles.layout")
local locking = require("lib.principles.locking")
local signaller = require("lib.principles.signaller")

local function release(lock)
  local sent = signaller.ask("release_lock", lock.name)
  expect(lock.name, "released", clock.within(clock.REACTION, sent))
  return sent
end

local function need_time_to_take_key()
  if site.timing.lock_release < 5 * clock.REACTION then
    skip("lock_release is too short to take the key in")
  end
end

local function routes_needing(lock)
  local routes = {}
  for _, route in ipairs(site.routes) do
    local needs = route.kind ~= "block" and layout.index_of(layout.of(route).locks, lock.name)
    routes[#routes + 1] = needs and route or nil
  end
  return routes
end

declare.field({ "LK-2.release" }, "a release ends by itself, or on a reset", function(lock)
  local sent = release(lock)
  expect(lock.name .. ".release", 0, clock.around(site.timing.lock_release, sent))
  hold(lock.name, "locked", clock.duration(clock.CLEARING))

  release(lock)
  expect(lock.name, "locked", clock.within(clock.REACTION, signaller.ask("reset", lock.name)))
  hold(lock.name, "locked", clock.duration(clock.CLEARING))
end)

declare.field({ "LK-1.needed", "LK-3.doubt" }, "no route is set while its key is free or out", function(lock)
  need_time_to_take_key()
  for _, route in ipairs(routes_needing(lock)) do
    local set = { { "set_route", route.name } }
    signaller.prepare(route)
    signaller.lay_wrong(route)
    release(lock)
    locking.expect_ignored(set, "while " .. lock.name .. " is released")
    take_key(lock.name)
    clock.wait(site.timing.lock_release + clock.CLEARING)
    locking.expect_ignored(set, "with the key of " .. lock.name .. " out")

    return_key(lock.name)
    local returned = mark()
    locking.expect_ignored_until(locking.clearance("LK-3.doubt", lock.name), set,
      "just after the key is back")
    clock.wait_until(returned, clock.CLEARING)
    signaller.set(route)
    signaller.take_back(route)
  end
  release(lock)
end)

declare.field({ "LK-2.failed", "LK-3.doubt" }, "it is not released while its proof is lost", function(lock)
  local wire, free = lock.name .. ".locked", { { "release_lock", lock.name } }
  local function lose_proof()
    inject(wire, "open")
    clock.wait(clock.REACTION)
    locking.expect_ignored(free, "while " .. lock.name .. " is not proved")
    signaller.ask("reset", lock.name)
    locking.expect_ignored(free, "after a reset while " .. lock.name .. " is not proved")
    repair(wire)
    return mark()
  end
  clock.wait_until(lose_proof(), site.timing.clearance - math.min(clock.REACTION, site.timing.clearance) / 2)
  local proved = lose_proof()
  locking.expect_ignored_until(locking.clearance("LK-3.doubt", lock.name), free,
    "just after its proof is back")
  clock.wait_until(proved, clock.CLEARING)
  release(lock)
end)

return true -- on some sites there is nothing to declare here, which is no error
