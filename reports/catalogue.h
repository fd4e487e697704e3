/* The clauses of the manual's rules as they apply to one site. docs/results.md has their format. */
#pragma once

#include <glib.h>
#include <jansson.h>
#include <stdbool.h>

/* All its text is interned. */
struct clause {
	const char *id; /* "RT-5.timed" */
	const char *text;
	const char *why;     /* no scenario of the generic suite tries it; or NULL */
	GPtrArray *elements; /* empty if it does not apply to the site */
};

struct catalogue {
	GArray *clauses;
	GHashTable *by_id;
	json_t *json; /* what it was made from */
};

/* Returns NULL if the array is not one of clauses, or has an id twice. */
struct catalogue *catalogue_new(json_t *array);

/* Both accept NULL. */
struct catalogue *catalogue_ref(struct catalogue *catalogue);
void catalogue_unref(struct catalogue *catalogue);

static inline const struct clause *catalogue_at(const struct catalogue *catalogue, guint index)
{
	return &g_array_index(catalogue->clauses, struct clause, index);
}

/* Takes an interned id. NULL if there is no such clause. */
static inline const struct clause *catalogue_find(const struct catalogue *catalogue, const char *id)
{
	return g_hash_table_lookup(catalogue->by_id, id);
}
