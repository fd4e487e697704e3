/* The hazards that monitors find. */
#pragma once

#include "bench/text/problems.h"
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
	HAZARD_MOVED_AHEAD_OF_TRAIN,
	HAZARD_UNWARNED_STOP,
};

extern const char *const hazard_words[];

struct hazard {
	enum hazard_kind kind;
	int64_t time_ns;
	char *text;
	GPtrArray *parties; /* the names of the trains, signals and points that it is about */

	/* These two are the scenario's to fill in. */
	struct place place; /* the step during which it arose */
	bool is_announced;
};

struct hazard_log {
	const struct agenda *agenda;
	struct trace *trace;
	GPtrArray *hazards;
};

void hazard_log_init(struct hazard_log *log, const struct agenda *agenda, struct trace *trace);
void hazard_log_clear(struct hazard_log *log);
struct hazard *hazard_raise(struct hazard_log *log, enum hazard_kind kind, const char *format, ...)
	G_GNUC_PRINTF(3, 4);

void hazard_add_party(struct hazard *hazard, const char *name);
bool hazards_share_party(const struct hazard *one, const struct hazard *other);

/*
 * A precursor often comes before or beside a hazard of another kind that has the same cause. So the
 * field runs on after it, and it is part of any such hazard with which it shares a party.
 */
static inline bool hazard_is_precursor(enum hazard_kind kind)
{
	return kind == HAZARD_MOVED_AHEAD_OF_TRAIN || kind == HAZARD_UNWARNED_STOP;
}
