-- Single faults that no logic can make safe with these wires. `railbench campaign` still shows them.

accept {
  target = { "LC1", "LC1.lower" },
  fault = { "stuck_high", "inverted", "shorted", "glitch", "dropped" },
  hazard = { "barrier_unwarned", "invariant" },
  reason = [[The barrier moves without the board's will, by force or by its one wire. The board reports a
             failure and tells trains to stop, but cannot hold it.]],
}

accept {
  target = { "LC1", "LC1.lower" },
  fault = { "stuck_low", "open", "inverted", "glitch", "lifted" },
  hazard = "open_crossing",
  reason = [[The barrier moves without the board's will, by force or by its one wire. The board reports a
             failure and tells trains to stop, but cannot hold it.]],
}

accept {
  target = { "LC1", "LC1.sensor" },
  fault = { "stuck_low", "open", "inverted", "dead_sensor" },
  hazard = "open_crossing",
  reason = [[The one sensor dies under a train, which looks just like the end of a shorter train. It takes
             a second sensor, or axle counting.]],
}

accept {
  target = "LC1.red",
  fault = { "stuck_low", "open", "inverted", "glitch", "burnt_out" },
  hazard = "invariant",
  reason = [[The one red lamp is dark while the barrier is not up. Trains are told to stop once the board
             can see it. It takes a second lamp.]],
}

accept {
  target = "system",
  fault = { "power_cut", "reset" },
  hazard = "invariant",
  reason = "The red lamp is dark while the board is off and the barrier is not up. It takes a battery.",
}
