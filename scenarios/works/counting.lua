-- The limits of TB's axle counter and of its decoders' memory, and what a disturbance there means.
local STATE_BYTES = require("lib.state").BYTES

scenario("16,000 axles are counted, and more disturb the section", function()
  covers("SE-4")
  inject("b", "extra_axle", { into = "TB", period = "25ms", times = 16000 })
  wait("401s")
  expect("TB.status", "occupied")
  inject("b", "extra_axle", { into = "TB" })
  expect("TB.status", "disturbed", { within = "100ms" })
end)

scenario("more axles in one cycle than a byte can count disturb the section", function()
  covers("SE-4")
  operator("start") -- Its answer comes as a cycle begins.
  for _ = 1, 256 do
    for _, edge in ipairs { { inject, "b.a", "stuck_low" }, { inject, "b.b", "stuck_low" },
                            { repair, "b.a" }, { repair, "b.b" } } do
      edge[1](edge[2], edge[3])
      wait("5us")
    end
  end
  expect("TB.status", "disturbed", { within = "50ms" })
end)

scenario("a bit that flips in a head's decoder disturbs the section", function()
  covers("SE-4")
  inject("system", "impossible_state", { what = "aspect" }) -- so any rig but sim skips it
  inject("system", "reset")
  expect("system", "initial", { within = "5s" })
  operator("reset", "TB")
  expect("TB.status", "clear", { within = "1s" })
  for byte = 0, 1 do
    inject("system", "bit_flip", { bit = 8 * (STATE_BYTES + byte) + 1 })
    expect("TB.status", "disturbed", { within = "50ms" })
    operator("reset", "TB", "emergency")
    expect("TB.status", "clear", { within = "1s" })
  end
end)

scenario("a section that was disturbed before the train came is not taken for that train", function()
  covers("RT-8")
  operator("set_route", "S-east")
  expect("S", "shunt", { within = "100ms" })
  inject("b.a", "stuck_low", { duration = "100ms" })
  inject("b.b", "stuck_low", { duration = "100ms" })
  expect("TB.status", "disturbed", { within = "50ms" })
  wait("1s")
  occupy("TM")
  wait("1s")
  operator("cancel_route", "S-east")
  expect("S-east", "idle", { after = "59.9s", within = "60.1s" })
end)
