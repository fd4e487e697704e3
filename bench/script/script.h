/* A scenario file, loaded into a sandbox. One script runs one scenario, once. */
#pragma once

#include "bench/site/site.h"
#include "bench/trial/trial.h"

struct script;

/* Where `require` looks last, in every script of this process. */
void script_offer_libraries_beside(const char *file);

/* A sandbox with the API, and no scenario yet. With a NULL site none can be run. */
struct script *script_new(const char *path, const struct site *site, uint32_t seed);

/* Runs the file's top level, which declares its scenarios. */
struct script *script_load(const char *path, const struct site *site, uint32_t seed);

/* The same for text that stands in no file yet. */
struct script *script_load_text(const char *path, const char *text, const struct site *site,
				uint32_t seed);
void script_free(struct script *script);

/*
 * An array of struct scenario_result with names, lines and tags. One that has a message is the
 * error of a scenario that cannot be run, or with line 0 that of the whole file. The caller frees
 * it.
 */
GPtrArray *script_list(const struct script *script);

/* Its run then gets a timeline, and leaves a trace in the folder, which outlives the script. */
void script_capture_into(struct script *script, const char *folder);

/* Its run then warns of claims that the catalogue, which may be NULL, does not know. */
void script_check_claims(struct script *script, const struct catalogue *catalogue);

/* After a failed check its run then goes on until a danger has ended or become a hazard. */
void script_outwait_danger(struct script *script);

/* Runs entry `index` of that list in a new world. The caller frees the result. */
struct scenario_result *script_run(struct script *script, guint index, struct rig *rig,
				   const struct target_profile *profile,
				   const struct site_board **wrong_board);

/* The result for an entry that cannot be run because the rig has failed. */
struct scenario_result *script_refuse(const struct script *script, guint index, const char *cause);
