/* The table of faults. Scenarios, help text and the check of the docs all read it. */
#pragma once

enum fault_kind {
	FAULT_STUCK_LOW,
	FAULT_STUCK_HIGH,
	FAULT_BURNT_OUT,
	FAULT_JAMMED,
	FAULT_GARBAGE,
	FAULT_CORRUPT,
	FAULT_MISSED_CYCLE,
	FAULT_DAMAGED_TABLES,
	FAULT_IMPOSSIBLE_STATE,
	FAULT_KIND_COUNT,
};

enum fault_scope {
	SCOPE_WIRE,
	SCOPE_LAMP,
	SCOPE_POINT,
	SCOPE_LINK,
	SCOPE_SYSTEM,
};

struct fault_description {
	const char *name;
	enum fault_scope scope;
	const char *effect;
};

extern const struct fault_description fault_descriptions[FAULT_KIND_COUNT];

/* What a scope's faults are injected into: "a wire". */
extern const char *const fault_scope_words[];
