-- Single faults that no logic can make safe with these wires. `railbench campaign` still shows them.

accept {
  target = { "*.yellow", "*.green", "*.white" },
  fault = { "stuck_high", "inverted", "shorted", "glitch", "delayed" },
  hazard = { "occupied_way", "unsecured_way", "conflicting_signals" },
  reason = [[Something other than the board keeps a clear lamp lit, and the board has no second
             switch to put it out. It takes double-cut lamp circuits in separate cables.]],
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
  target = { "*.clear", "T?" },
  fault = { "stuck_high", "inverted", "shorted", "glitch", "delayed", "loss_of_shunt" },
  hazard = { "occupied_way", "moved_under_train" },
  reason = [[A track circuit reads clear under a vehicle. It is the only witness, so that cannot be told
             from a vehicle which has left.]],
}

accept {
  target = { "j?", "j?.?" },
  fault = { "missed_axle", "extra_axle", "dead_sensor", "stuck_high", "shorted", "bouncing", "glitch",
            "delayed" },
  hazard = "occupied_way",
  reason = [[The count reaches zero with an axle inside. A false axle looks like a true one, and a damaged
             pulse like a rocking wheel, which SE-2 must not count. It takes heads that test themselves.]],
}
