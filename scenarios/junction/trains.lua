-- Traffic over the junction.

scenario("a train takes the branch", { tags = { "smoke" } }, function()
  covers("RT-1", "SG-2", "SG-3")
  operator("set_route", "A-branch")
  expect("A-branch", "setting", { within = "50ms" })
  expect("W1", "reverse", { after = "3.9s", within = "4.2s" })
  expect("A", "caution", { within = "100ms" }) -- the branch ends at a buffer
  expect("A-branch", "locked", { within = "50ms" })
  refused("set_route", "A-main")

  local goods = train { at = "west", speed = 60, length = 100, axles = 8 }
  expect("T1", "occupied", { within = "2min" })
  expect("A", "stop", { within = "50ms" })
  expect("A-branch", "occupied", { within = "50ms" })
  hold("W1", "reverse", "5s")
  expect("A-branch", "idle", { within = "10s" })
  expect(goods, "standing", { within = "1min" })
  expect("TC", "occupied")
end)

scenario("a train waits at the signal until its route is set", function()
  covers("SG-2", "RT-4")
  local stopping = train { at = "west", speed = 100 }
  expect(stopping, "standing", { within = "1min" })
  hold("T1", "clear", "30s")

  operator("set_route", "A-main")
  expect("A", "proceed", { within = "100ms" }) -- the main line runs on
  expect(stopping, "gone", { within = "1min" })
  expect("A-main", "idle")
  expect("system", "basic")
end)

scenario("a train turns back out of the branch", function()
  covers("SG-5")
  operator("set_route", "A-branch")
  local goods = train { at = "west", speed = 40 }
  expect("TC", "occupied", { within = "2min" })
  expect(goods, "standing", { within = "2min" })

  goods:reverse()
  operator("set_route", "C-west")
  expect("C", "shunt", { within = "100ms" })
  expect(goods, "gone", { within = "3min" })
  expect("C-west", "idle")
  expect("T1.status", "clear")
end)

scenario("cancelling in front of a train keeps the point locked for 60 s", function()
  covers("RT-5")
  operator("set_route", "A-main")
  expect("A", "proceed", { within = "100ms" })
  train { at = "west", speed = 60 }
  wait("5s")

  operator("cancel_route", "A-main")
  local cancelled = mark()
  expect("A", "stop", { within = "50ms" })
  expect("A-main", "releasing", { within = "50ms" })
  wait("55s")
  refused("throw", "W1", "reverse", { reason = "locked" })
  expect("A-main", "idle", { after = "59.9s", within = "60.2s", since = cancelled })
  expect("T1", "clear")
end)

scenario("a train that cannot stop keeps its cancelled route", function()
  covers("RT-5")
  operator("set_route", "A-main")
  local express = train { at = "west", speed = 60 }
  wait("41s") -- 117 m from the signal, and it needs 139 m

  operator("cancel_route", "A-main")
  expect("T1", "occupied", { within = "15s" })
  expect(express, "standing", { within = "15s" })
  expect("A-main", "occupied")
  hold("A-main", "occupied", "90s")
  refused("throw", "W1", "reverse", "emergency", { reason = "locked" })
end)

scenario("a route that never cleared is cancelled at once, even in front of a train", function()
  covers("RT-5")
  occupy("TA")
  operator("set_route", "A-branch")
  wait("1s")
  operator("cancel_route", "A-branch")
  expect("A-branch", "idle", { within = "50ms" })
  hold("A", "stop", "5s")
end)
