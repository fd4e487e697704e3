-- Single faults that no logic can make safe with these wires. `railbench campaign` still shows them.

accept {
  target = { "*.yellow", "*.green", "*.white" },
  fault = { "stuck_high", "inverted", "shorted", "glitch" },
  hazard = { "occupied_way", "unsecured_way", "conflicting_signals" },
  reason = [[Something other than the board keeps a clear lamp lit, and the board has no second switch to
             put it out. It takes double-cut lamp circuits in separate cables.]],
}

accept {
  target = { "TA.clear", "TA" },
  fault = { "stuck_high", "inverted", "shorted", "glitch", "delayed", "loss_of_shunt" },
  hazard = "occupied_way",
  reason = [[A track circuit reads clear under a vehicle. It is the only witness, so that cannot be told
             from a vehicle which has left.]],
}

accept {
  target = { "LC?", "LC?.lower" },
  fault = { "stuck_high", "inverted", "shorted", "glitch", "dropped" },
  hazard = "barrier_unwarned",
  reason = [[The barrier moves without the board's will, by force or by its one wire. The board reports a
             failure and tells trains to stop, but cannot hold it.]],
}
