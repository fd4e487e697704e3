#include "bench/site/route_path.h"

#include "bench/text/suggest.h"

void route_add_need(struct site_route *route, enum need_kind kind, const void *element,
		    enum position position)
{
	g_array_append_vals(route->needs, &(struct site_need){ kind, position, element }, 1);
}

/* Maps each known element of a list to its position + 1. NULL if the list is left out. */
static GHashTable *index_list(const struct site *site, const GArray *list)
{
	GHashTable *index = list != NULL ? g_hash_table_new(NULL, NULL) : NULL;

	for (guint i = 0; i < mention_count(list); i++)
		g_hash_table_insert(index, site_find(site, mention_at(list, i)->name),
				    GUINT_TO_POINTER(mention_at(list, i)->position + 1));
	return index;
}

static const char *first_parting(const GArray *one, const GArray *other)
{
	guint i = 0;

	while (way_at(one, i)->out == way_at(other, i)->out)
		i++;
	return way_at(one, i)->in->piece->point->element.name;
}

static const char *main_signal_on(const GArray *way)
{
	for (guint i = 0; i + 1 < way->len; i++) {
		const struct site_signal *signal = passage_next_signal(way_at(way, i));

		if (signal != NULL && signal->kind != SIGNAL_SHUNT)
			return signal->element.name;
	}
	return NULL;
}

static const char *nearest_target(const struct site_route *route, uint32_t *steps_left)
{
	const struct way_query query = { route->from, .ways_max = 64, .steps_left = steps_left };
	g_autoptr(GPtrArray) ways = ways_find(&query);
	struct suggestion suggestion = suggestion_start(site_route_target(route));

	for (guint i = 0; i < ways->len; i++) {
		const GArray *way = ways->pdata[i];
		const struct passage *last = way_at(way, way->len - 1);
		const struct site_signal *signal = passage_next_signal(last);

		suggestion_offer(&suggestion,
				 signal != NULL ? signal->element.name : last->out->joint->name);
	}
	return suggestion_text(&suggestion);
}

static void explain_no_way(struct draft *draft, const struct declaration *declaration,
			   const struct site_route *route, struct way_query query)
{
	query.passes_main_signals = true;
	query.ways_max = 1;

	g_autoptr(GPtrArray) ways = ways_find(&query);
	const char *passed = ways->len > 0 ? main_signal_on(ways->pdata[0]) : NULL;

	if (passed != NULL)
		draft_error(draft, declaration,
			    "would pass main signal \"%s\" on its way to \"%s\"; end it there",
			    passed, declaration->to);
	else
		draft_error(draft, declaration, "finds no way from \"%s\" to \"%s\"%s",
			    declaration->from, declaration->to,
			    nearest_target(route, query.steps_left));
}

GArray *route_path_find(struct draft *draft, const struct declaration *declaration,
			const struct site_route *route, uint32_t *steps_left)
{
	g_autoptr(GHashTable) positions = index_list(draft->site, declaration->lists[LIST_POINTS]);
	g_autoptr(GHashTable) sections = index_list(draft->site, declaration->lists[LIST_SECTIONS]);
	struct way_query query = { route->from, route->to_signal, route->to_end, .ways_max = 2,
				   .steps_left = steps_left };

	/* If no way fits all that is stated, one that fits part of it shows best what is wrong. */
	for (unsigned int dropped = 0; dropped < 4; dropped++) {
		query.sections = (dropped & 1U) != 0 ? NULL : sections;
		query.positions = (dropped & 2U) != 0 ? NULL : positions;

		g_autoptr(GPtrArray) ways = ways_find(&query);

		if (*steps_left == 0)
			return NULL;
		if (ways->len > 1 && dropped == 0)
			draft_mismatch(draft, declaration,
				       "can take several ways, which part at point \"%s\"; state "
				       "its points",
				       first_parting(ways->pdata[0], ways->pdata[1]));
		if (ways->len > 0)
			return g_ptr_array_steal_index(ways, 0);
	}
	explain_no_way(draft, declaration, route, query);
	return NULL;
}

/* What the way has of one kind of need, in running order. */
static GArray *needs_of_way(const GArray *way, enum need_kind kind)
{
	GArray *needs = g_array_new(FALSE, FALSE, sizeof(struct site_need));

	for (guint i = 0; i < way->len; i++) {
		const struct passage *passage = way_at(way, i);
		const struct site_piece *piece = passage->in->piece;
		struct site_need need = { kind, POSITION_NONE, NULL };

		if (kind == NEED_PATH_SECTION &&
		    (i == 0 || way_at(way, i - 1)->in->piece->section != piece->section))
			need.element = &piece->section->element;
		if (kind == NEED_PATH_SIGNAL && passage->in->signal != NULL)
			need.element = &passage->in->signal->element;
		if (kind == NEED_PATH_POINT && piece->point != NULL) {
			need.element = &piece->point->element;
			need.position = port_position(passage->in, passage->out);
		}
		if (need.element != NULL)
			g_array_append_vals(needs, &need, 1);
	}
	return needs;
}

static const struct site_need *need_at(const GArray *needs, guint index)
{
	return &g_array_index(needs, struct site_need, index);
}

static const char *nearest_unstated(const GArray *found, GHashTable *stated, const char *name)
{
	struct suggestion suggestion = suggestion_start(name);

	for (guint i = 0; i < found->len; i++)
		if (!g_hash_table_contains(stated, need_at(found, i)->element))
			suggestion_offer(&suggestion, need_at(found, i)->element->name);
	return suggestion_text(&suggestion);
}

struct comparison {
	struct draft *draft;
	const struct declaration *declaration;
	const GArray *list;
	const GArray *found;
	enum need_kind need_kind;
	enum element_kind element_kind;
};

/* Gives the route what the list states, and returns whether all of that is on the way. */
static bool take_stated(const struct comparison *it, GHashTable *stated, struct site_route *route)
{
	g_autoptr(GHashTable) on_way = g_hash_table_new(NULL, NULL);
	g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
	const char *word = element_kind_words[it->element_kind];
	bool is_on_way = true;

	for (guint i = 0; i < it->found->len; i++)
		g_hash_table_add(on_way, (void *)need_at(it->found, i)->element);
	for (guint i = 0; i < it->list->len; i++) {
		const struct mention *mention = mention_at(it->list, i);
		void *element =
			draft_find(it->draft, it->declaration, mention->name, it->element_kind);

		is_on_way &= g_hash_table_contains(on_way, element) != 0;
		if (element == NULL)
			continue;
		if (!g_hash_table_add(taken, element))
			draft_error(it->draft, it->declaration, "names %s \"%s\" twice", word,
				    mention->name);
		else if (!g_hash_table_contains(on_way, element))
			draft_mismatch(it->draft, it->declaration,
				       "needs %s \"%s\", which is not on its way%s", word,
				       mention->name,
				       nearest_unstated(it->found, stated, mention->name));
		route_add_need(route, it->need_kind, element, mention->position);
	}
	return is_on_way;
}

/* Returns whether the list has everything on the way, and in the right position. */
static bool check_complete(const struct comparison *it, GHashTable *stated)
{
	bool is_complete = true;

	for (guint i = 0; i < it->found->len; i++) {
		const struct site_need *need = need_at(it->found, i);
		const guint entry = GPOINTER_TO_UINT(g_hash_table_lookup(stated, need->element));

		if (entry == need->position + 1)
			continue;
		is_complete = false;
		if (entry != 0)
			draft_mismatch(
				it->draft, it->declaration,
				"states point \"%s\" as \"%s\", but its way to \"%s\" needs \"%s\"",
				need->element->name, position_words[entry - 1], it->declaration->to,
				position_words[need->position]);
		else
			draft_mismatch(it->draft, it->declaration,
				       "leaves out %s \"%s\", which is on its way",
				       element_kind_words[it->element_kind], need->element->name);
	}
	return is_complete;
}

static void check_order(const struct comparison *it)
{
	for (guint i = 0; i < it->found->len && i < it->list->len; i++) {
		const char *due = need_at(it->found, i)->element->name;

		if (mention_at(it->list, i)->name != due) {
			draft_mismatch(it->draft, it->declaration,
				       "lists its sections out of running order: \"%s\" comes "
				       "before \"%s\"",
				       due, mention_at(it->list, i)->name);
			return;
		}
	}
}

static void fill(struct draft *draft, const struct declaration *declaration,
		 struct site_route *route, const GArray *way, enum need_kind kind)
{
	const bool is_sections = kind == NEED_PATH_SECTION;
	g_autoptr(GArray) found = needs_of_way(way, kind);
	const GArray *list =
		kind == NEED_PATH_SIGNAL
			? NULL
			: declaration->lists[is_sections ? LIST_SECTIONS : LIST_POINTS];
	const struct comparison it = { draft, declaration,
				       list,  found,
				       kind,  is_sections ? ELEMENT_SECTION : ELEMENT_POINT };
	g_autoptr(GHashTable) stated = index_list(draft->site, list);
	const guint count_before = route->needs->len;

	g_array_append_vals(route->plan_needs, found->data, found->len);
	if (list != NULL) {
		const bool is_on_way = take_stated(&it, stated, route);

		if (!check_complete(&it, stated) || !is_on_way)
			return;
		if (is_sections) {
			check_order(&it);
			return;
		}
		/* The same points, but now in running order. */
		g_array_set_size(route->needs, count_before);
	}
	g_array_append_vals(route->needs, found->data, found->len);
}

void route_path_fill(struct draft *draft, const struct declaration *declaration,
		     struct site_route *route, const GArray *way)
{
	if (declaration->lists[LIST_SECTIONS] != NULL &&
	    declaration->lists[LIST_SECTIONS]->len == 0)
		draft_error(draft, declaration,
			    "states no section; leave `sections` out to have them found");
	else
		fill(draft, declaration, route, way, NEED_PATH_SECTION);
	fill(draft, declaration, route, way, NEED_PATH_POINT);
	fill(draft, declaration, route, way, NEED_PATH_SIGNAL);
}
