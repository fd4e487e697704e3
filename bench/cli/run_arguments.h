/* The options that the running commands share. */
#pragma once

#include "bench/cli/arguments.h"
#include "bench/run/options.h"

#define EXIT_STATUS_HELP                                                                         \
	"Exit status: 0 all passed; 1 a check failed or a hazard arose; 2 bad input, a script\n" \
	"error, or nothing to run; 3 the rig failed; 128 + n after signal n.\n"

/* As file names, which GLib passes on byte for byte whatever the locale is. */
#define OPTION_TEXT G_OPTION_ARG_FILENAME
#define OPTION_FLAG G_OPTION_ARG_NONE

#define HISTORY_OPTION(path)                                                                 \
	{                                                                                    \
		"history", 0, 0, OPTION_TEXT, (path),                                        \
			"Record the run in this database, and show what has changed", "FILE" \
	}
#define FAIL_ON_FLAKY_OPTION(flag)                                               \
	{                                                                        \
		"fail-on-flaky", 0, 0, OPTION_FLAG, (flag),                      \
			"Exit with 1 if a scenario passed only on a retry", NULL \
	}

/* As they were typed, and then read into `options`. All zero is empty. */
struct run_arguments {
	char *site, *rig, *out, *filter, *scenario, *seed, *jobs, *shard, *wait;
	GStrv tags, operands;
	gboolean adds_generic, lists_only, is_unchecked, every_cycle;
	struct run_options options;
};

struct run_syntax {
	const GOptionEntry *own; /* the command's other options */
	bool selects_scenarios;  /* it takes --site, --generic, --filter and the like */
	const char *epilogue;
};

/* Returns false after printing an error. The operands become the paths. */
bool run_arguments_parse(struct run_arguments *typed, const struct subcommand *subcommand,
			 char **arguments, const struct run_syntax *syntax);
void run_arguments_clear(struct run_arguments *typed);

/*
 * An option's value from the bare words, since GLib takes back all that it has read after an error.
 * NULL with --list, which touches no file.
 */
const char *run_arguments_find(char **arguments, const char *option, const char *otherwise);

/* Leaves `value` alone if `text` is NULL. Returns false after printing an error. */
bool run_arguments_count(const struct subcommand *subcommand, const char *option, const char *text,
			 uint32_t min, uint32_t max, uint32_t *value);

/* The same for a time. */
bool run_arguments_time(const struct subcommand *subcommand, const char *option, const char *text,
			int64_t *time_ns);
