/* The table of faults. Scenarios, help text and the check of the docs all read it. */
#pragma once

enum fault_kind {
	FAULT_STUCK_LOW,
	FAULT_STUCK_HIGH,
	FAULT_BURNT_OUT,
	FAULT_JAMMED,
	FAULT_GARBAGE,
	FAULT_DROP, /* from here to FAULT_MISADDRESS in the order of enum damage */
	FAULT_DELAY,
	FAULT_REPEAT,
	FAULT_REORDER,
	FAULT_CORRUPT,
	FAULT_MISADDRESS,
	FAULT_INSERT,
	FAULT_MISSED_CYCLE, /* these three in the order of enum rig_upset */
	FAULT_DAMAGED_TABLES,
	FAULT_IMPOSSIBLE_STATE,
	FAULT_KIND_COUNT,
};

/* What a fault can be injected into. */
enum fault_scope {
	SCOPE_WIRE = 1 << 0,
	SCOPE_LAMP = 1 << 1,
	SCOPE_POINT = 1 << 2,
	SCOPE_CROSSING = 1 << 3,
	SCOPE_COMMANDS = 1 << 4, /* "link" */
	SCOPE_CHANNEL = 1 << 5,  /* "A>P1" */
	SCOPE_BOARD = 1 << 6,
};

struct fault_description {
	const char *name;
	unsigned int scopes;
	const char *targets; /* those in words: "a wire" */
	const char *effect;
};

extern const struct fault_description fault_descriptions[FAULT_KIND_COUNT];
