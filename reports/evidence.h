/* What the scenarios of a record have tried on each site and rig, and why they left the rest. */
#pragma once

#include "reports/result.h"

/* One site on one rig. What passed on one rig says nothing of the target on another. */
struct evidence {
	const struct site_result *site; /* it has a catalogue */
	const char *rig;                /* as part_place() gives it */
	struct suite_scope scope;       /* the widest of the runs on that rig */
	struct claims judged;           /* with a reason unless every such scenario passed */
	struct claims skipped;
	uint32_t generic_count; /* of the scenarios that are in the record */
	uint32_t cut_short_count;
	const struct scenario_result *cut_short; /* the first that may have had more to claim */
	const char *unclaimed_reason;
};

/*
 * Returns an array of struct evidence. For each site of which nothing can be known it adds a
 * sentence to `unknowns`.
 */
GArray *evidence_gather(const struct run_result *run, GPtrArray *unknowns);

/* NULL if the clause was tried on the element, and else the reason, interned. */
const char *evidence_why_not(const struct evidence *evidence, const struct clause *clause,
			     const char *element);

/* Why a scenario shows nothing, interned; NULL if it passed at the first attempt. */
const char *evidence_flaw_of(const struct scenario_result *result);

/* NULL if all of the generic suite's files were run. */
const char *evidence_suite_reason(enum suite_share share);
