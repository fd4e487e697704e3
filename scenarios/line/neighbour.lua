-- One board against a neighbour that the scenario plays, at the very limits of what it may accept.
local neighbour = require("lib.neighbour")

local COLD = { cold = true }
local BACKWARD, FORWARD, HOLDER_BEHIND = 0, 1, 0x20

--- Leaves P1 alone, with its link to a played Aston up.
local function linked()
  local began = neighbour.alone("P1")
  local aston = neighbour.playing("Aston", "P1", began)
  wait("1s")
  aston()
  aston()
  expect("P1.link.Aston", "up", { within = "20ms" })
  return aston, began
end

for _, case in ipairs({
  { "an echo that is half a silence old", true, { echo_age = 50 } },
  { "an echo that is one cycle older than half a silence", false, { echo_age = 51 } },
  { "the same clock and the next number", true, { clock_step = 0 } },
  { "the same clock and the same number", false, { clock_step = 0, sequence_step = 0 } },
  { "the same clock and a number just under half the range ahead", true,
    { clock_step = 0, sequence_step = 0x7fff } },
  { "the same clock and a number half the range ahead", false, { clock_step = 0, sequence_step = 0x8000 } },
  { "a clock just under half the range ahead", true, { clock_step = 0x7fffffff } },
  { "a clock half the range ahead", false, { clock_step = 0x80000000 } },
}) do
  local what, is_accepted, saying = table.unpack(case)

  scenario(("a request with %s is %s"):format(what, is_accepted and "taken" or "dropped"), COLD, function()
    covers("TG-1")
    local aston = linked()
    saying.kind, saying.ticket = "request", "ask1"
    aston(saying)
    wait("50ms")
    check(telegrams("P1>S1", "request") == (is_accepted and 1 or 0), "P1 passes on only what it takes")
  end)
end

scenario("a board that is no neighbour is not heard, however sound its telegrams", COLD, function()
  covers("TG-1")
  local _, began = linked()
  local brook = neighbour.playing("Brook", "P1", began)
  brook()
  brook()
  hold("P1.link.S1", "down", "100ms")
end)

scenario("of five events in one cycle, four are passed on in order and the last is lost", COLD, function()
  covers("LN-2")
  local aston = linked()
  for number = 1, 5 do
    aston({ kind = "deny", ticket = "no_" .. number })
  end
  for number = 1, 4 do
    serial_expect("no_" .. number, { within = "15ms" }, "P1")
  end
  hold("P1.block.S1", "free", "100ms")
  check(telegrams("P1>S1", "deny") == 4, "P1 has passed on four")
end)

scenario("a board numbers its telegrams to a neighbour from 0", COLD, function()
  covers("TG-1")
  neighbour.alone("P1")
  for sequence = 0, 3 do
    local addresses = neighbour.ADDRESSES
    serial_expect(string.pack("<BBBI2", addresses.S1, addresses.P1, neighbour.KINDS.state, sequence),
      { within = "150ms" }, "P1")
  end
end)

scenario("a station's tickets count up from 1 under its epoch", COLD, function()
  covers("LN-4")
  neighbour.alone("Aston")
  operator("start", "Aston")
  for count = 1, 2 do
    local asked = mark()
    operator("reset", "Aston", "emergency")
    local event = string.pack("<I2I2BB", count, neighbour.EPOCH, 0, 1)
    serial_expect(event, { since = asked, within = "50ms" }, "Aston")
    expect("Aston.permission", "none", { within = "5.1s" })
  end
end)

scenario("with no holder, a board keeps its direction whatever a neighbour says", COLD, function()
  covers("LN-13")
  local aston, began = linked()
  aston({ direction = FORWARD, flags = HOLDER_BEHIND })
  expect("P1.direction", "forward", { within = "20ms" })
  expect("P1.link.Aston", "down", { within = "1.1s" })
  local s1 = neighbour.playing("S1", "P1", began)
  s1({ direction = BACKWARD })
  s1({ direction = BACKWARD })
  hold("P1.direction", "forward", "100ms")
  expect("P1.link.S1", "up")
end)
