-- A passing loop on a single line, with a goods siding. Routes are named after their two signals.
--
--           <LS   S1>        <P1         N1>               <B
--   west =TW=|=TA=|===W1======|====T2=====|=========W2==|=TB=|=TE= east
--           A>      T1  \                          /  T4
--                        \   <P2   K1    N2>      /     <S2
--                         ====|====T3=====|====W3========|===W4=====| dock
--                                             T5           TS  \====| shed
--
-- W3 turns the loop away from the main line, so it is the main line's flank protection.
-- K1 holds the key of a hand-worked point in the loop. LS is the limit of shunting.
-- Its 67 wires take every free pin of an Arduino Mega.
site "station"

track { "west", "a", length = 1000, section = "TW" }
track { "a", "s1", length = 200, section = "TA" }
point "W1" { tip = "s1", normal = "p1", reverse = "p2", length = 50, section = "T1" }
track { "p1", "n1", length = 400, section = "T2" }
track { "p2", "n2", length = 400, section = "T3" }
track { "n1", "w2", length = 60, section = "T4" }
point "W2" { tip = "b1", normal = "w2", reverse = "link", length = 50, section = "T4" }
track { "b1", "b", length = 200, section = "TB" }
track { "b", "east", length = 1000, section = "TE" }

point "W3" { tip = "n2", normal = "w3", reverse = "link", length = 50, section = "T5" }
track { "w3", "s2", length = 50, section = "T5" }
track { "s2", "w4", length = 80, section = "TS" }
point "W4" { tip = "w4", normal = "d", reverse = "h", length = 30, section = "TS" }
track { "d", "dock", length = 120, section = "TS" }
track { "h", "shed", length = 120, section = "TS" }
buffer "dock"
buffer "shed"

section "TB" { detection = "axle_counter" }
section "TE" { detection = "axle_counter" }

lock "K1" { section = "T3" }

signal "A"  { at = "a",  into = "TA" }
signal "B"  { at = "b",  into = "TB" }
signal "N1" { at = "n1", into = "T4" }
signal "N2" { at = "n2", into = "T5" }
signal "P1" { at = "p1", into = "T1" }
signal "P2" { at = "p2", into = "T1" }
signal "S1" { at = "s1", into = "T1", kind = "shunt" }
signal "S2" { at = "s2", into = "T5", kind = "shunt" }
signal "LS" { at = "a",  into = "TW", kind = "shunt" }

-- Arrivals
route "A-N1" { from = "A", to = "N1", points = { W1 = "normal" },
               overlap = { "T4", "TB" }, flank = { "P2", W3 = "normal" } }
route "A-N2" { from = "A", to = "N2", points = { W1 = "reverse" },
               overlap = { "T5", W3 = "normal" }, flank = { "P1" }, locks = { "K1" } }
route "A-S1" { from = "A", to = "S1" }
route "B-P1" { from = "B", to = "P1", points = { W2 = "normal" },
               overlap = { "T1", "TA" }, flank = { W3 = "normal" } }
route "B-P2" { from = "B", to = "P2", points = { W2 = "reverse", W3 = "reverse" },
               overlap = { "T1", "TA" }, flank = { "N1", "S2" }, locks = { "K1" } }

-- Departures
route "N1-east" { from = "N1", to = "east", points = { W2 = "normal" }, flank = { W3 = "normal" },
                  approach = { "T2", "T1", "TA" } }
route "N2-east" { from = "N2", to = "east", points = { W3 = "reverse", W2 = "reverse" },
                  flank = { "N1", "S2" } }
route "P1-west" { from = "P1", to = "west", points = { W1 = "normal" }, flank = { "P2" } }
route "P2-west" { from = "P2", to = "west", points = { W1 = "reverse" }, flank = { "P1" } }

-- Shunting
route "P1-LS"   { from = "P1", to = "LS", kind = "shunt", points = { W1 = "normal" } }
route "S1-N1"   { from = "S1", to = "N1", points = { W1 = "normal" } }
route "S1-N2"   { from = "S1", to = "N2", points = { W1 = "reverse" }, locks = { "K1" } }
route "N2-dock" { from = "N2", to = "dock", kind = "shunt", points = { W3 = "normal", W4 = "normal" } }
route "N2-shed" { from = "N2", to = "shed", kind = "shunt", points = { W3 = "normal", W4 = "reverse" } }
route "S2-P2"   { from = "S2", to = "P2", points = { W3 = "normal" }, locks = { "K1" } }
