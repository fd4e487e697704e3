/* The clauses that one scenario says it tries, or leaves out, each on an element of its site. */
#pragma once

#include <glib.h>
#include <jansson.h>
#include <stdbool.h>

/* What a clause about the site as a whole applies to. */
#define CLAIM_SYSTEM "system"
#define CLAIMS_MAX 200000

/* All three are interned. */
struct claim {
	const char *clause; /* "RT-5.timed" */
	const char *element;
	const char *why_not; /* NULL unless the scenario left it out */
};

struct claims {
	GArray *list;       /* of struct claim, in the order in which they were first made */
	GHashTable *places; /* by clause, a table by element of the index in `list`, plus 1 */
};

void claims_clear(struct claims *claims);

static inline guint claims_count(const struct claims *claims)
{
	return claims->list != NULL ? claims->list->len : 0;
}

static inline const struct claim *claims_at(const struct claims *claims, guint index)
{
	return &g_array_index(claims->list, struct claim, index);
}

/* Each clause and element stands once, with the first reason that was given for leaving it out. */
void claims_add(struct claims *claims, struct claim claim);

/* Takes interned names. NULL if there is no such claim. */
const struct claim *claims_find(const struct claims *claims, const char *clause,
				const char *element);

/* Sets "claims" and "not_tried" in a scenario's object, where they hold anything. */
void claims_write_json(const struct claims *claims, json_t *scenario);

/* Returns false if those two are damaged. */
bool claims_read_json(const json_t *scenario, struct claims *claims);
