-- Start-up, the system's states, and what it does when it cannot trust itself.

scenario("the system reports each of its states", { cold = true, tags = { "smoke" } }, function()
  covers("SY-3")
  expect("system", "initial")
  operator("start")
  expect("system", "failure", { within = "50ms" }) -- the axle counter is still disturbed
  operator("reset", "T1")
  expect("system", "basic", { within = "50ms" })

  expect("T1.status", "clear", { within = "300ms" })
  operator("set_route", "A-main")
  expect("system", "controlling", { within = "50ms" })
  operator("cancel_route", "A-main")
  expect("system", "basic", { within = "50ms" })

  operator("throw", "W1", "reverse")
  expect("system", "controlling", { within = "50ms" })
  expect("system", "basic", { after = "3.8s", within = "4.2s" })

  power("off")
  expect("system", "off")
end)

scenario("with one element faulty the rest still work", function()
  covers("SY-3")
  inject("C.red", "burnt_out")
  expect("system", "failure", { within = "300ms" })
  operator("set_route", "A-main")
  expect("A", "proceed", { within = "100ms" })
  operator("cancel_route", "A-main")
  repair("C.red")
  expect("system", "basic", { within = "100ms" })
end)

scenario("after a restart no route exists and nothing moves until start", function()
  covers("SY-4", "SE-4")
  operator("set_route", "A-main")
  expect("A", "proceed", { within = "100ms" })
  power("off")
  expect("A", "dark", { within = "1s" })
  wait("1s")

  always("no signal clears and no point moves", function()
    return read("A") ~= "proceed" and read("W1") == "normal"
  end)
  power("on")
  expect("system", "initial", { within = "5s" })
  expect("A", "stop", { within = "50ms" })
  expect("A-main", "idle")
  expect("T1.status", "disturbed")

  operator("reset", "T1")
  expect("T1.status", "clear", { within = "300ms" })
  refused("throw", "W1", "reverse", { reason = "not_started" })
  refused("set_route", "A-main", { reason = "not_started" })
  operator("start")
  hold("A", "stop", "2s")
end)

scenario("a dead wire means the restrictive thing", function()
  covers("SY-4")
  inject("TB.clear", "stuck_low")
  expect("TB.status", "occupied", { within = "50ms" })
  inject("W1.at_normal", "stuck_low")
  expect("W1.status", "unknown", { within = "50ms" })
  inject("A.proved", "stuck_low")
  expect("A.status", "failed", { within = "300ms" })
  inject("j2.a", "stuck_low")
  expect("T1.status", "occupied", { within = "50ms" })
end)

for _, upset in ipairs({ "missed_cycle", "damaged_tables", "impossible_state" }) do
  scenario(upset .. " puts the signal to stop until a restart", function()
    covers("SY-5")
    operator("set_route", "A-main")
    expect("A", "proceed", { within = "100ms" })
    inject("system", upset)
    expect("A", "stop", { within = "50ms" })
    expect("system", "halted", { within = "50ms" })
    refused("start", { reason = "halted" })
    hold("A", "stop", "10s")

    power("off")
    power("on")
    -- A restart does not mend the tables.
    expect("system", upset == "damaged_tables" and "halted" or "initial", { within = "5s" })
  end)
end

scenario("a halt stops a point's motor", function()
  covers("SY-5")
  operator("throw", "W1", "reverse")
  wait("1s")
  inject("system", "missed_cycle")
  expect("W1.to_reverse", 0, { within = "50ms" })
  hold("W1", "open", "10s")
end)

scenario("a refusal names its reason and the element in the way", function()
  covers("SY-6", "RT-11")
  occupy("TB")
  refused("set_route", "A-main", { reason = "occupied", element = "TB" })
  refused("cancel_route", "A-main", { reason = "not_set", element = "A-main" })
  operator("set_route", "A-branch")
  refused("set_route", "A-branch", { reason = "already_set", element = "A-branch" })
  refused("set_route", "C-west", { reason = "conflict", element = "A-branch" })
  refused("throw", "W1", "normal", { reason = "locked", element = "W1" })
end)

scenario("commands get through garbage, and a damaged one is not acted on", function()
  covers("TG-3")
  inject("link", "garbage")
  for _ = 1, 20 do
    operator("set_route", "A-main")
    operator("cancel_route", "A-main")
  end
  repair("link")

  inject("link", "corrupt")
  for _ = 1, 20 do
    unanswered("throw", "W1", "reverse")
  end
  expect("W1", "normal")
  repair("link")
  operator("throw", "W1", "reverse")
end)
