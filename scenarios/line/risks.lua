-- Single faults that no logic can make safe with these wires. `railbench campaign` still shows them.

accept {
  target = { "*.yellow", "*.green" },
  fault = { "stuck_high", "inverted", "shorted", "glitch", "delayed" },
  hazard = { "occupied_way", "unsecured_way", "conflicting_signals", "opposing_movements" },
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
  target = "*W*",
  fault = "trailed",
  hazard = "open_blades",
  reason = "Blades are forced open before a train that is too close to stop.",
}

accept {
  target = { "*.clear", "?T?", "?L", "P?a", "P?b", "S?a", "S?b", "S?m", "S?T?", "S?yard" },
  fault = { "stuck_high", "inverted", "shorted", "glitch", "delayed", "loss_of_shunt" },
  hazard = "occupied_way",
  reason = [[A track circuit reads clear under a vehicle. It is the only witness, so that cannot be told
             from a vehicle which has left.]],
}

accept {
  target = { "*.clear", "?T?", "?L", "P?a", "P?b", "S?a", "S?b", "S?m", "S?T?", "S?yard" },
  fault = { "stuck_high", "inverted", "shorted", "glitch", "loss_of_shunt" },
  hazard = "moved_under_train",
  reason = [[A track circuit reads clear under a train, just as it would if the train had moved on, and so
             a point is freed.]],
}

accept {
  target = { "Aston", "Brook", "P?", "S?", "*>*" },
  fault = { "drop", "delay", "reorder", "corrupt", "misaddress", "power_cut", "reset", "bit_flip",
            "missed_cycle", "damaged_tables", "impossible_state" },
  hazard = "occupied_way",
  scenario = { "*neighbour's half*", "a line point that is occupied turns a grant into a denial" },
  reason = [[A vehicle is lifted into the half of a block that another board watches, just as that board
             falls silent or late. The signal drops only when the silence has run out (TG-2).]],
}
