/* A site file as it was written: well-formed declarations whose names are not yet looked up. */
#pragma once

#include "bench/site/site.h"
#include "bench/text/problems.h"

enum declaration_kind {
	DECLARED_TRACK,
	DECLARED_POINT,
	DECLARED_BUFFER,
	DECLARED_SECTION,
	DECLARED_SIGNAL,
	DECLARED_LOCK,
	DECLARED_CROSSING,
	DECLARED_ROUTE,
	DECLARED_WIRE,
	DECLARED_BOARD,
	DECLARED_LINE,
	DECLARED_KIND_COUNT,
};

/* An entry of a list such as `{ "T3", W2 = "normal" }`. */
struct mention {
	const char *name;
	enum position position; /* POSITION_NONE for a name that stands alone */
};

enum route_list {
	LIST_SECTIONS,
	LIST_POINTS,
	LIST_OVERLAP,
	LIST_FLANK,
	LIST_LOCKS,
	LIST_APPROACH,
	LIST_COUNT,
};

#define KIND_UNSTATED (-1)

struct declaration {
	enum declaration_kind kind;
	struct place place;
	const char *name;  /* NULL for a track */
	const char *owner; /* how messages name it: `point "W1"` */
	bool has_body;
	bool is_faulty; /* it has had its error, and what depends on it should get no more */

	const char *joints[3];
	const char *section;
	const char *from;
	const char *to; /* also an extra wire's board */
	double length_m;
	int64_t throw_ns;
	int64_t timeout_ns;
	struct crossing_times crossing_times;
	int variety; /* a detection, a signal's or a route's kind, or a wire's direction */
	GArray *lists[LIST_COUNT]; /* of struct mention; NULL where left out */
};

struct draft {
	struct site *site;
	struct problems *problems;
	bool unchecked;
	GPtrArray *declarations[DECLARED_KIND_COUNT];
	GHashTable *faulty_names;
	uint32_t mention_count;
	bool has_timing;
};

/* Runs the site's file. Returns false if it did not run to its end. */
bool draft_read(struct draft *draft);
void draft_clear(struct draft *draft);

void draft_error(struct draft *draft, const struct declaration *declaration, const char *format,
		 ...) G_GNUC_PRINTF(3, 4);

/* Where the control table disagrees with the plan: an error, or a warning when unchecked. */
void draft_mismatch(struct draft *draft, const struct declaration *declaration, const char *format,
		    ...) G_GNUC_PRINTF(3, 4);

/* Looks up an element. If it is none of that kind, adds an error and returns NULL. */
void *draft_find(struct draft *draft, const struct declaration *declaration, const char *name,
		 enum element_kind kind);

/* The same for a joint. The nearest that it offers may be limited to ends. */
struct site_joint *draft_find_joint(struct draft *draft, const struct declaration *declaration,
				    const char *name, bool ends_only);

/* Whether a name is neither an element's nor the bench's own. If not, it adds an error. */
bool draft_name_is_free(struct draft *draft, const struct declaration *declaration,
			const char *name);

/* Adds an element as site_add() does. If the name is taken, adds an error and returns NULL. */
void *draft_add(struct draft *draft, const struct declaration *declaration, const char *name,
		enum element_kind kind, size_t size);

static inline guint mention_count(const GArray *list)
{
	return list != NULL ? list->len : 0;
}

static inline const struct mention *mention_at(const GArray *list, guint index)
{
	return &g_array_index(list, struct mention, index);
}
