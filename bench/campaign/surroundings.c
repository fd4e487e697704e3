#include "bench/campaign/surroundings.h"

#include <string.h>

#include "bench/faults/catalogue.h"
#include "reports/plain_text.h"

static void add(GHashTable *group, const void *element)
{
	if (element != NULL)
		g_hash_table_add(group, (void *)element);
}

static bool route_uses(const struct site_route *route, const struct site_element *element)
{
	for (guint i = 0; i < route->needs->len; i++)
		if (site_route_need(route, i)->element == element)
			return true;
	return (const void *)route->from == element || (const void *)route->to_signal == element;
}

static void add_section(GHashTable *group, const struct site_section *section)
{
	add(group, section);
	for (guint i = 0; section != NULL && i < section->pieces->len; i++) {
		const struct site_piece *piece = section->pieces->pdata[i];

		add(group, piece->point);
		add(group, piece->crossing);
	}
}

static void add_board(GHashTable *group, const struct site_board *board)
{
	for (size_t kind = 0; kind < ELEMENT_BOARD; kind++)
		for (guint i = 0; i < board->elements[kind]->len; i++)
			add(group, board->elements[kind]->pdata[i]);
}

static void add_around(GHashTable *group, const struct site *site, const void *centre)
{
	const struct site_element *element = centre;

	add(group, element);
	if (element->kind == ELEMENT_SECTION) {
		add_section(group, centre);
	} else if (element->kind == ELEMENT_POINT) {
		add(group, ((const struct site_point *)centre)->piece->section);
	} else if (element->kind == ELEMENT_CROSSING) {
		add(group, ((const struct site_crossing *)centre)->piece->section);
	} else if (element->kind == ELEMENT_LOCK) {
		add(group, ((const struct site_lock *)centre)->section);
	} else if (element->kind == ELEMENT_SIGNAL) {
		add_section(group, ((const struct site_signal *)centre)->port->piece->section);
		add(group, port_neighbour(((const struct site_signal *)centre)->port));
	} else if (element->kind == ELEMENT_BOARD) {
		add_board(group, centre);
	}
	for (uint32_t i = 0; i < site_count(site, ELEMENT_ROUTE); i++)
		if (route_uses(site_at(site, ELEMENT_ROUTE, i), element))
			add(group, site_at(site, ELEMENT_ROUTE, i));
}

/* `numbers` has each group's index plus one, by the names of the elements at its centre. */
static guint group_of(struct surroundings *surroundings, GHashTable *numbers,
		      const struct fault *fault)
{
	g_autoptr(GPtrArray) centres = fault_elements(surroundings->site, fault);
	g_autoptr(GString) names = g_string_new(NULL);

	for (guint i = 0; i < centres->len; i++)
		g_string_append_printf(names, "%s\n",
				       ((const struct site_element *)centres->pdata[i])->name);
	if (!g_hash_table_contains(numbers, names->str)) {
		GHashTable *group = g_hash_table_new(NULL, NULL);

		for (guint i = 0; i < centres->len; i++)
			add_around(group, surroundings->site, centres->pdata[i]);
		g_ptr_array_add(surroundings->groups, group);
		g_ptr_array_add(surroundings->members, g_array_new(FALSE, FALSE, sizeof(guint)));
		g_hash_table_insert(numbers, g_strdup(names->str),
				    GUINT_TO_POINTER(surroundings->groups->len));
	}
	return GPOINTER_TO_UINT(g_hash_table_lookup(numbers, names->str)) - 1;
}

static bool is_among(const char *const *patterns, const char *name)
{
	for (size_t i = 0; patterns != NULL && patterns[i] != NULL; i++)
		if (g_pattern_match_simple(patterns[i], name))
			return true;
	return patterns == NULL;
}

static bool put_in_mode(struct fault *fault, enum fault_mode mode)
{
	if (mode == MODE_PERMANENT)
		return true;
	return mode == MODE_TIMED ? fault_make_timed(fault) : fault_make_intermittent(fault);
}

static bool is_output(const struct site *site, const char *wire)
{
	return !site_find_wire(site, wire)->to_target;
}

static enum fmea_side side_of(const struct site *site, const struct fault *fault)
{
	if (!fault_is_wrong_side(site, fault))
		return SIDE_RIGHT;
	if (fault_descriptions[fault->kind].family == FAMILY_MACHINE ||
	    (fault_descriptions[fault->kind].family == FAMILY_WIRE &&
	     is_output(site, fault->target)) ||
	    (fault->kind == FAULT_SHORTED && is_output(site, fault->options.to)))
		return SIDE_WRONG_DRIVING;
	return SIDE_WRONG_READING;
}

struct surroundings *surroundings_new(const struct site *site, const struct fault_choice *choice)
{
	g_autoptr(GArray) catalogue = fault_catalogue(site);
	g_autoptr(GHashTable) numbers =
		g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
	struct surroundings *surroundings = g_new(struct surroundings, 1);

	*surroundings = (struct surroundings){
		site, g_array_new(FALSE, FALSE, sizeof(struct tried_fault)),
		g_ptr_array_new_with_free_func((GDestroyNotify)g_hash_table_unref),
		g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref)
	};
	for (guint i = 0; i < catalogue->len * MODE_COUNT; i++) {
		struct tried_fault tried = { g_array_index(catalogue, struct fault, i / MODE_COUNT),
					     .mode = (enum fault_mode)(i % MODE_COUNT) };

		if ((choice->modes >> tried.mode & 1) == 0 ||
		    !is_among(choice->targets, tried.fault.target) ||
		    !is_among(choice->kinds, fault_descriptions[tried.fault.kind].name) ||
		    !put_in_mode(&tried.fault, tried.mode))
			continue;

		g_autofree char *title = fault_title(&tried.fault);

		tried.permanent = g_array_index(catalogue, struct fault, i / MODE_COUNT);
		tried.variant = plain_text_interned(title);
		tried.side = side_of(site, &tried.fault);
		tried.group = group_of(surroundings, numbers, &tried.fault);

		GArray *members = surroundings->members->pdata[tried.group];

		tried.place = members->len;
		g_array_append_vals(members, &surroundings->faults->len, 1);
		g_array_append_vals(surroundings->faults, &tried, 1);
	}
	return surroundings;
}

void surroundings_free(struct surroundings *surroundings)
{
	if (surroundings == NULL)
		return;
	g_array_unref(surroundings->faults);
	g_ptr_array_unref(surroundings->groups);
	g_ptr_array_unref(surroundings->members);
	g_free(surroundings);
}

const struct site_element *surroundings_owner(const struct site *site, const char *probe_name,
					      bool is_wire)
{
	g_autofree char *name = g_strdup(probe_name);
	struct fault_target target;

	if (is_wire && fault_target_find(site, name, &target) && target.wire != NULL &&
	    target.wire->slot == SITE_NO_SLOT)
		return &target.wire->board->element;
	/* No other probe shows a train on a crossing. */
	if (is_wire && !g_str_has_suffix(name, ".sensor"))
		return NULL;
	while (site_find(site, name) == NULL && strrchr(name, '.') != NULL)
		*strrchr(name, '.') = '\0';
	return site_find(site, name);
}
