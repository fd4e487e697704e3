#include "bench/faults/kinds.h"

const struct fault_description fault_descriptions[FAULT_KIND_COUNT] = {
	[FAULT_STUCK_LOW] = { "stuck_low", SCOPE_WIRE, "It is 0, whatever drives it" },
	[FAULT_STUCK_HIGH] = { "stuck_high", SCOPE_WIRE, "It is 1, whatever drives it" },
	[FAULT_BURNT_OUT] = { "burnt_out", SCOPE_LAMP, "The lamp neither lights nor proves" },
	[FAULT_JAMMED] = { "jammed", SCOPE_POINT, "The blades stop short, but can go back" },
	[FAULT_GARBAGE] = { "garbage", SCOPE_LINK, "Random bytes come before each command" },
	[FAULT_CORRUPT] = { "corrupt", SCOPE_LINK, "One bit of each command is flipped" },
	[FAULT_MISSED_CYCLE] = { "missed_cycle", SCOPE_SYSTEM, "The core misses one cycle" },
	[FAULT_DAMAGED_TABLES] = { "damaged_tables", SCOPE_SYSTEM,
				   "A bit of the site tables flips, for good" },
	[FAULT_IMPOSSIBLE_STATE] = { "impossible_state", SCOPE_SYSTEM,
				     "A byte of the core's state is overwritten" },
};

const char *const fault_scope_words[] = {
	[SCOPE_WIRE] = "a wire",   [SCOPE_LAMP] = "a lamp's wire", [SCOPE_POINT] = "a point",
	[SCOPE_LINK] = "\"link\"", [SCOPE_SYSTEM] = "\"system\"",
};
