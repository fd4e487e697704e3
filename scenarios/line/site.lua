-- A single line from Aston to Brook, with two signal points and two industrial sidings.
-- Each is a board of its own. "Forward" is from Aston to Brook: signals ending in F face that way.
--
--   Aston ======= P1 ======= S1 ======= P2 ======= S2 ======= Brook
--
-- A station:   buffer |==1==| X1> ==W=====|==== line       A siding:   F>  =Wa======Wb=  <B
--              buffer |==2==| X2> =/     <H                                 \ <XB  XF> /
--
-- A line point owns the track on both sides of its signals, so each block lies on two boards.
site "line"

local HALF_BLOCK = 600

--- Two platform tracks, and the start of the line. `outer` is where the next board's track begins.
local function station(name, outer)
  local function n(part) return name .. part end

  track { n "end1", n "x1", length = 300, section = n "T1" }
  track { n "end2", n "x2", length = 300, section = n "T2" }
  buffer(n "end1")
  buffer(n "end2")
  point(n "W") { tip = n "h", normal = n "x1", reverse = n "x2", length = 60, section = n "TW" }
  track { n "h", outer, length = HALF_BLOCK, section = n "L" }

  signal(n "X1") { at = n "x1", into = n "TW" }
  signal(n "X2") { at = n "x2", into = n "TW" }
  signal(n "H") { at = n "h", into = n "TW" }
  return { n "T1", n "T2", n "TW", n "L" }
end

local function signal_point(name, before, after)
  local function n(part) return name .. part end

  track { before, n "j", length = HALF_BLOCK, section = n "a" }
  track { n "j", after, length = HALF_BLOCK, section = n "b" }
  signal(n "F") { at = n "j", into = n "b", kind = "block" }
  signal(n "B") { at = n "j", into = n "a", kind = "block" }
  board(name) { n "a", n "b" }
end

--- A loop beside the line, which a train can enter and leave either way.
local function siding(name, before, after)
  local function n(part) return name .. part end

  track { before, n "f", length = HALF_BLOCK, section = n "a" }
  point(n "Wa") { tip = n "f", normal = n "m1", reverse = n "xb", length = 40, section = n "Ta" }
  track { n "m1", n "m2", length = 250, section = n "m" }
  track { n "xb", n "xf", length = 250, section = n "yard" }
  point(n "Wb") { tip = n "g", normal = n "m2", reverse = n "xf", length = 40, section = n "Tb" }
  track { n "g", after, length = HALF_BLOCK, section = n "b" }

  signal(n "F") { at = n "f", into = n "Ta", kind = "block" }
  signal(n "B") { at = n "g", into = n "Tb", kind = "block" }
  signal(n "XF") { at = n "xf", into = n "Tb" }
  signal(n "XB") { at = n "xb", into = n "Ta" }
  board(name) { n "a", n "Ta", n "m", n "yard", n "Tb", n "b" }
end

board "Aston" (station("A", "k1"))
signal_point("P1", "k1", "k2")
siding("S1", "k2", "k3")
signal_point("P2", "k3", "k4")
siding("S2", "k4", "k5")
board "Brook" (station("B", "k5"))

line "AB" { from = "Ah", to = "Bh" }

-- No route is stated, so all are derived and named FROM-TO: "AX1-P1F" leaves Aston, "BH-Bend1"
-- enters Brook, "S1F-S1XF" enters a siding, and "S1XF-P2F" leaves it.
