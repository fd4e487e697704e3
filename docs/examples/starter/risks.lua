-- The faults after which "railbench campaign" may find a hazard, and why that is borne.
-- Any other hazard fails it. These reasons are examples: judge each for your own installation.
-- Keep each entry narrow, since it also accepts a bug that gives the same hazard. --baseline finds those.

accept {
  target = { "*.clear", "T?" },
  fault = { "stuck_high", "inverted", "shorted", "glitch", "delayed", "loss_of_shunt" },
  hazard = "occupied_way",
  reason = [[A track circuit is one wire. If it reads clear under a vehicle, the interlocking cannot know.
             That must be ruled out by the design of the circuit and its cable.]],
}

accept {
  target = { "*.yellow", "*.green" },
  fault = { "stuck_high", "inverted", "shorted", "glitch", "delayed" },
  hazard = { "occupied_way", "unsecured_way", "conflicting_signals" },
  reason = [[A false feed lights the lamp behind the interlocking's last switch. That must be ruled out by
             switching both poles, and by the cable.]],
}

accept {
  target = { "*.to_normal", "*.to_reverse" },
  fault = { "stuck_high", "inverted", "shorted", "glitch" },
  hazard = { "moved_under_train", "moved_ahead_of_train", "open_blades" },
  reason = [[A false feed runs the motor with no command. That must be ruled out by cutting the motor's
             supply while the point is locked.]],
}

-- Only the generic suite provokes these. It names its scenarios after their routes.
local of_a_route = "*-*: *"

accept {
  target = { "T1.clear", "T1" },
  fault = { "stuck_high", "inverted", "shorted", "loss_of_shunt" },
  hazard = "moved_under_train",
  scenario = of_a_route,
  reason = [[A track circuit reads clear under a train, just as it would if the train had moved on, and so
             a point is freed.]],
}

accept {
  target = "W1.at_*",
  fault = "inverted",
  hazard = "unsecured_way",
  scenario = of_a_route,
  reason = [[An inverted contact proves blades that have just left their position. It takes a second
             contact for each end.]],
}
