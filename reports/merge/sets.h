/* A set is the parts that are shards of one run. */
#pragma once

#include "reports/result.h"

bool parts_are_of_one_set(const struct run_part *one, const struct run_part *other);

/* Adds what the record's sets lack to `gaps`, and why they do not fit together to `clashes`. */
void merge_find_gaps(const struct run_result *record, GPtrArray *gaps, GPtrArray *clashes);

/*
 * Gives `merged` the table of the campaigns among `records`. Each shard has a failure for each kind
 * of hazard that it met; `ranks` gets the place of those that one campaign would have, from 1, and
 * 0 for the others.
 */
void merge_campaigns(const GPtrArray *records, struct run_result *merged, GHashTable *ranks);
