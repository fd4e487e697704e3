#include "bench/site/conflicts.h"

struct use {
	const struct site_route *route;
	const struct site_need *need;
};

static size_t bit_of(const struct site *site, const struct site_route *one,
		     const struct site_route *other)
{
	return (size_t)one->element.index * site_count(site, ELEMENT_ROUTE) + other->element.index;
}

bool site_routes_conflict(const struct site *site, const struct site_route *one,
			  const struct site_route *other)
{
	const size_t bit = bit_of(site, one, other);

	return (site->conflicts[bit / 8] >> bit % 8 & 1) != 0;
}

static bool lends_overlap(const struct use *owner, const struct use *user)
{
	return owner->need->kind == NEED_OVERLAP_SECTION &&
	       owner->route->to_signal == user->route->from;
}

/* Two uses of one element. */
static bool clash(const struct use *one, const struct use *other)
{
	const enum need_kind kind = one->need->kind;
	const enum need_kind other_kind = other->need->kind;

	switch (one->need->element->kind) {
	case ELEMENT_SECTION:
		return !lends_overlap(one, other) && !lends_overlap(other, one);
	case ELEMENT_POINT:
		return one->need->position != other->need->position ||
		       (kind == NEED_PATH_POINT && other_kind == NEED_PATH_POINT);
	default:
		return kind == NEED_PATH_SIGNAL || other_kind == NEED_PATH_SIGNAL;
	}
}

static void mark_clashes(void *element, void *value, void *data)
{
	const GArray *uses = value;
	struct site *site = data;

	(void)element;
	for (guint i = 0; i < uses->len; i++) {
		const struct use *one = &g_array_index(uses, struct use, i);

		for (guint j = 0; j < uses->len; j++) {
			const struct use *other = &g_array_index(uses, struct use, j);
			const size_t bit = bit_of(site, one->route, other->route);

			if (one->route != other->route && clash(one, other))
				site->conflicts[bit / 8] |= (uint8_t)(1U << bit % 8);
		}
	}
}

static void add_use(GHashTable *uses_by_element, const struct use *use)
{
	GArray *uses = g_hash_table_lookup(uses_by_element, use->need->element);

	if (uses == NULL) {
		uses = g_array_new(FALSE, FALSE, sizeof(struct use));
		g_hash_table_insert(uses_by_element, (void *)use->need->element, uses);
	}
	g_array_append_vals(uses, use, 1);
}

void conflicts_build(struct site *site)
{
	const size_t count = site_count(site, ELEMENT_ROUTE);
	g_autoptr(GHashTable) uses_by_element =
		g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref);

	for (uint32_t i = 0; i < count; i++) {
		const struct site_route *route = site_at(site, ELEMENT_ROUTE, i);

		for (guint j = 0; j < route->needs->len; j++) {
			const struct use use = { route, site_route_need(route, j) };

			if (use.need->kind != NEED_APPROACH_SECTION && use.need->kind != NEED_LOCK)
				add_use(uses_by_element, &use);
		}
	}
	site->conflicts = g_malloc0(count * count / 8 + 1);
	g_hash_table_foreach(uses_by_element, mark_clashes, site);
}
