-- The scenario itself as a board's neighbour, for telegrams that no board would send.
-- docs/telegrams.md has the numbers.
local neighbour = {}

neighbour.ADDRESSES = { Aston = 1, Brook = 2, P1 = 3, P2 = 4, S1 = 5, S2 = 6 }
neighbour.KINDS = { state = 9, request = 10, deny = 12 }

--- On sim a board's epoch counts its starts, and `alone` gives it its second.
neighbour.EPOCH = 2

local CYCLE = 0.01

local CRC_STEPS = {}
for byte = 0, 255 do
  local step = byte
  for _ = 1, 8 do step = step & 1 == 1 and step >> 1 ~ 0xedb88320 or step >> 1 end
  CRC_STEPS[byte] = step
end

---@param body string
---@return string
local function frame(body)
  local crc = 0xffffffff
  for index = 1, #body do crc = crc >> 8 ~ CRC_STEPS[(crc ~ body:byte(index)) & 0xff] end
  local escapes = { ["\x7d"] = "\x7d\x5d", ["\x7e"] = "\x7d\x5e" }
  return "\x7e" .. (body .. string.pack("<I4", crc ~ 0xffffffff)):gsub("[\x7d\x7e]", escapes) .. "\x7e"
end

--- Starts one board afresh, with all others off. The scenario is skipped on any rig but sim, since only there
--- are a board's epoch and clock known.
---@param board string
---@return any mark The moment at which its clock was 0.
function neighbour.alone(board)
  inject(board, "impossible_state", { what = "direction" }) -- which only sim can do
  for _, each in ipairs(site.boards) do power("off", each.name) end
  local began = mark()
  power("on", board)
  return began
end

---@class Saying What differs from a sound report.
---@field kind? "state"|"request"|"deny"
---@field ticket? string Four bytes.
---@field flags? integer
---@field direction? integer
---@field clock_step? integer How much later than the last telegram it says it is.
---@field sequence_step? integer
---@field echo_age? integer In cycles, when it arrives.

--- Returns a function that sends a board one telegram in another's name.
---@param name string
---@param board string
---@param began any The mark from `alone`.
---@return fun(saying: Saying?)
function neighbour.playing(name, board, began)
  local clock, sequence = 0, 0
  return function(saying)
    saying = saying or {}
    clock = clock + (saying.clock_step or 1) & 0xffffffff
    sequence = sequence + (saying.sequence_step or 1) & 0xffff
    local arrival = math.floor(elapsed(began) / CYCLE + 0.001) + 1
    local header = string.pack("<BBBI2", neighbour.ADDRESSES[board], neighbour.ADDRESSES[name],
      neighbour.KINDS[saying.kind or "state"], sequence)
    local stamps = string.pack("<I4I4I4I4", 77, clock, neighbour.EPOCH, arrival - (saying.echo_age or 0))
    local report = string.pack("<BBI4", saying.flags or 0, saying.direction or 3, 0)
    local event = string.pack("c4BB", saying.ticket or "", 0, 0)
    serial_send(frame(header .. stamps .. report .. event), board)
  end
end

return neighbour
