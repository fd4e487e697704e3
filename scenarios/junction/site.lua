-- A junction with a dead-end branch. Its 24 wires fit the free lines of a Raspberry Pi's header.
--
--                A>         <B
--   west ===TA====|===W1=====|====TB==== east
--                j1  T1 \   j2
--                        \  <C
--                         ===|====TC===| south
--                           j3
site "junction"

track { "west", "j1", length = 800, section = "TA" }
point "W1" { tip = "j1", normal = "j2", reverse = "j3", length = 40, section = "T1" }
track { "j2", "east", length = 600, section = "TB" }
track { "j3", "south", length = 600, section = "TC" }
buffer "south"

section "T1" { detection = "axle_counter" }

signal "A" { at = "j1", into = "T1" }
signal "B" { at = "j2", into = "T1" }
signal "C" { at = "j3", into = "T1", kind = "shunt" }

route "A-main"   { from = "A", to = "east",  points = { W1 = "normal" } }
route "A-branch" { from = "A", to = "south", points = { W1 = "reverse" } }
route "B-west"   { from = "B", to = "west",  points = { W1 = "normal" } }
route "C-west"   { from = "C", to = "west",  points = { W1 = "reverse" } }
