-- States that no cycle can produce. Those of routes and points are tried at the station.

for _, what in ipairs({
  "element_count", "radio_queue", "section_status", "axle_count", "aspect", "crossing_phase",
  "crossing_trains", "lock_status", "untimed_release", "stray_claim",
}) do
  scenario("an impossible " .. what .. " halts the core", function()
    covers("SY-5")
    operator("set_route", "A-C")
    expect("A", "caution", { within = "100ms" })
    inject("system", "impossible_state", { what = what })
    expect("system", "halted", { within = "20ms" })
    expect("A", "stop", { within = "20ms" })
  end)
end

scenario("a halt lights every red, drops every magnet, and leaves the crossings as they are", function()
  covers("SY-5")
  radio("activate", "LC1")
  expect("LC1.status", "safe", { within = "16.2s" })
  operator("release_lock", "K2")
  operator("set_route", "D-west")
  expect("D", "proceed", { within = "100ms" })

  always("K1 stays locked", function() return read("K1.release") == 0 end)
  always("LC1 stays closed under red, and LC2 open and dark", function()
    return read("LC1") == "closed" and read("LC1.lights") == "red"
      and read("LC2") == "open" and read("LC2.lights") == "off"
  end)
  inject("system", "missed_cycle")
  expect("system", "halted", { within = "50ms" })
  for _, signal in ipairs(site.signals) do expect(signal.name, "stop", { within = "20ms" }) end
  hold("K2.release", 0, "10s")
end)

scenario("the checksum reaches to the last byte of a state with key locks and crossings", function()
  covers("SY-5")
  inject("system", "impossible_state", { what = "aspect" }) -- so any other rig skips it
  inject("system", "reset")
  expect("system", "initial", { within = "5s" })
  inject("system", "bit_flip", { bit = 8 * require("lib.state").BYTES })
  expect("system", "halted", { within = "50ms" })
end)
