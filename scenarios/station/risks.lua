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
  target = "W?",
  fault = "trailed",
  hazard = "open_blades",
  reason = "Blades are forced open before a train that is too close to stop.",
}

accept {
  target = { "*.clear", "T?" },
  fault = { "stuck_high", "inverted", "shorted", "glitch", "delayed", "loss_of_shunt" },
  hazard = "occupied_way",
  reason = [[A track circuit reads clear under a vehicle. It is the only witness, so that cannot be told
             from a vehicle which has left.]],
}

accept {
  target = { "T1.clear", "T4.clear", "T5.clear", "T1", "T4", "T5" },
  fault = { "stuck_high", "inverted", "shorted", "glitch", "loss_of_shunt" },
  hazard = "moved_under_train",
  reason = [[A track circuit reads clear under a train, just as it would if the train had moved on, and so
             a point is freed.]],
}

accept {
  target = "b",
  fault = { "missed_axle", "dead_sensor" },
  hazard = "occupied_way",
  reason = [[A head misses a train, and the section that it enters stays clear. It takes heads that test
             themselves.]],
}

accept {
  target = "K1.locked",
  fault = { "stuck_high", "inverted", "shorted" },
  hazard = "unsecured_way",
  reason = "The lock proves locked with its key out, which looks like a release that nobody used.",
}
