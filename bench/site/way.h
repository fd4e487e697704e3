/* Searches the track plan for the ways that lead on from a signal. */
#pragma once

#include "bench/site/site.h"

/* One piece of a way. A way is a GArray of these, in running order. */
struct passage {
	const struct site_port *in;
	const struct site_port *out;
};

struct way_query {
	const struct site_signal *from;
	/* With neither, a way ends where a derived route does. */
	const struct site_signal *to_signal;
	const struct site_joint *to_end;
	GHashTable *positions; /* point to its required enum position + 1; or NULL */
	GHashTable *sections;  /* the only sections to use; or NULL */
	bool passes_main_signals;
	guint ways_max;
	uint32_t *steps_left; /* counted down, and the search ends at zero */
};

/* Returns an array of ways, normal before reverse. No way enters a section twice. */
GPtrArray *ways_find(const struct way_query *query);

static inline const struct passage *way_at(const GArray *way, guint index)
{
	return &g_array_index(way, struct passage, index);
}

/* The signal that a train meets on leaving by this passage, or NULL. */
static inline const struct site_signal *passage_next_signal(const struct passage *passage)
{
	return passage->out->opposite != NULL ? passage->out->opposite->signal : NULL;
}
