/* What a run is asked to do, and how it can end. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#include "reports/result.h"

enum exit_status {
	EXIT_PASSED = 0,
	EXIT_FAILED = 1,
	EXIT_BAD_INPUT = 2,
	EXIT_RIG_FAILED = 3,
	EXIT_SIGNAL_BASE = 128,
};

#define RUN_DEFAULT_OUT "railbench-out"
/* Within it: the scenarios that hazards were shrunk to. */
#define RUN_HAZARDS_FOLDER "hazards"

struct run_options {
	const char *const *paths; /* these two lists end with NULL, or are NULL */
	const char *const *tags;
	const char *site; /* these three may be NULL */
	const char *filter;
	const char *scenario;
	const char *quarantine; /* these two are files, or NULL */
	const char *history;
	const char *rig;
	const char *out;
	int64_t patience_ns; /* for a rig that another run holds */
	uint32_t seed;
	uint32_t jobs;
	uint32_t shard; /* counted from 1 */
	uint32_t shard_count;
	uint32_t retry_count;
	bool adds_generic;
	bool lists_only;
	bool is_unchecked;
	bool runs_every_cycle;
	bool fails_fast;
	bool skips_reports;
	bool fails_on_flaky;
};

/* An empty record of this shard. The caller frees it. */
struct run_result *run_options_record(const struct run_options *options, enum part_command command);

/* Appends the options on which a result depends, as words of a command. */
void run_options_append(const struct run_options *options, GString *command);

/* The command that runs a file with these options. The caller frees it. */
char *run_options_command(const struct run_options *options, const char *path, const char *site);
