-- A radio-controlled level crossing on plain line, with no signals. It has 9 wires.
--
--   west ==========X========== east
--                 LC1
site "crossing"

track { "west", "east", length = 2000, section = "T" }
crossing "LC1" { section = "T" }
