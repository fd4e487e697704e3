#include "bench/faults/kinds.h"

#define WIRE SCOPE_WIRE, "a wire"
#define CHANNEL SCOPE_CHANNEL, "a channel"
#define BOARD SCOPE_BOARD, "a board"

const struct fault_description fault_descriptions[FAULT_KIND_COUNT] = {
	[FAULT_STUCK_LOW] = { "stuck_low", WIRE, "It is 0, whatever drives it" },
	[FAULT_STUCK_HIGH] = { "stuck_high", WIRE, "It is 1, whatever drives it" },
	[FAULT_BURNT_OUT] = { "burnt_out", SCOPE_LAMP, "a lamp's wire",
			      "The lamp neither lights nor proves" },
	[FAULT_JAMMED] = { "jammed", SCOPE_POINT | SCOPE_CROSSING, "a point or a crossing",
			   "Blades or barrier stop short, but can go back" },
	[FAULT_GARBAGE] = { "garbage", SCOPE_COMMANDS, "\"link\"",
			    "Random bytes come before each command" },
	[FAULT_DROP] = { "drop", CHANNEL, "The telegram is lost" },
	[FAULT_DELAY] = { "delay", CHANNEL, "It arrives later" },
	[FAULT_REPEAT] = { "repeat", CHANNEL, "It arrives twice" },
	[FAULT_REORDER] = { "reorder", CHANNEL, "It arrives after the next one" },
	[FAULT_CORRUPT] = { "corrupt", SCOPE_CHANNEL | SCOPE_COMMANDS, "a channel or \"link\"",
			    "One bit of it is flipped" },
	[FAULT_MISADDRESS] = { "misaddress", CHANNEL, "Another board gets it" },
	[FAULT_INSERT] = { "insert", CHANNEL, "A stranger sends one in the sender's name" },
	[FAULT_MISSED_CYCLE] = { "missed_cycle", BOARD, "The core misses one cycle" },
	[FAULT_DAMAGED_TABLES] = { "damaged_tables", BOARD,
				   "A bit of the site tables flips, for good" },
	[FAULT_IMPOSSIBLE_STATE] = { "impossible_state", BOARD,
				     "A byte of the core's state is overwritten" },
};
