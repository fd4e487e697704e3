-- Sound frames that hold unusual or senseless messages. docs/telegrams.md has the numbers.
local telegram = require("lib.telegram")

local IDENTIFY, COMMAND, ACTIVATE, STATUS = 1, 3, 6, 7
local START, SET_ROUTE, RELEASE_LOCK = 0, 1, 6
local SYSTEM, SIGNAL, LOCK, ROUTE = 0, 4, 5, 6
local ACCEPTED, INVALID = "\0", "\1\0\0\0"
local SEQUENCE = 0x4321
local SOON = { within = "100ms" }

---@param fields integer[] verb, subject, element, argument and authority
---@return string
local function command(fields)
  return string.pack("<BBI2BB", table.unpack(fields))
end

---@param payload string
---@param answer string the start of its payload, after the sequence number
local function is_answered(payload, answer)
  serial_send(telegram.frame(telegram.OPERATOR, COMMAND, SEQUENCE, payload))
  serial_expect(string.pack("<I2", SEQUENCE) .. answer, SOON)
end

scenario("a command made by hand is obeyed", function()
  covers("SY-6")
  is_answered(command { SET_ROUTE, ROUTE, 0, 0, 0 }, ACCEPTED)
  expect("A", "caution", SOON)
end)

for name, payload in pairs({
  ["an unknown verb"] = command { RELEASE_LOCK + 1, SYSTEM, 0, 0, 0 },
  ["the highest verb"] = command { 255, SYSTEM, 0, 0, 0 },
  ["an unknown subject"] = command { SET_ROUTE, ROUTE + 32, 0, 0, 0 },
  ["a subject that its verb does not take"] = command { SET_ROUTE, SIGNAL, 0, 0, 0 },
  ["an element after the last"] = command { RELEASE_LOCK, LOCK, #site.locks, 0, 0 },
  ["an argument that its verb does not take"] = command { SET_ROUTE, ROUTE, 0, 1, 0 },
  ["an authority that its verb does not take"] = command { SET_ROUTE, ROUTE, 0, 0, 1 },
  ["an unknown authority"] = command { SET_ROUTE, ROUTE, 0, 0, 32 },
  ["a byte too many"] = command { START, SYSTEM, 0, 0, 0 } .. "\0",
}) do
  scenario("a command with " .. name .. " is refused as invalid", function()
    covers("SY-6")
    is_answered(payload, INVALID)
    hold("system", "basic", "1s")
  end)
end

scenario("a status that has not changed is not sent again", function()
  covers("SY-3")
  wait("2s")
  serial_send(telegram.frame(telegram.OPERATOR, IDENTIFY, SEQUENCE, ""))
  -- The byte before a payload is the high one of the sequence number, so fewer than 256 have been sent.
  serial_expect("\0" .. string.pack("<BI2B", ROUTE, #site.routes - 1, 0), SOON)
end)

scenario("Identify brings the status of an element that has not changed", function()
  covers("SY-3")
  serial_send(telegram.frame(telegram.OPERATOR, IDENTIFY, SEQUENCE, ""))
  serial_expect(string.pack("<BI2B", ROUTE, #site.routes - 1, 0), SOON)
end)

---@param crossing integer
---@param number integer the train's
---@param extra? string bytes that do not belong in it
---@return string
local function activation(crossing, number, extra)
  local payload = string.pack("<I2I2", crossing, number) .. (extra or "")
  return telegram.frame(telegram.RADIO, ACTIVATE, SEQUENCE, payload)
end

scenario("two calls that arrive together are both answered", function()
  covers("LC-1")
  serial_send(activation(0, 1) .. activation(1, 2))
  serial_expect(string.pack("<I2I2I2", 0, 1, SEQUENCE), SOON)
  serial_expect(string.pack("<I2I2I2", 1, 2, SEQUENCE), SOON)
end)

scenario("calls of the wrong size, or to an unknown crossing, change nothing", function()
  covers("LC-1")
  serial_send(activation(0, 1, "\0") .. activation(#site.crossings, 1) .. activation(0xffff, 1))
  hold("system", "basic", "1s")
  operator("set_route", "A-C")
  expect("A", "caution", SOON)
end)

scenario("calls to an unknown crossing take no room from a sound one", function()
  covers("LC-1")
  serial_send(activation(#site.crossings, 1):rep(4) .. activation(0, 2))
  serial_expect(string.pack("<I2I2I2", 0, 2, SEQUENCE), SOON)
end)

scenario("train 0 is not taken for one that has activated the crossing", function()
  covers("LC-3")
  local safe, no_flags = 2, 0
  radio("activate", "LC1")
  expect("LC1.status", "safe", { within = "16.2s" })
  serial_send(telegram.frame(telegram.RADIO, STATUS, SEQUENCE, string.pack("<I2I2", 0, 0)))
  serial_expect(string.pack("<I2I2I2BB", 0, 0, SEQUENCE, safe, no_flags), SOON)
end)
