-- What each board knows and reports of the line.
local line = require("lib.line")
local neighbour = require("lib.neighbour")

scenario("a line at rest carries ten reports a second, and nothing else", function()
  covers("TG-2")
  line.give_to("Aston")
  local before = telegrams("S1>P1", "state")
  hold("P1.link.S1", "up", "2s")
  local sent = telegrams("S1>P1", "state") - before
  check(sent >= 19 and sent <= 21, ("S1 has sent about 20 reports (it has sent %d)"):format(sent))
  check(telegrams("S1>P1", "return") == 0, "S1 has returned no train")
end)

scenario("a station is controlling while it asks, and a line point while it awaits a train", function()
  covers("SY-3", "LN-5")
  inject("P1>S1", "drop", { kind = "request", count = 1 })
  operator("reset", "Aston", "emergency")
  expect("Aston", "controlling", { within = "50ms" })
  expect("Aston", "basic", { after = "4.9s", within = "5.1s" })

  line.send_train()
  expect("S1a", "occupied", { within = "2min" })
  hold("P1.block.S1", "blocked", "1s")
  expect("P1", "controlling")
end)

for _, dead in ipairs({ "S1", "S2" }) do
  scenario("a line point that restarts learns the direction without " .. dead, function()
    covers("LN-13")
    line.give_to("Aston")
    line.power_cycle("Aston")
    power("off", dead)
    wait("1.5s")
    line.restart("P2")
    expect("P2.direction", "forward")
  end)
end

scenario("a line point keeps the direction when both neighbours fall silent or restart", function()
  covers("LN-13")
  line.give_to("Brook")
  line.power_cycle("Brook")
  wait("1.5s")
  always("P1 keeps the direction", function()
    return read("P1.direction") == "backward"
  end, { fault_free = true })
  for _, board in ipairs({ "Aston", "S1", "P2" }) do power("off", board) end
  wait("1.5s")
  line.power_cycle("Aston")
  expect("Aston.direction", "backward", { within = "2s" })
  line.power_cycle("S1")
  expect("S1.direction", "backward", { within = "2s" })
end)

scenario("a block route that is still being set is given up when the line turns", function()
  covers("LN-7")
  operator("throw", "S1Wa", "reverse")
  expect("S1Wa", "reverse", { within = "5s" })
  operator("reset", "Aston", "emergency")
  expect("S1F-P2F", "setting", { within = "500ms" })
  operator("reset", "Brook", "emergency")
  expect("S1F-P2F", "idle", { within = "500ms" })
  expect("S1B", "proceed", { within = "5s" })
end)

scenario("a block signal stays at stop until the train has been returned", function()
  covers("LN-6", "LN-7")
  line.send_train()
  operator("set_route", "BH-Bend1")
  expect("P1b", "occupied", { within = "2min" })
  expect("P1F-S1F", "idle", { within = "1min" })
  inject("P1a.clear", "stuck_low") -- before the line counts it as clear
  expect("P1.block.S1", "blocked")
  expect("P1.block.S1", "free", { within = "2min" })
  hold("P1F", "stop", "5s")
end)

for _, case in ipairs({
  { "Aston", "direction" }, { "P1", "event_queue" }, { "P1", "waiting_route" },
  { "Aston", "permission" }, { "P1", "permission" }, { "Brook", "unfinished_check" },
}) do
  local board, what = table.unpack(case)

  scenario("an impossible " .. what .. " halts " .. board, function()
    covers("SY-5", "LN-1")
    line.depart("Aston")
    inject(board, "impossible_state", { what = what })
    expect(board, "halted", { within = "20ms" })
    expect(board == "Brook" and "S2F" or "AX1", "stop", { within = "1.2s" })
  end)
end

-- With no axle counter, all that a flip can hit on sim is under the checksum.
scenario("flipped bits all over the state each halt the board", { cold = true }, function()
  covers("SY-5")
  for _, board in ipairs(line.boards) do
    if board ~= "P1" then power("off", board) end
  end
  for bit = 1, 4000, 101 do
    inject("P1", "bit_flip", { bit = bit })
    expect("P1", "halted", { within = "50ms" })
    inject("P1", "reset")
    expect("P1", "initial", { within = "5s" })
  end
end)

-- The state of S1 on sim. It ends with the statuses last reported, and does not fill its last word.
local STATE_BYTES = 595

--- Flips the top bit of these bytes of S1's state at once, sees it halt, and restarts it.
local function halts_on_flips(...)
  for _, byte in ipairs({ ... }) do
    inject("S1", "bit_flip", { bit = 8 * byte })
  end
  expect("S1", "halted", { within = "50ms" })
  inject("S1", "reset")
  expect("S1", "initial", { within = "5s" })
end

scenario("a bit that flips at the very end of the state halts the board", { cold = true }, function()
  covers("SY-5")
  neighbour.alone("S1")
  expect("S1", "initial", { within = "5s" })
  for byte = STATE_BYTES - 7, STATE_BYTES do halts_on_flips(byte) end
end)

scenario("two bits that are set at once do not make up for each other", { cold = true }, function()
  covers("SY-5")
  local unused_radio_answer = 9
  neighbour.alone("S1")
  expect("S1", "initial", { within = "5s" })
  for byte = STATE_BYTES - 23, STATE_BYTES do halts_on_flips(unused_radio_answer, byte) end
end)

scenario("a bit that moves to the next byte of the last word halts the board", function()
  covers("SY-5")
  local link_byte = 503 -- on sim, Aston's state ends with its link to P1 (1) and that block (0)
  expect("Aston.link.P1", "up")
  inject("Aston", "bit_flip", { bit = 8 * (link_byte - 1) + 1 })
  inject("Aston", "bit_flip", { bit = 8 * link_byte + 1 })
  expect("Aston", "halted", { within = "50ms" })
end)

scenario("a train gets one ticket, however long it takes to leave its route", function()
  covers("LN-5")
  line.depart("Aston")
  occupy("ATW")
  expect("Aston.block.P1", "blocked", { within = "50ms" })
  local before = telegrams("Aston>P1", "state")
  hold("AX1-P1F", "occupied", "1s")
  check(telegrams("Aston>P1", "state") - before <= 11, "Aston has had nothing new to report")
end)

scenario("the reset of a board gives a failing lamp no more time", function()
  covers("LN-11", "SG-4")
  line.give_to("Aston")
  local burnt = mark()
  inject("P1F.green", "burnt_out")
  wait("100ms")
  operator("reset", "P1")
  expect("P1F", "caution", { since = burnt, after = "180ms", within = "250ms" })
end)
