local function clear()
  serial_send("CLEAR\n")
  serial_expect("OK\n", { within = "20ms" })
  expect("S", "proceed")
end

scenario("a train puts the signal back, and holds it there", function()
  train { at = "west" }
  clear()
  expect("Block", "occupied", { within = "1min" })
  expect("S", "stop", { within = "20ms" })
  serial_send("CLEAR\n")
  serial_expect("BUSY\n", { within = "20ms" })
end)

scenario("the stop button puts the signal back", function()
  clear()
  drive("button", 1)
  expect("S", "stop", { within = "20ms" })
  drive("button", 0)
  hold("S", "stop", "1s")
end)
