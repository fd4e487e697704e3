-- Trains through the station, and the aspects that they see.
local station = require("lib.station")

scenario("two trains cross", { tags = { "smoke" } }, function()
  covers("RT-3", "RT-6")
  station.set("A-N2", "caution")
  local goods = train { at = "west", speed = 60, length = 300, axles = 40 }
  local express = train { at = "east", speed = 100, length = 200, axles = 24 }
  refused("set_route", "B-P1", { reason = "conflict" }) -- its overlap lies over W1

  expect("A-N2", "releasing", { within = "3min" })
  station.set("B-P1", "caution")
  refused("set_route", "P1-west", { reason = "conflict" }) -- P1 still guards the goods train's flank
  expect("A-N2", "idle", { within = "30s" })
  station.set("P1-west", "proceed")
  expect(express, "gone", { within = "3min" })

  station.set("N2-east", "proceed")
  expect(goods, "gone", { within = "3min" })
  expect("system", "basic", { within = "30s" })
end)

scenario("a home signal follows the signal ahead", function()
  covers("SG-2")
  station.set("A-N1", "caution")
  hold("A", "caution", "1s")
  station.set("N1-east", "proceed") -- it continues A-N1, so it may use its overlap
  expect("A", "proceed", { within = "50ms" })
  operator("cancel_route", "N1-east")
  expect("A", "caution", { within = "50ms" })
end)

scenario("it shows caution before a signal that should be clear but is dark", function()
  covers("SG-2")
  station.set("A-N1", "caution")
  inject("N1.green", "burnt_out")
  inject("N1.yellow", "burnt_out")
  operator("set_route", "N1-east")
  hold("A", "caution", "2s")
end)

scenario("it shows caution before a shunt aspect", function()
  covers("SG-2", "SG-5")
  station.set("A-N2", "caution")
  station.set("N2-dock", "shunt")
  hold("A", "caution", "1s")
end)

scenario("a shunt signal clears with the main route, and goes back behind the train", function()
  covers("SG-2", "SG-3")
  station.set("A-N1", "caution")
  expect("S1", "shunt", { within = "50ms" })
  train { at = "west", speed = 60 }
  expect("TA", "occupied", { within = "2min" })
  expect("A", "stop", { within = "50ms" })
  hold("S1", "shunt", "11s") -- 200 m at 60 km/h take 12 s
  expect("T1", "occupied", { within = "2s" })
  expect("S1", "stop", { within = "50ms" })
  hold("S1", "stop", "1min")
end)

scenario("a failed red holds the signal before it at stop", function()
  covers("SG-4")
  station.set("A-N1", "caution")
  inject("N1.red", "burnt_out")
  expect("A", "stop", { within = "250ms" })
  operator("cancel_route", "A-N1")
  operator("set_route", "A-N1")
  hold("A", "stop", "2s")
end)

scenario("a shunt signal that cannot clear holds the main signal", function()
  covers("SG-6")
  station.set("A-N1", "caution")
  inject("S1.white", "burnt_out")
  expect("A", "stop", { within = "250ms" })
  expect("S1", "stop", { within = "50ms" })
end)

scenario("no train is signalled up to a shunt signal that leads onto vehicles", function()
  covers("SG-7")
  station.put("T2")
  station.set("A-S1", "caution")
  station.set("S1-N1", "shunt")
  expect("A", "stop", { within = "50ms" })
  hold("A", "stop", "1s")
end)
