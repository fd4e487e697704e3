-- The seven threats to telegrams between boards, and a neighbour that falls silent.
local line = require("lib.line")

local SILENCE = { after = "800ms", within = "1.1s" } -- from the last heartbeat, up to 100 ms earlier

--- Aston asks, and the grant suffers a fault on its last hop. It must not be acted on.
local function grant_suffers(fault, options)
  options.kind, options.count = "grant", 1
  inject("P1>Aston", fault, options)
  line.ask("Aston")
  line.comes_to_nothing("Aston", { after = "4.9s", within = "5.1s" })
  line.depart("Aston")
end

--- S1 hears nothing sound from P1, and so loses the link for as long as that lasts.
local function s1_loses_p1()
  expect("S1.link.P1", "down", { within = "1.6s" })
  hold("S1.link.P1", "down", "3s")
end

scenario("a repeated request is passed on once", function()
  covers("TG-1")
  inject("Aston>P1", "repeat", { kind = "request", count = 1 })
  line.depart("Aston")
  check(telegrams("P1>S1", "request") == 1, "P1 has passed on one request")
end)

scenario("a repeated report does not undo a later one", function()
  covers("TG-1")
  line.give_to("Aston")
  inject("S1>P1", "repeat", { by = "250ms" })
  wait("1s")
  occupy("S1a")
  expect("P1F", "stop", { within = "50ms" })
  hold("P1F", "stop", "1s")
end)

scenario("a deleted grant grants nothing", function()
  covers("TG-1")
  grant_suffers("drop", {})
end)

scenario("a deleted report is made good by the next heartbeat", function()
  covers("TG-1")
  line.give_to("Aston")
  operator("set_route", "BH-Bend1")
  inject("Brook>S2", "drop", { duration = "50ms" })
  expect("S2F", "proceed", { after = "50ms", within = "150ms" })
end)

scenario("an inserted grant grants nothing", function()
  covers("TG-1")
  inject("P1>S1", "drop", { kind = "request", count = 1 })
  line.ask("Aston")
  inject("P1>Aston", "drop", { duration = "300ms" }) -- so that nothing true comes between
  for _ = 1, 2 do
    inject("P1>Aston", "insert", { kind = "grant" })
    wait("150ms")
  end
  hold("Aston.link.P1", "up", "2s")
  line.comes_to_nothing("Aston", { after = "2.6s", within = "2.8s" })
end)

scenario("an inserted grant grants nothing while the link is down either", function()
  covers("TG-1")
  inject("P1>Aston", "drop")
  line.ask("Aston")
  wait("3s")
  inject("P1>Aston", "insert", { kind = "grant" })
  hold("Aston.link.P1", "down", "1s")
  line.comes_to_nothing("Aston", { within = "1.1s" })
end)

scenario("a grant that has been overtaken grants nothing", function()
  covers("TG-1")
  grant_suffers("reorder", {})
end)

scenario("a corrupted grant grants nothing", function()
  covers("TG-1")
  grant_suffers("corrupt", {})
end)

scenario("corrupted telegrams keep no link up", function()
  covers("TG-1")
  inject("P1>S1", "corrupt")
  s1_loses_p1()
end)

scenario("a delayed grant grants nothing", function()
  covers("TG-1")
  grant_suffers("delay", { by = "2s" })
end)

scenario("telegrams that are all too old keep no link up, though they come in order", function()
  covers("TG-1")
  inject("P1>S1", "delay", { by = "600ms" })
  s1_loses_p1()
end)

scenario("a misaddressed grant is taken by nobody", function()
  covers("TG-1")
  grant_suffers("misaddress", { to = "S1" })
  check(telegrams("S1>P2", "grant") == 0, "S1 has not passed it on")
end)

scenario("a neighbour's telegrams for another board keep no link up", function()
  covers("TG-1")
  inject("P1>S1", "drop")
  inject("P1>Aston", "misaddress", { to = "S1" })
  s1_loses_p1()
end)

scenario("telegrams from before a restart are stale, though the clock fits them again", function()
  covers("TG-1")
  -- Aston goes through the same seconds twice, and the second time hears only a recording.
  line.power_cycle("Aston")
  local start = mark()
  inject("P1>Aston", "repeat", { by = "10s" })
  operator("start", "Aston")
  wait("3s")
  line.depart("Aston")
  wait(string.format("%.3fs", 9.8 - elapsed(start)))

  repair("P1>Aston")
  inject("P1>Aston", "drop")
  line.power_cycle("Aston")
  operator("start", "Aston")
  hold("Aston.link.P1", "down", "8s")
  expect("Aston.permission", "none")
  repair("P1>Aston")
  expect("Aston.link.P1", "up", { within = "1.5s" })
end)

scenario("a silent neighbour counts as occupied and at stop, until it is heard again", function()
  covers("TG-2")
  line.give_to("Aston")
  inject("P2>S1", "drop")
  expect("S1.link.P2", "down", SILENCE)
  expect("S1F", "stop", { within = "20ms" })
  expect("S1", "failure", { within = "20ms" })
  expect("P1F", "caution", { within = "100ms" })
  hold("S1F", "stop", "3s")
  refused("set_route", "BX1-S2B", { reason = "line_not_clear" })

  repair("P2>S1")
  expect("S1F", "proceed", { within = "500ms" })
  expect("system", "basic", { within = "500ms" })
  wait("100ms")
  line.depart("Brook")
end)

scenario("a board that has halted falls silent", function()
  covers("TG-2")
  line.give_to("Aston")
  inject("P2", "missed_cycle")
  expect("S1F", "stop", SILENCE)
  line.restart("P2")
  expect("S1F", "proceed")
end)
