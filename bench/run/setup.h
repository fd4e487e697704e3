/* What every running command begins with: the rig, the scenarios, and each site mounted. */
#pragma once

#include "bench/rigs/mount.h"
#include "bench/run/selection.h"

struct setup {
	const struct run_options *options;
	struct rig_description *rig;
	struct selection *selection;
	GHashTable *mounts;            /* by site */
	GHashTable *catalogues;        /* by site, once clauses_describe() has read them */
	struct trouble *flash_failure; /* in memory that the workers share */
	struct guard *guard;
};

/* From here on signals are caught: see setup_close(). */
void setup_open(struct setup *setup, const struct run_options *options);

/* Reads the rig and the scenarios. Returns false after printing why there is nothing to run. */
bool setup_select(struct setup *setup);

/* The same for a command that makes its own scenarios. It takes the site, and gives it one entry.
 */
bool setup_select_site(struct setup *setup, struct site *site, const char *name);

/* Prints the selection, for --list. Returns the exit status. */
int setup_list(const struct setup *setup);

/* Mounts the sites and takes a real rig. A scenario that cannot run gets its verdict and message.
 */
void setup_take_rig(struct setup *setup);
void setup_release_rig(struct setup *setup);

/* Gives the record the sites of the selection, and says whether the rig is virtual. */
void setup_describe(const struct setup *setup, struct run_result *record);

const struct mount *setup_mount(const struct setup *setup, const struct site *site);

/* As many as the options ask for and the rig allows. */
guint setup_jobs(const struct setup *setup);

/* Returns `status`, or that of a signal that was caught. */
int setup_close(struct setup *setup, int status);

/* Prints a line to standard error, and returns the exit status for bad input. */
int setup_complain(const char *message);

/* The same, if `error` is not NULL. Returns the worse of that and `status`. */
int setup_worsen(int status, const char *error);

/* Prints what its scenarios were warned of to standard error. */
void setup_warn_of_scenarios(const struct run_result *record);

/* The worst decides: a run with an error has not shown all that may be failing. */
int setup_status_of(const struct run_result *record);

/* The same, but a whole run that has only skips is an error, which it prints. */
int setup_status_of_whole(const struct run_result *record, bool fails_on_flaky);
