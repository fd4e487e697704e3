/* A scenario's run without a fault: where faults can go, and what the runs with one are held
 * against. */
#pragma once

#include <stdio.h>

#include "bench/campaign/phases.h"
#include "bench/run/setup.h"

#define REFERENCE_IS_UNSTEADY "it passed once, but not a second time"

struct reference {
	const struct entry *entry;
	const struct surroundings *surroundings;
	const char *left_out; /* why no fault can be tried on it, or NULL */
	bool has_own_faults;
	bool is_costly;   /* a run takes longer than copying the process */
	uint64_t sources; /* a digest of the files that it read */
	uint64_t loaded;  /* the same of those that it read before its scenario began */
	struct conduct conduct;
	GPtrArray *reckless;
	GArray *phases;
	GArray *impossible; /* of guint: the faults that this rig cannot inject */
};

struct reference *reference_new(const struct entry *entry, const struct surroundings *surroundings);
void reference_free(struct reference *reference);

/*
 * In a worker: runs the scenario, and fills the reference. `first` is its result as `run` gives it,
 * which fails if this run has a hazard that it had not.
 */
void reference_run(struct reference *reference, const struct setup *setup, bool is_quick,
		   struct scenario_result *first);

/* Loads its file for a case. If that has changed meanwhile, the script has an error. */
struct script *reference_load(const struct reference *reference, uint32_t seed);

/* From the worker to the campaign, on one line. */
bool reference_send(const struct reference *reference, FILE *output);
bool reference_take(struct reference *reference, const char *line);
