/* The record of a campaign: its cases, and the table that they make. All its text is interned. */
#pragma once

#include "reports/result.h"

#define FMEA_FORMAT 2
/* It does not tell which faults are on the wrong side. */
#define FMEA_FORMAT_UNSIDED 1

/* From the best to the worst. */
enum outcome {
	OUTCOME_NO_EFFECT,
	OUTCOME_DETECTED,
	OUTCOME_UNDETECTED,
	OUTCOME_NOT_PROVOKED, /* a wrong-side fault had no hazard, which does not show it safe */
	OUTCOME_ERROR,        /* the rig failed, so nothing is known */
	OUTCOME_HAZARDOUS,
	OUTCOME_COUNT,
};

extern const char *const outcome_words[OUTCOME_COUNT];

enum fmea_side {
	SIDE_UNKNOWN, /* it was read from FMEA_FORMAT_UNSIDED */
	SIDE_RIGHT,
	SIDE_WRONG_READING, /* it deceives the target, which copes if it finds that out */
	SIDE_WRONG_DRIVING, /* it lights a lamp or moves a machine, which no report undoes */
};

/* One fault, or a pair of them. */
struct fmea_fault {
	const char *site;
	const char *target;
	const char *kind;    /* "glitch" */
	const char *variant; /* "glitch 30ms" */
	const char *second;  /* the target and variant of a pair's other fault, or NULL */
	uint32_t number;     /* gives the order of the table */
	enum fmea_side side;
};

struct fmea_verdict {
	enum outcome outcome;
	int64_t injected_ns;
	int64_t latency_ns; /* until the target reported it, or RESULT_NO_TIME */
	const char *report; /* "W1.status failed"; these three may be NULL */
	const char *hazard;
	const char *text;  /* of the hazard or the error, or why it was cut short */
	bool is_cut_short; /* the scenario could not go on to its end */
	const char
		*also; /* other kinds of hazard that came no later, with spaces between; or NULL */
};

struct fmea_case {
	struct fmea_fault fault;
	const char *scenario;
	const char *file;
	const char *phase;
	uint32_t number; /* gives the order within the fault */
	struct fmea_verdict verdict;
	const char *accepted;   /* the reason, if it is hazardous and the site accepts that */
	const char *reproducer; /* a scenario file, or NULL */
	const char *novelty;    /* how it differs from the baseline, if that lacks its hazard */
	bool had_effect;        /* of one that is not provoked: the run went differently */
};

struct fmea {
	uint32_t planned_count; /* more than `cases` holds while it is incomplete */
	GArray *cases;
	bool is_quick;        /* cases were left out that can hold a hazard */
	const char *baseline; /* the file that it was held against, or NULL */
};

/* A run of cases that belong together, summed up. */
struct fmea_row {
	const struct fmea_case *cases;
	uint32_t case_count;
	uint32_t counts[OUTCOME_COUNT];
	uint32_t unaccepted_count;
	uint32_t new_count;     /* of hazardous cases that the baseline lacks */
	uint32_t failing_count; /* of those that are either */
	int64_t latency_min_ns; /* of the detected ones; these two may be RESULT_NO_TIME */
	int64_t latency_max_ns;
	/* The first that says most against the fault. A hazard that fails comes before others. */
	const struct fmea_case *worst;
	const char *reproducer;
	enum outcome outcome;
};

enum fmea_grouping {
	FMEA_BY_VARIANT,
	FMEA_BY_KIND, /* all variants of one fault of one target together */
	FMEA_AS_ONE,
};

struct fmea *fmea_new(void);
void fmea_free(struct fmea *fmea);

/* Gives a case the outcome that its fault's side allows, in place of the one that was seen. */
void fmea_case_rate(struct fmea_case *it);

/* Whether it has a hazard that fails the campaign. */
static inline bool fmea_case_fails(const struct fmea_case *it)
{
	return it->verdict.outcome == OUTCOME_HAZARDOUS &&
	       (it->accepted == NULL || it->novelty != NULL);
}

/* Whether some of its cases were read from FMEA_FORMAT_UNSIDED. */
bool fmea_has_unsided(const struct fmea *fmea);

/* What a reader must know before trusting the table. The caller frees the array only. */
GPtrArray *fmea_caveats(const struct fmea *fmea);

/* Whether both are variants of one single fault of one target. */
bool fmea_faults_are_of_a_kind(const struct fmea_fault *one, const struct fmea_fault *other);

/* Puts the cases in the order of the table, which fmea_rows() needs. */
void fmea_sort(struct fmea *fmea);

/* An array of struct fmea_row, which points into the record. The caller frees it. */
GArray *fmea_rows(const struct fmea *fmea, enum fmea_grouping grouping);

/* All cases as one row, which is zero if there are none. */
struct fmea_row fmea_whole(const struct fmea *fmea);

/* How many of these rows have this outcome. */
uint32_t fmea_rows_count(const GArray *rows, enum outcome outcome);

/* What a table says of it, or NULL. */
static inline const char *fmea_verdict_effect(const struct fmea_verdict *verdict)
{
	return verdict->outcome == OUTCOME_DETECTED ? verdict->report : verdict->text;
}

/* All its kinds of hazard, if any. The caller frees them. */
GStrv fmea_verdict_hazards(const struct fmea_verdict *verdict);

/* The row's kinds of hazard, each once, with spaces between. The caller frees it. */
char *fmea_row_hazards(const struct fmea_row *row);
