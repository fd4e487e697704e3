site "block"

track { "west", "j1", length = 500, section = "Approach" }
track { "j1", "east", length = 500, section = "Block" }
signal "S" { at = "j1", into = "Block" }

wire "button" { direction = "in" }
