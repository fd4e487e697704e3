/* Where each rule stands in a record. docs/reports.md gives the terms. */
#pragma once

#include <stdio.h>

#include "reports/evidence.h"

/* Those that need attention come first. */
enum rule_standing {
	RULE_FAILING,
	RULE_NOT_SHOWN, /* of a user's own id only */
	RULE_PARTLY_TESTED,
	RULE_NOT_TESTED,
	RULE_MET,
	RULE_NOT_APPLICABLE,
	RULE_STANDING_COUNT,
};

extern const char *const rule_standing_titles[RULE_STANDING_COUNT]; /* "partly tested" */

/* The elements of one site and rig on which a clause was not tried, for one reason. */
struct omission {
	const struct evidence *where;
	const char *reason;
	GPtrArray *elements;
};

struct clause_coverage {
	const struct clause *clause;
	uint32_t element_count; /* these two over all sites and rigs */
	uint32_t tried_count;
	GArray *omissions;
};

struct rule_coverage {
	const char *id;   /* these two are interned */
	const char *text; /* NULL for a user's own */
	enum rule_standing standing;
	GArray *clauses;   /* of struct clause_coverage */
	GArray *scenarios; /* of guint: the indices of those that cover it */
	GPtrArray *doubts; /* what keeps it from being met, whatever was tried */
};

struct coverage {
	GPtrArray *rules; /* users' own first; then by the letters, and RT-2 before RT-10 */
	GArray *evidence;
	GPtrArray *doubts; /* what keeps every rule of the manual from being met */
	uint32_t counts[RULE_STANDING_COUNT]; /* of the manual's rules */
	bool has_several_rigs;
};

/* It points into the record. */
struct coverage *coverage_new(const struct run_result *run);
void coverage_free(struct coverage *coverage);

/* The site's name, and the rig's where there are several. The caller frees it. */
char *coverage_place(const struct coverage *coverage, const struct evidence *where);

/* Writes the members "rule_doubts" and "rules" of results.json, each after a comma. */
bool coverage_write_json(const struct run_result *run, FILE *stream);

/* The console's "Not tested", which has a bounded length. */
void coverage_show_untested(const struct run_result *run, FILE *stream);

static inline struct clause_coverage *rule_clause(const struct rule_coverage *rule, guint index)
{
	return &g_array_index(rule->clauses, struct clause_coverage, index);
}

static inline struct omission *clause_omission(const struct clause_coverage *clause, guint index)
{
	return &g_array_index(clause->omissions, struct omission, index);
}
