-- Single faults that no logic can make safe with these wires. `railbench campaign` still shows them.

accept {
  target = { "*.yellow", "*.green", "*.white" },
  fault = { "stuck_high", "inverted", "shorted", "glitch" },
  hazard = { "occupied_way", "unsecured_way", "conflicting_signals" },
  reason = [[Something other than the board keeps a clear lamp lit, and the board has no second switch to
             put it out. It takes double-cut lamp circuits in separate cables.]],
}

accept {
  target = { "*.yellow", "*.green", "*.white" },
  fault = "delayed",
  hazard = { "occupied_way", "unsecured_way" },
  reason = "A clear lamp goes out later than the board switches it off.",
}

accept {
  target = { "*.to_normal", "*.to_reverse" },
  fault = { "stuck_high", "inverted", "shorted", "glitch" },
  hazard = { "moved_under_train", "moved_ahead_of_train", "open_blades", "trailing" },
  reason = [[Something other than the board runs a point motor. The board drops the signal, but cannot
             stop the blades. It takes a motor supply that is switched in both poles.]],
}

accept {
  target = "W1",
  fault = "trailed",
  hazard = "open_blades",
  reason = "Blades are forced open before a train that is too close to stop.",
}

accept {
  target = { "*.clear", "TA", "TB", "TC" },
  fault = { "stuck_high", "inverted", "shorted", "loss_of_shunt" },
  hazard = "occupied_way",
  reason = [[A track circuit reads clear under a vehicle. It is the only witness, so that cannot be told
             from a vehicle which has left.]],
}

accept {
  target = { "TA.clear", "TA" },
  fault = { "stuck_high", "inverted", "shorted", "loss_of_shunt" },
  hazard = "moved_under_train",
  reason = [[A track circuit reads clear under a train, just as it would if the train had moved on, and so
             a point is freed.]],
}

accept {
  target = "j?",
  fault = { "missed_axle", "extra_axle", "dead_sensor" },
  hazard = "occupied_way",
  reason = [[The count reaches zero with an axle inside. A false axle looks like a true one, and a damaged
             pulse like a rocking wheel, which SE-2 must not count. It takes heads that test
             themselves.]],
}

accept {
  target = "j3.?",
  fault = { "stuck_high", "shorted", "bouncing", "glitch", "delayed" },
  hazard = "occupied_way",
  reason = [[The count reaches zero with an axle inside. A false axle looks like a true one, and a damaged
             pulse like a rocking wheel, which SE-2 must not count. It takes heads that test
             themselves.]],
}

-- Only the generic suite provokes these. It names its scenarios after their routes.
local of_a_route = "*-*: *"

accept {
  target = "*.clear",
  fault = { "glitch", "delayed" },
  hazard = "occupied_way",
  scenario = of_a_route,
  reason = [[A track circuit reads clear under a vehicle. It is the only witness, so that cannot be told
             from a vehicle which has left.]],
}

accept {
  target = { "j?", "j?.?" },
  fault = { "stuck_low", "stuck_high", "open", "inverted", "shorted", "bouncing", "glitch", "delayed",
            "rocking_wheel" },
  hazard = "occupied_way",
  scenario = of_a_route,
  reason = [[The count reaches zero with an axle inside. A false axle looks like a true one, and a damaged
             pulse like a rocking wheel, which SE-2 must not count. It takes heads that test
             themselves.]],
}

accept {
  target = "W1.at_*",
  fault = "inverted",
  hazard = "unsecured_way",
  scenario = of_a_route,
  reason = [[An inverted contact proves blades that have just left their position. It takes a second
             contact for each end.]],
}
