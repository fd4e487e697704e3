-- The clauses of the level crossing's rules. Each applies to every crossing.
local crossings = {}
for index, crossing in ipairs(site.crossings) do
  crossings[index] = crossing.name
end

local clauses = {}
for _, row in ipairs({
  { "LC-1.acknowledged", "An activation is acknowledged." },
  { "LC-1.warning", "Yellow and then red show for their times before the barrier lowers." },
  { "LC-1.unbroken", "A break of red begins its time again." },
  { "LC-1.while_rising", "A barrier that is rising goes on up, and red shows for the whole warning." },

  { "LC-2.safe", "The crossing is safe once the barrier is detected down." },
  { "LC-2.reported", "It is then reported as safe." },
  { "LC-2.in_time", "The barrier may take its whole timeout." },
  { "LC-2.late", "A later barrier is a failure." },

  { "LC-3.own_activation", "A train may pass only if it has activated the crossing itself." },
  { "LC-3.no_call", "A train that does not call stops short." },
  { "LC-3.lost", "A train whose messages are lost stops short." },
  { "LC-3.late", "A train whose messages are late stops short." },

  { "LC-4.from_one_side", "It opens behind a train from its first side, and red goes out once it is up." },
  { "LC-4.from_other_side", "It does so behind a train from its second side." },
  { "LC-4.one_each", "Each passage ends one activation." },
  { "LC-4.second_train", "It stays closed for a second train." },
  { "LC-4.train_stops", "It stays closed while a train stands on it." },
  { "LC-4.no_timer", "No timer opens it." },
  { "LC-4.four_trains", "Four trains can hold it, and a fifth is not acknowledged." },

  { "LC-5.red", "Red is on whenever the barrier is not detected up." },
  { "LC-5.safe_only_down", "It is never safe before the barrier is detected down." },
  { "LC-5.found_open", "A train that the sensor finds at an open crossing closes it." },

  { "LC-6.yellow", "Red takes the time of a failed yellow, and trains may pass." },
  { "LC-6.red_before", "With a failed red the barrier stays up, and no train may pass." },
  { "LC-6.red_while_lowering", "No train may pass if red fails while the barrier lowers." },
  { "LC-6.red_while_closed", "No train may pass if red fails while the barrier is down." },

  { "LC-7.lamps_reported", "A failed lamp is reported." },
  { "LC-7.others_reported", "A failed barrier or sensor is reported." },
  { "LC-7.overdue_reported", "A closure that lasts too long is reported." },
  { "LC-7.reset_refused", "A reset is refused while the barrier has not arrived." },
  { "LC-7.overdue", "A closure that lasts too long stops trains." },
  { "LC-7.jammed", "A barrier that jams stops trains until it is repaired and reset." },
  { "LC-7.stalled", "So does one whose motor does not turn." },
  { "LC-7.stuck_rising", "So does one that does not come up." },
  { "LC-7.down_lost", "So does a closed one that is no longer detected down." },
  { "LC-7.both_ends", "So does one that is detected at both ends." },
  { "LC-7.dead_sensor", "A dead sensor leaves the crossing closed." },

  { "LC-8.shortest", "A passage covers the sensor for 100 ms at least." },
  { "LC-8.gaps", "Pulses add up to one passage until the sensor has been free for 500 ms." },
  { "LC-8.pulse_while_open", "A pulse while it is open keeps it shut until a reset." },
  { "LC-8.pulse_while_yellow", "So does a pulse while yellow shows." },
  { "LC-8.pulse_while_red", "So does a pulse while red warns." },
  { "LC-8.pulse_while_lowering", "So does a pulse while the barrier lowers." },
  { "LC-8.pulse_while_rising", "So does a pulse while the barrier rises." },

  { "LC-9.forgets", "Resetting a failure forgets the trains that have not called for 5 s, and no others." },
  { "LC-9.no_failure", "A reset with no failure forgets nothing." },
  { "LC-9.during_passage", "No reset is taken during a passage." },

  { "LC-10.while_open", "A restart while it is open is no failure." },
  { "LC-10.while_yellow", "After a restart while yellow shows, a train gets a whole new warning." },
  { "LC-10.while_red", "After a restart while red warns, a train gets a whole new warning." },
  { "LC-10.while_closed", "After a restart, a barrier that is down rises only after both reset and start." },
  { "LC-10.before_start", "It then takes activations even before the start." },
  { "LC-10.while_lowering", "One that was lowering goes up under red, and lowers again after the start." },
  { "LC-10.while_rising", "So does one that was rising." },

  { "LC-11.down", "The down switch counts only once the barrier has had its time." },
  { "LC-11.up", "The up switch counts only once the barrier has had its time." },

  { "LC-12.which_train", "A passage ends the activation of the train that has fallen silent." },
  { "LC-12.still_calling", "It ends none unless a train is silent for 1.5 s, or becomes so within 1.5 s." },

  { "LC-13.red", "A red that proves while it is off has failed." },
  { "LC-13.yellow", "A yellow that proves while it is off has failed." },
  { "LC-13.reported", "That is reported after the proving time." },
}) do
  clauses[#clauses + 1] = { id = row[1], elements = crossings, text = row[2] }
end

return clauses
