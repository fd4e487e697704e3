/* The scenarios of a run: found, listed by their files, and narrowed by the options. */
#pragma once

#include "bench/run/options.h"
#include "bench/site/site.h"
#include "bench/text/problems.h"
#include "reports/result.h"

struct entry {
	const char *path;
	const struct site *site;
	guint index; /* in its file */
	/* What the listing says. With a message it is an error, and there is nothing to run. */
	struct scenario_result *result;
	bool is_generic;
};

struct selection {
	GArray *entries;
	guint count_before_sharding;
	uint64_t digest;       /* of all those, which is the same in each shard, on any machine */
	GPtrArray *paths;      /* of every file that was found */
	GPtrArray *warnings;   /* about the quarantine */
	GHashTable *sites;     /* by path; NULL for one with errors */
	GHashTable *scopes;    /* of struct suite_scope, by site; they have no rig yet */
	GPtrArray *idle_sites; /* the paths of those that were met and have no file */
};

/* Paths that do not exist add to `problems`. Warnings of sites go to standard error. */
struct selection *selection_make(const struct run_options *options, struct problems *problems);

/* Takes the site, and gives it one entry that stands in no file. */
struct selection *selection_of_site(struct site *site, const char *name);
void selection_free(struct selection *selection);

/* Gives a new result of the entry its site's file, and the command that runs it alone. */
void entry_describe(const struct entry *entry, const struct run_options *options,
		    struct scenario_result *result);

static inline struct entry *selection_at(const struct selection *selection, guint index)
{
	return &g_array_index(selection->entries, struct entry, index);
}
