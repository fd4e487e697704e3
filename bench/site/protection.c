#include "bench/site/protection.h"

#include "bench/site/route_path.h"

struct filling {
	struct draft *draft;
	const struct declaration *declaration;
	struct site_route *route;
	GArray *way; /* the path, and then the overlap */
};

static bool is_needed(const struct site_route *route, const void *element, bool as_approach)
{
	for (guint i = 0; i < route->needs->len; i++)
		if (site_route_need(route, i)->element == element &&
		    (site_route_need(route, i)->kind == NEED_APPROACH_SECTION) == as_approach)
			return true;
	return false;
}

/* Adds what a list mentions, and returns it. NULL after an error. */
static void *add_mention(const struct filling *it, const struct mention *mention,
			 enum element_kind kind, enum need_kind need_kind)
{
	const struct site_element *named = site_find(it->draft->site, mention->name);

	if (named != NULL && named->kind == ELEMENT_POINT && mention->position == POSITION_NONE &&
	    need_kind != NEED_LOCK && need_kind != NEED_APPROACH_SECTION) {
		draft_error(it->draft, it->declaration,
			    "gives point \"%s\" no position; write it as %s = \"normal\" or "
			    "\"reverse\"",
			    named->name, named->name);
		return NULL;
	}

	void *element = draft_find(it->draft, it->declaration, mention->name, kind);

	if (element != NULL && is_needed(it->route, element, need_kind == NEED_APPROACH_SECTION)) {
		draft_error(it->draft, it->declaration,
			    "already has %s \"%s\"; it can serve only once",
			    element_kind_words[kind], mention->name);
		return NULL;
	}
	if (element != NULL)
		route_add_need(it->route, need_kind, element, mention->position);
	return element;
}

/* How an overlap crosses a piece: as stated, or else towards its next section. NULL if unknown. */
static const struct site_port *cross(const struct filling *it, const struct site_port *in,
				     const struct site_section *next)
{
	const struct site_point *point = in->piece->point;

	if (point == NULL)
		return port_through(in, POSITION_NONE);

	const struct site_need *stated =
		site_route_find_need(it->route, NEED_OVERLAP_POINT, &point->element);
	enum position position = port_position(in, in);

	if (port_is_facing(in)) {
		const bool by_normal = port_neighbour(port_through(in, POSITION_NORMAL)) == next;
		const bool by_reverse = port_neighbour(port_through(in, POSITION_REVERSE)) == next;

		position = by_reverse ? POSITION_REVERSE : POSITION_NORMAL;
		if (stated != NULL) {
			position = stated->position;
		} else if (next == NULL || by_normal == by_reverse) {
			draft_mismatch(
				it->draft, it->declaration,
				"must state the position of facing point \"%s\" in its overlap",
				point->element.name);
			return NULL;
		}
	}
	if (stated == NULL)
		route_add_need(it->route, NEED_OVERLAP_POINT, point, position);
	else if (stated->position != position)
		draft_mismatch(it->draft, it->declaration,
			       "states point \"%s\" as \"%s\", but its overlap needs \"%s\"",
			       point->element.name, position_words[stated->position],
			       position_words[position]);
	return port_through(in, position);
}

static bool way_has_piece(const GArray *way, const struct site_piece *piece)
{
	for (guint i = 0; i < way->len; i++)
		if (way_at(way, i)->in->piece == piece)
			return true;
	return false;
}

/* Follows the overlap's sections through the plan, and returns whether they lie in a row. */
static bool walk_overlap(const struct filling *it, const GPtrArray *sections)
{
	const struct site_port *in = it->route->to_signal->port;

	for (guint i = 0; i < sections->len; i++) {
		const struct site_section *section = sections->pdata[i];

		if (in == NULL || in->piece->section != section) {
			g_autofree char *instead =
				in == NULL ? g_strdup("the track ends there")
					   : g_strdup_printf("did you mean \"%s\"?",
							     in->piece->section->element.name);

			draft_mismatch(it->draft, it->declaration,
				       "has \"%s\" in its overlap, which does not come next; %s",
				       section->element.name, instead);
			return false;
		}
		while (in != NULL && in->piece->section == section &&
		       !way_has_piece(it->way, in->piece)) {
			const struct site_port *out = cross(
				it, in, i + 1 < sections->len ? sections->pdata[i + 1] : NULL);

			if (out == NULL)
				return false;
			g_array_append_vals(it->way, &(struct passage){ in, out }, 1);
			in = out->opposite;
		}
	}
	return true;
}

static void fill_overlap(const struct filling *it)
{
	const GArray *list = it->declaration->lists[LIST_OVERLAP];
	g_autoptr(GPtrArray) sections = g_ptr_array_new();
	g_autoptr(GPtrArray) points = g_ptr_array_new();

	if (mention_count(list) > 0 && it->route->to_signal == NULL) {
		draft_error(it->draft, it->declaration, "ends at \"%s\", so it can have no overlap",
			    it->route->to_end->name);
		return;
	}
	for (guint i = 0; i < mention_count(list); i++) {
		const bool is_point = mention_at(list, i)->position != POSITION_NONE;
		void *element = add_mention(it, mention_at(list, i),
					    is_point ? ELEMENT_POINT : ELEMENT_SECTION,
					    is_point ? NEED_OVERLAP_POINT : NEED_OVERLAP_SECTION);

		if (element == NULL)
			return;
		g_ptr_array_add(is_point ? points : sections, element);
	}
	if (mention_count(list) == 0 || !walk_overlap(it, sections))
		return;
	for (guint i = 0; i < points->len; i++) {
		const struct site_point *point = points->pdata[i];

		if (!way_has_piece(it->way, point->piece))
			draft_mismatch(it->draft, it->declaration,
				       "has point \"%s\" in its overlap, but the overlap does not "
				       "cross it",
				       point->element.name);
	}
}

/* The ports by which a movement from the side enters pieces on its way to foul the route. */
static GHashTable *find_threats(const GArray *way)
{
	GHashTable *threats = g_hash_table_new(NULL, NULL);
	g_autoptr(GHashTable) used = g_hash_table_new(NULL, NULL);
	g_autoptr(GPtrArray) pending = g_ptr_array_new();

	for (guint i = 0; i < way->len; i++) {
		g_hash_table_add(used, (void *)way_at(way, i)->in);
		g_hash_table_add(used, (void *)way_at(way, i)->out);
	}
	for (guint i = 0; i < way->len; i++) {
		const GPtrArray *pieces = way_at(way, i)->in->piece->section->pieces;

		for (guint j = 0; j < pieces->len; j++) {
			struct site_piece *piece = pieces->pdata[j];

			for (size_t role = 0; role < piece_port_count(piece); role++)
				if (!g_hash_table_contains(used, &piece->ports[role]))
					g_ptr_array_add(pending, &piece->ports[role]);
		}
	}
	while (pending->len > 0) {
		struct site_port *port = g_ptr_array_steal_index(pending, pending->len - 1);

		if (!g_hash_table_add(threats, port) || port->opposite == NULL ||
		    g_hash_table_contains(used, port->opposite))
			continue;
		g_ptr_array_add(pending, port_through(port->opposite, POSITION_NORMAL));
		g_ptr_array_add(pending, port_through(port->opposite, POSITION_REVERSE));
	}
	return threats;
}

static bool leads_to_route(GHashTable *threats, const struct site_point *point, enum position leg)
{
	return g_hash_table_contains(threats, port_through(point->piece->ports, leg)->opposite);
}

static void fill_flank_point(const struct filling *it, GHashTable *threats,
			     const struct mention *mention)
{
	const struct site_point *point = add_mention(it, mention, ELEMENT_POINT, NEED_FLANK_POINT);
	const enum position other =
		mention->position == POSITION_NORMAL ? POSITION_REVERSE : POSITION_NORMAL;

	if (point == NULL || leads_to_route(threats, point, other))
		return;
	if (leads_to_route(threats, point, mention->position))
		draft_mismatch(it->draft, it->declaration,
			       "has flank point \"%s\" as \"%s\", which leads into the route; "
			       "did you mean \"%s\"?",
			       mention->name, position_words[mention->position],
			       position_words[other]);
	else
		problems_warning(
			it->draft->problems, it->declaration->place,
			"%s has flank point \"%s\", which turns nothing away from its side",
			it->declaration->owner, mention->name);
}

static void fill_flank(const struct filling *it)
{
	const GArray *list = it->declaration->lists[LIST_FLANK];
	g_autoptr(GHashTable) threats = mention_count(list) > 0 ? find_threats(it->way) : NULL;

	for (guint i = 0; i < mention_count(list); i++) {
		const struct mention *mention = mention_at(list, i);

		if (mention->position != POSITION_NONE) {
			fill_flank_point(it, threats, mention);
			continue;
		}

		const struct site_signal *signal =
			add_mention(it, mention, ELEMENT_SIGNAL, NEED_FLANK_SIGNAL);

		if (signal != NULL && !g_hash_table_contains(threats, signal->port))
			problems_warning(it->draft->problems, it->declaration->place,
					 "%s has flank signal \"%s\", which holds nothing back "
					 "from its side",
					 it->declaration->owner, mention->name);
	}
}

static void fill_locks(const struct filling *it, const GArray *path)
{
	const GArray *list = it->declaration->lists[LIST_LOCKS];

	for (guint i = 0; i < mention_count(list); i++)
		add_mention(it, mention_at(list, i), ELEMENT_LOCK, NEED_LOCK);
	for (guint i = 0; i < path->len; i++) {
		const struct site_section *section = way_at(path, i)->in->piece->section;

		if (i > 0 && section == way_at(path, i - 1)->in->piece->section)
			continue;
		for (guint j = 0; j < section->locks->len; j++) {
			const struct site_lock *lock = section->locks->pdata[j];

			if (is_needed(it->route, lock, false))
				continue;
			if (it->declaration->name == NULL) /* derived, so the plan says it all */
				route_add_need(it->route, NEED_LOCK, lock, POSITION_NONE);
			else
				draft_mismatch(it->draft, it->declaration,
					       "runs through \"%s\" without its lock; add locks = "
					       "{ \"%s\" }",
					       section->element.name, lock->element.name);
		}
	}
}

/* The core takes the first approach section for the one next to the signal. */
static void fill_approach(const struct filling *it)
{
	const GArray *list = it->declaration->lists[LIST_APPROACH];
	const struct site_section *behind = port_neighbour(it->route->from->port);
	bool has_behind = list == NULL;

	/* RT-9: a board cannot see another's section. */
	if (behind != NULL && behind->element.board != it->route->from->element.board)
		behind = NULL;

	for (guint i = 0; i < mention_count(list) && behind != NULL; i++)
		has_behind |= mention_at(list, i)->name == behind->element.name;
	if (behind != NULL && has_behind)
		route_add_need(it->route, NEED_APPROACH_SECTION, behind, POSITION_NONE);
	else if (behind != NULL && list->len > 0)
		draft_mismatch(it->draft, it->declaration,
			       "leaves \"%s\", the section behind its signal, out of its approach",
			       behind->element.name);
	for (guint i = 0; i < mention_count(list); i++)
		if (behind == NULL || mention_at(list, i)->name != behind->element.name)
			add_mention(it, mention_at(list, i), ELEMENT_SECTION,
				    NEED_APPROACH_SECTION);
}

void protection_fill(struct draft *draft, const struct declaration *declaration,
		     struct site_route *route, const GArray *way)
{
	g_autoptr(GArray) longer_way = g_array_copy((GArray *)way);
	const struct filling it = { draft, declaration, route, longer_way };

	fill_overlap(&it);
	fill_flank(&it);
	fill_locks(&it, way);
	fill_approach(&it);
}
