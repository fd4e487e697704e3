-- How routes are released. A-N1 runs over TA, T1 (with W1) and T2; its overlap has W2.
local station = require("lib.station")

local function w1_is_locked()
  refused("throw", "W1", "reverse", "emergency", { reason = "locked" })
end

scenario("sections release one by one behind the train", function()
  covers("RT-4")
  station.set("B-P2", "caution") -- over TB, T4 (with W2), T5 (with W3) and T3
  train { at = "east", speed = 30, length = 20 }
  expect("T5", "occupied", { within = "3min" })
  refused("throw", "W2", "normal", "emergency", { reason = "locked" })

  expect("T4.status", "clear", { within = "10s" })
  operator("throw", "W2", "normal")
  refused("throw", "W3", "normal", "emergency", { reason = "locked" })
  expect("T5.status", "clear", { within = "10s" })
  operator("throw", "W3", "normal")
end)

scenario("a section that flickers clear under a train releases nothing", function()
  covers("RT-4")
  station.set("A-N1", "caution")
  local short = train { at = "west", speed = 20, length = 20 }
  expect("T1", "occupied", { within = "5min" })
  expect("TA.status", "clear", { within = "5s" })

  inject("T1.clear", "stuck_high", { duration = "1s" })
  expect("T1.status", "clear", { within = "300ms" })
  w1_is_locked()
  expect("A-N1", "releasing", { within = "10s" }) -- it still releases when the train is through
  expect(short, "moving")
end)

scenario("a section occupied out of turn releases nothing", function()
  covers("RT-4")
  station.set("A-N1", "caution")
  station.put("T2")
  station.put("TA")
  station.put("T1")
  station.take("TA")
  station.take("T1") -- T2 is occupied, but was so before the train came
  w1_is_locked()
  hold("A-N1", "occupied", "2min")
end)

scenario("a train that backs out releases nothing", function()
  covers("RT-4")
  station.set("S1-N1", "shunt")
  station.put("T1")
  station.put("T2")
  station.take("T2")
  station.take("T1")
  w1_is_locked()
  hold("S1-N1", "occupied", "2min")
end)

scenario("the first section flickering under a long train releases nothing", function()
  covers("RT-7", "RT-4")
  station.set("P1-west", "proceed") -- over T1 (with W1), TA and TW
  train { on = "T2", toward = "P1", speed = 20, length = 300 }
  expect("TA", "occupied", { within = "30s" })
  inject("T1.clear", "stuck_high", { duration = "2s" })
  expect("T1.status", "clear", { within = "300ms" })
  w1_is_locked()
  wait("15s")
  w1_is_locked()
end)

scenario("with wagons left behind, the first section releases after 10 s", function()
  covers("RT-7")
  station.put("T2")
  station.set("P1-LS", "shunt")
  station.put("T1")
  station.put("TA")
  station.take("T1")
  expect("P1-LS", "idle", { after = "9.9s", within = "10.1s" })
end)

scenario("the overlap releases 30 s after the train has drawn in", function()
  covers("RT-6")
  station.set("A-N1", "caution")
  train { at = "west", speed = 60 }
  expect("T2", "occupied", { within = "2min" })
  expect("T1.status", "clear", { within = "20s" })
  local drawn_in = mark()

  operator("cancel_route", "A-N1") -- which hurries nothing
  wait("29s")
  refused("throw", "W2", "reverse", { reason = "locked" })
  expect("A-N1", "idle", { after = "29.9s", within = "30.1s", since = drawn_in })
  operator("throw", "W2", "reverse")
end)

scenario("a route left locked by a fault is cancelled after 60 s", function()
  covers("RT-6")
  station.set("A-N1", "caution")
  inject("TA.clear", "stuck_low") -- it looks occupied, with no train near
  expect("A-N1", "occupied", { within = "50ms" })
  operator("cancel_route", "A-N1")
  expect("A-N1", "idle", { after = "59.9s", within = "60.2s" })
end)

scenario("a route with a train in it is given up only by an emergency cancel", function()
  covers("RT-8")
  station.set("A-N1", "caution")
  station.put("TW")
  station.put("TA") -- it stands short of W1, which it has been told it may cross
  station.take("TW")
  operator("cancel_route", "A-N1")
  expect("S1", "stop", { within = "50ms" })
  expect("A-N1", "occupied", { after = "59.8s", within = "60.2s" })
  w1_is_locked()

  operator("cancel_route", "A-N1", "emergency")
  expect("A-N1", "idle", { after = "59.9s", within = "60.2s" })
end)

scenario("every stated approach section holds a cancelled route", function()
  covers("RT-5")
  station.set("N1-east", "proceed")
  station.put("TA")
  operator("cancel_route", "N1-east")
  expect("N1-east", "idle", { after = "59.9s", within = "60.2s" })
end)
