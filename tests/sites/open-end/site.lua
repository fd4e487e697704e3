-- Signal A stands at an open end, so no section shows whether a train is coming towards it.
--
--        A>        B>
--   west |===W1====|====TB==== east
--          T1 \
--              ====|====TC===| south
site "open-end"

point "W1" { tip = "west", normal = "j2", reverse = "j3", length = 40, section = "T1" }
track { "j2", "east", length = 600, section = "TB" }
track { "j3", "south", length = 600, section = "TC" }
buffer "south"

signal "A" { at = "west", into = "T1" }
signal "B" { at = "j2", into = "TB" }
