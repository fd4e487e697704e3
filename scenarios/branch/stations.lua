-- Two stations that talk to each other directly, and a board that talks to neither.

for _, section in ipairs({ "AS", "AU" }) do
  scenario("Abbey grants nothing with a vehicle in " .. section .. ", beyond its departure signal", function()
    covers("LN-3")
    occupy(section)
    operator("set_route", "BX-AH")
    expect_telegram("Abbey>Bay", "deny", { within = "50ms" })
    hold("BX", "stop", "1s")
  end)
end

scenario("Abbey grants with vehicles behind its departure signal", function()
  covers("LN-3")
  occupy("AP")
  occupy("AT")
  operator("set_route", "BX-AH")
  expect("BX", "caution", { within = "100ms" })
end)

scenario("a train runs to the pier and back", function()
  covers("LN-1", "LN-6")
  local shuttle = train { on = "AT", toward = "AX", length = 40 }
  operator("set_route", "BH-pier")
  operator("set_route", "AX-BH")
  expect("BT", "occupied", { within = "2min" })
  expect(shuttle, "standing", { within = "1min" })
  expect("Abbey.permission", "idle")

  shuttle:reverse()
  operator("set_route", "AH-west")
  operator("set_route", "BX-AH")
  expect("BX", "proceed", { within = "100ms" })
  expect(shuttle, "gone", { within = "3min" })
  expect("Bay.permission", "idle")
end)

scenario("the quarry works while both stations are off", function()
  covers("SY-2")
  power("off", "Abbey")
  power("off", "Bay")
  operator("set_route", "Q-R")
  expect("Q", "caution", { within = "100ms" })
  hold("Q-R", "locked", "10s")
end)
