/* The record of a run. Every report is a pure function of it. All its text is plain_text(). */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#include "reports/catalogue.h"
#include "reports/claims.h"
#include "reports/part.h"

#define RESULT_FORMAT 1

/* A time or a bound that does not apply. */
#define RESULT_NO_TIME (-1)

/* A scenario's record holds this many checks and notes of each kind, and the one that failed. */
#define RESULT_ENTRIES_MAX 10000

enum verdict {
	VERDICT_PASS,
	VERDICT_FAIL,
	VERDICT_ERROR,
	VERDICT_SKIPPED,
	VERDICT_COUNT,
};

extern const char *const verdict_words[VERDICT_COUNT];

struct check_result {
	const char *kind; /* these three are interned */
	const char *file;
	const char *probe; /* the one that it watched, or NULL */
	uint32_t line;
	bool passed;
	char *text;
	int64_t start_ns; /* the three below count from it */
	int64_t after_ns;
	int64_t within_ns;
	int64_t measured_ns;
};

struct note {
	int64_t time_ns;
	char *text;
};

struct hazard_result {
	const char *kind; /* interned */
	int64_t time_ns;
	bool expected;
	char *text;
};

/* What a history has to say of a scenario. The most urgent comes first. */
enum trend {
	TREND_NEW_FAILURE,
	TREND_STILL_FAILING,
	TREND_NO_VERDICT, /* an error, which says nothing about the firmware */
	TREND_FLAKY,
	TREND_DRIFTING,
	TREND_MENDED,
	TREND_COUNT,
};

extern const char *const trend_words[TREND_COUNT];  /* "new_failure" */
extern const char *const trend_titles[TREND_COUNT]; /* "New failures" */

struct scenario_result {
	char *name;
	char *file;
	char *site;
	char *site_file; /* which of the run's sites, or NULL */
	char *command;   /* runs this scenario alone; or NULL */
	char *firmware;  /* what the target said it is, or NULL */
	char *recording; /* these two are paths within the folder of the reports, or NULL */
	char *trace;
	char *timeline; /* JSON, which reports pass on and only the page's script reads; or NULL */
	uint32_t line;
	enum verdict verdict;
	bool rig_failed; /* of an error: it is the rig's, not the input's */
	char *message;
	int64_t duration_ns;
	uint64_t trace_digest;
	uint64_t check_count; /* may be more than `checks` holds */
	GPtrArray *tags;
	GPtrArray *covers;
	struct claims claims;
	GPtrArray *warnings;     /* about what it claims, with their places */
	bool is_generic;         /* it stands in a file of the generic suite */
	GPtrArray *not_observed; /* a diagram's messages inside the target, with their places */
	GArray *checks;          /* of struct check_result */
	GArray *hazards;         /* of struct hazard_result */
	GArray *log;             /* of struct note */
	GArray *events;          /* of struct note: the last before a failure or an error */

	/* Its place. */
	uint32_t number; /* in the selection or soak before sharding, from 1; else 0 */
	uint32_t part;   /* an index into the record's parts */
	char *key;       /* names it within its site, from any folder; NULL if not selected */
	char *rig;       /* NULL unless the record is merged from several rigs */

	/* reports/standing.h says what these mean for the verdict. */
	GPtrArray *attempts; /* the results of the earlier attempts under --retry, oldest first */
	char *quarantine;    /* the reason, or NULL */

	/* With --history. Each text is NULL where it does not apply. */
	char *trends[TREND_COUNT];
	/* A letter a run, up to this one: . pass, ~ flaky, F fail, R rig error, E error, s skip. */
	char *recent;

	char *json; /* see json_keep_scenario() */
};

/* How many of the generic suite's files a run had for a site. */
enum suite_share {
	SUITE_NONE,
	SUITE_SOME,
	SUITE_ALL,
	SUITE_SHARE_COUNT,
};

extern const char *const suite_share_words[SUITE_SHARE_COUNT];

/* It is the same in every shard. Its text is interned. */
struct suite_scope {
	const char *rig;
	enum suite_share share;
	uint32_t count;          /* of the scenarios in those files */
	const char *narrowed_by; /* the options that left some of them out, or NULL */
};

struct site_result {
	char *name;
	char *file;
	char *checksum; /* of each board's tables, with spaces between */
	char *plan;     /* JSON, like a timeline; NULL if it is too large to draw */

	/* Only a run gives these. The text is interned. */
	struct catalogue *catalogue; /* or NULL */
	const char *catalogue_error; /* why there is none, or NULL */
	GArray *scopes;              /* of struct suite_scope: one for each different run */
	const char *same_as; /* the file by which another of the merged records named it, or NULL */
};

struct run_result {
	char *rig;         /* of a merged record: all of them, with commas between */
	const char *clock; /* interned: "virtual", "real", or merged "mixed"; or NULL */
	GPtrArray *sites;
	GPtrArray *idle_sites; /* the files of those that the search met, with no scenario */
	uint32_t seed;
	bool is_complete;
	GPtrArray *scenarios;
	struct fmea *fmea; /* a campaign's, or NULL */
	GArray *parts;     /* of struct run_part; one at least */
	GPtrArray *gaps;   /* why it is not complete, where that is known: "shard 2/3 is missing" */
	GPtrArray *warnings; /* such as of a quarantine that matches nothing */
};

struct scenario_result *scenario_result_new(const char *name, const char *file, const char *site);
void scenario_result_free(struct scenario_result *result);

void scenario_result_conclude(struct scenario_result *result, enum verdict verdict,
			      const char *message);

/* Its trace or recording cannot be written. A pass becomes an error, and other verdicts stand. */
void scenario_result_lacks_file(struct scenario_result *result, const char *what,
				const char *cause);

/* These copy the text. A word that is already in `words` is left out. */
void scenario_result_add_check(struct scenario_result *result, const struct check_result *check);
void scenario_result_add_hazard(struct scenario_result *result, const struct hazard_result *hazard);
void result_add_note(GArray *notes, int64_t time_ns, const char *text);
void result_add_word(GPtrArray *words, const char *word);

/* How far the measured time is inside the nearer bound; negative outside. False if it has none. */
bool check_result_margin(const struct check_result *check, int64_t *margin_ns);

/* The message, and then the log and the last events, a line each. The caller frees it. */
char *scenario_result_story(const struct scenario_result *result);

struct run_result *run_result_new(const char *rig, uint32_t seed);
void run_result_free(struct run_result *run);

/* Copies its name, file, checksum and plan, unless the run has a site from that file already. */
struct site_result *run_result_add_site(struct run_result *run, const struct site_result *site);

/* NULL if the file is NULL, or that of no site of the run. */
struct site_result *run_result_site(const struct run_result *run, const char *file);

/* Unless it has the same already. */
void site_result_add_scope(struct site_result *site, const struct suite_scope *scope);

/* The distinct warnings of its scenarios, the first so many. The caller frees the array. */
GPtrArray *run_result_scenario_warnings(const struct run_result *run);

bool run_result_has_part(const struct run_result *run, enum part_command command);

uint32_t run_result_count(const struct run_result *run, enum verdict verdict);

static inline struct run_part *run_result_part(const struct run_result *run, guint index)
{
	return &g_array_index(run->parts, struct run_part, index);
}

static inline bool run_result_is_lone_shard(const struct run_result *run)
{
	return run->parts->len == 1 && run_result_part(run, 0)->shard_count > 1;
}

/* A whole shard can be part of a record that lacks the others. */
static inline bool run_result_part_is_complete(const struct run_result *run, guint index)
{
	return run->is_complete || run_result_part(run, index)->is_complete;
}

static inline double result_seconds(int64_t time_ns)
{
	return (double)time_ns / 1e9;
}
