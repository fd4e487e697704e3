-- Single faults that no logic can make safe with these wires. `railbench campaign` still shows them.

accept {
  target = { "*.yellow", "*.green" },
  fault = { "stuck_high", "inverted", "shorted", "glitch", "delayed" },
  hazard = { "occupied_way", "conflicting_signals", "opposing_movements" },
  reason = [[Something other than the board keeps a clear lamp lit, and the board has no second
             switch to put it out. It takes double-cut lamp circuits in separate cables.]],
}

accept {
  target = { "*.clear", "AS", "AU", "BL", "BT" },
  fault = { "stuck_high", "inverted", "shorted", "glitch", "delayed", "loss_of_shunt" },
  hazard = "occupied_way",
  reason = [[A track circuit reads clear under a vehicle. It is the only witness, so that cannot be told
             from a vehicle which has left.]],
}
