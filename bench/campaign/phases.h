/*
 * Cuts a run without faults into phases, once for each group of faults. A phase is a state of the
 * group's surroundings, together with the next thing that happens to them.
 */
#pragma once

#include "bench/campaign/surroundings.h"
#include "bench/campaign/watcher.h"

struct phase {
	guint group;
	uint64_t key;     /* of its state and of what ends it */
	uint64_t story;   /* of it, the later ones that are not fleeting, and the scenario's
			     invariants */
	const char *text; /* interned; no other phase of its group in this run has the same */
	bool is_first;    /* of those that are not fleeting */
	bool is_fleeting; /* shorter than the reaction time, and not the start of some stimuli */
	struct moment middle;
	struct moment late;    /* so near its end that a timed fault reaches into the next */
	const char *foresight; /* an enum foresight for each of the group's faults; or NULL */
};

/* What is known of a case without running it. */
enum foresight {
	FORESIGHT_NONE = '?',
	FORESIGHT_NO_EFFECT = 'n',
	FORESIGHT_REPEATS = 'r', /* the run would be that of an earlier phase */
};

static inline struct moment phase_moment(const struct phase *phase, enum fault_mode mode)
{
	return mode == MODE_TIMED ? phase->late : phase->middle;
}

struct phase_log;

struct phase_log *phase_log_new(const struct surroundings *surroundings, bool keeps_fleeting);
void phase_log_free(struct phase_log *log);

void phase_log_begin(struct phase_log *log, const struct trial *trial);
void phase_log_event(struct phase_log *log, const struct trace_event *event);
void phase_log_stimulus(struct phase_log *log, const struct call *call);

/* Appends each group's phases, each once, as struct phase. */
void phase_log_cut(const struct phase_log *log, const struct trial *trial, GArray *phases);
