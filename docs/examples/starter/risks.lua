-- The faults after which "railbench campaign" may find a hazard, and why that is borne.
-- Any other hazard fails it. These reasons are examples: judge each for your own installation.

accept {
  target = { "*.clear", "T*" },
  fault = { "stuck_high", "inverted", "shorted", "glitch", "delayed", "loss_of_shunt" },
  hazard = "occupied_way",
  reason = [[A track circuit is one wire. If it reads clear under a vehicle, the interlocking
    cannot know. That must be ruled out by the design of the circuit and its cable.]],
}

accept {
  target = { "*.yellow", "*.green" },
  fault = { "stuck_high", "inverted", "shorted", "glitch", "delayed" },
  hazard = { "occupied_way", "unsecured_way", "conflicting_signals" },
  reason = [[A false feed lights the lamp behind the interlocking's last switch.
    That must be ruled out by switching both poles, and by the cable.]],
}

accept {
  target = { "*.to_normal", "*.to_reverse" },
  fault = { "stuck_high", "inverted", "shorted", "glitch" },
  hazard = { "moved_under_train", "moved_ahead_of_train", "open_blades" },
  reason = [[A false feed runs the motor with no command.
    That must be ruled out by cutting the motor's supply while the point is locked.]],
}
