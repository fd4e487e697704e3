/* The hazards that monitors find. */
#pragma once

#include "bench/trace/trace.h"

enum hazard_kind {
	HAZARD_COLLISION,
	HAZARD_MOVED_UNDER_TRAIN,
	HAZARD_OPEN_BLADES,
	HAZARD_TRAILING,
	HAZARD_OCCUPIED_WAY,
	HAZARD_UNSECURED_WAY,
	HAZARD_CONFLICTING_SIGNALS,
	HAZARD_OPEN_CROSSING,
	HAZARD_BARRIER_UNWARNED,
	HAZARD_FALSE_SAFE,
	HAZARD_OPPOSING_MOVEMENTS,
};

extern const char *const hazard_words[];

struct hazard {
	enum hazard_kind kind;
	int64_t time_ns;
	char *text;
};

struct hazard_log {
	const struct agenda *agenda;
	struct trace *trace;
	GPtrArray *hazards;
};

void hazard_log_init(struct hazard_log *log, const struct agenda *agenda, struct trace *trace);
void hazard_log_clear(struct hazard_log *log);
void hazard_raise(struct hazard_log *log, enum hazard_kind kind, const char *format, ...)
	G_GNUC_PRINTF(3, 4);
