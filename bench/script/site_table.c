#include "bench/script/site_table.h"

#include <lauxlib.h>

#include "bench/link/words.h"
#include "bench/lua/library.h"
#include "bench/site/approach.h"
#include "bench/site/conflicts.h"
#include "bench/text/duration.h"

typedef void describer(lua_State *lua, const struct site *site, const void *item);

/* These set a field of the table on top of the stack. */
static void set_string(lua_State *lua, const char *key, const char *value)
{
	lua_pushstring(lua, value);
	lua_setfield(lua, -2, key);
}

static void set_number(lua_State *lua, const char *key, double value)
{
	lua_pushnumber(lua, value);
	lua_setfield(lua, -2, key);
}

static void append_string(lua_State *lua, const char *value)
{
	lua_pushstring(lua, value);
	lua_rawseti(lua, -2, (lua_Integer)lua_rawlen(lua, -2) + 1);
}

/* Pops the table on top into the one below. */
static void close_table(lua_State *lua, const char *key)
{
	library_make_read_only(lua);
	lua_setfield(lua, -2, key);
}

static const char *name_of(const void *element)
{
	return element != NULL ? ((const struct site_element *)element)->name : NULL;
}

static void describe_section(lua_State *lua, const struct site *site, const void *item)
{
	const struct site_section *section = item;
	double length_m = 0;

	(void)site;
	set_string(lua, "detection", detection_words[section->detection]);
	lua_newtable(lua);
	for (guint i = 0; i < section->pieces->len; i++) {
		const struct site_piece *piece = section->pieces->pdata[i];

		length_m += piece->length_m;
		for (size_t role = 0; role < piece_port_count(piece); role++)
			if (section_counts_axles(section) && piece->ports[role].joint->head != NULL)
				append_string(lua, piece->ports[role].joint->name);
	}
	close_table(lua, "heads");
	set_number(lua, "length", length_m);
}

static void describe_point(lua_State *lua, const struct site *site, const void *item)
{
	const struct site_point *point = item;

	(void)site;
	set_string(lua, "section", name_of(point->piece->section));
	set_string(lua, "tip", point->piece->ports[PORT_TIP].joint->name);
	set_string(lua, "normal", point->piece->ports[PORT_NORMAL].joint->name);
	set_string(lua, "reverse", point->piece->ports[PORT_REVERSE].joint->name);
	set_number(lua, "throw", duration_seconds(point->throw_ns));
	set_number(lua, "timeout", duration_seconds(point->timeout_ns));
}

static void describe_signal(lua_State *lua, const struct site *site, const void *item)
{
	const struct site_signal *signal = item;
	const struct site_port *behind = signal->port->opposite;

	(void)site;
	set_string(lua, "kind", signal_kind_words[signal->kind]);
	set_string(lua, "at", signal->port->joint->name);
	set_string(lua, "into", name_of(signal->port->piece->section));
	set_string(lua, "behind", name_of(port_neighbour(signal->port)));
	if (behind == NULL)
		return;
	/* Where a train can stand at the signal, whatever else the section behind holds. */
	set_number(lua, "standing_length", behind->piece->length_m);
	set_string(lua, "standing_point", name_of(behind->piece->point));
	if (behind->role != PORT_TIP && behind->piece->point != NULL)
		set_string(lua, "standing_position", position_words[port_position(behind, behind)]);
}

static void describe_lock(lua_State *lua, const struct site *site, const void *item)
{
	(void)site;
	set_string(lua, "section", name_of(((const struct site_lock *)item)->section));
}

/* Enough for a short train to start clear of a crossing's sensor. */
#define CROSSING_RUN_UP_M 50.0

static bool has_crossing(const struct site_section *section)
{
	for (guint i = 0; i < section->pieces->len; i++)
		if (((const struct site_piece *)section->pieces->pdata[i])->crossing != NULL)
			return true;
	return false;
}

static bool ends_run_up(const struct site_port *out, double distance_m)
{
	const struct site_section *next = port_neighbour(out);

	return next != out->piece->section && (next == NULL || distance_m >= CROSSING_RUN_UP_M ||
					       out->signal != NULL || has_crossing(next));
}

/* Pushes the track that leads to a crossing from the side of `out`. */
static void push_crossing_side(lua_State *lua, const struct site *site, const struct site_port *out)
{
	double distance_m = out->piece->length_m / 2;

	lua_newtable(lua);
	lua_newtable(lua);
	for (guint i = 0; i < site->pieces->len && !ends_run_up(out, distance_m); i++) {
		const struct site_port *in = out->opposite;

		out = port_through(in, POSITION_NORMAL);
		distance_m += in->piece->length_m;
		if (in->piece->point != NULL)
			set_string(lua, name_of(in->piece->point),
				   position_words[port_position(in, out)]);
	}
	close_table(lua, "points");
	set_string(lua, "joint", out->joint->name);
	set_string(lua, "section", name_of(out->piece->section));
	set_number(lua, "distance", distance_m);
	library_make_read_only(lua);
}

static void describe_crossing(lua_State *lua, const struct site *site, const void *item)
{
	const struct site_crossing *crossing = item;

	lua_newtable(lua);
	for (lua_Integer side = 0; side < 2; side++) {
		push_crossing_side(lua, site, &crossing->piece->ports[side]);
		lua_rawseti(lua, -2, side + 1);
	}
	close_table(lua, "sides");
	set_string(lua, "section", name_of(crossing->piece->section));
	set_number(lua, "barrier", duration_seconds(crossing->times.barrier_ns));
	set_number(lua, "yellow", duration_seconds(crossing->times.yellow_ns));
	set_number(lua, "red", duration_seconds(crossing->times.red_ns));
	set_number(lua, "timeout", duration_seconds(crossing->times.timeout_ns));
	set_number(lua, "closure", duration_seconds(crossing->times.closure_ns));
}

static void describe_board(lua_State *lua, const struct site *site, const void *item)
{
	const struct site_board *board = item;

	(void)site;
	set_string(lua, "line", name_of(board->line));
	set_string(lua, "backward", name_of(board->neighbours[0]));
	set_string(lua, "forward", name_of(board->neighbours[1]));
	set_string(lua, "backward_signal", name_of(board->posts[0]));
	set_string(lua, "forward_signal", name_of(board->posts[1]));
}

static void set_needs(lua_State *lua, const char *key, const GArray *needs, enum need_kind kind)
{
	lua_newtable(lua);
	for (guint i = 0; i < needs->len; i++) {
		const struct site_need *need = &g_array_index(needs, struct site_need, i);

		if (need->kind == kind && need->position != POSITION_NONE)
			set_string(lua, need->element->name, position_words[need->position]);
		else if (need->kind == kind)
			append_string(lua, need->element->name);
	}
	close_table(lua, key);
}

static void describe_route(lua_State *lua, const struct site *site, const void *item)
{
	static const char *const keys[] = {
		[NEED_PATH_SECTION] = "sections",
		[NEED_OVERLAP_SECTION] = "overlap",
		[NEED_APPROACH_SECTION] = "approach",
		[NEED_PATH_POINT] = "points",
		[NEED_OVERLAP_POINT] = "overlap_points",
		[NEED_FLANK_POINT] = "flank_points",
		[NEED_PATH_SIGNAL] = "signals",
		[NEED_FLANK_SIGNAL] = "flank_signals",
		[NEED_LOCK] = "locks",
	};
	const struct site_route *route = item;

	set_string(lua, "from", name_of(route->from));
	set_string(lua, "to", site_route_target(route));
	set_string(lua, "kind", route_kind_words[route->kind]);
	set_string(lua, "heading",
		   route->line_heading >= 0 ? status_words(SUBJECT_DIRECTION)[route->line_heading]
					    : NULL);
	set_number(lua, "length", route->length_m);
	set_number(lua, "last_section_length", route->last_section_m);
	set_number(lua, "approach_length", route_approach_m(route));
	for (unsigned int kind = 0; kind < G_N_ELEMENTS(keys); kind++)
		set_needs(lua, keys[kind], route->needs, (enum need_kind)kind);
	set_needs(lua, "plan_sections", route->plan_needs, NEED_PATH_SECTION);
	set_needs(lua, "plan_points", route->plan_needs, NEED_PATH_POINT);
	lua_newtable(lua);
	for (uint32_t i = 0; i < site_count(site, ELEMENT_ROUTE); i++)
		if (site_routes_conflict(site, route, site_at(site, ELEMENT_ROUTE, i)))
			append_string(lua, name_of(site_at(site, ELEMENT_ROUTE, i)));
	close_table(lua, "conflicts");
}

static int find_by_name(lua_State *lua)
{
	lua_rawget(lua, lua_upvalueindex(1));
	return 1;
}

/* Begins a list that can also be indexed by name. It leaves the names, and then the list. */
static void open_list(lua_State *lua)
{
	lua_newtable(lua);
	lua_newtable(lua);
	lua_createtable(lua, 0, 1);
	lua_pushvalue(lua, -3);
	lua_pushcclosure(lua, find_by_name, 1);
	lua_setfield(lua, -2, "__index");
	lua_setmetatable(lua, -2);
}

/* Pops the table on top into such a list. */
static void add_item(lua_State *lua, const char *name)
{
	lua_pushvalue(lua, -1);
	lua_setfield(lua, -4, name);
	lua_rawseti(lua, -2, (lua_Integer)lua_rawlen(lua, -2) + 1);
}

struct element_list {
	const char *key;
	describer *describe;
	enum element_kind kind;
};

static const struct element_list element_lists[] = {
	{ "sections", describe_section, ELEMENT_SECTION },
	{ "points", describe_point, ELEMENT_POINT },
	{ "signals", describe_signal, ELEMENT_SIGNAL },
	{ "locks", describe_lock, ELEMENT_LOCK },
	{ "routes", describe_route, ELEMENT_ROUTE },
	{ "crossings", describe_crossing, ELEMENT_CROSSING },
	{ "boards", describe_board, ELEMENT_BOARD },
};

/* What a table is to be made from. Most scenarios look at little of the site, or none. */
struct recipe {
	const struct site *site;
	const struct element_list *list;
	const struct site_element *element;
};

static void push_deferred(lua_State *lua, lua_CFunction make, struct recipe recipe)
{
	*(struct recipe *)lua_newuserdatauv(lua, sizeof(recipe), 0) = recipe;
	lua_pushcclosure(lua, make, 1);
	library_make_deferred(lua);
}

static int make_element(lua_State *lua)
{
	const struct recipe *recipe = lua_touserdata(lua, lua_upvalueindex(1));

	lua_createtable(lua, 0, 8);
	recipe->list->describe(lua, recipe->site, recipe->element);
	set_string(lua, "board", name_of(recipe->element->board));
	set_string(lua, "name", recipe->element->name);
	return 1;
}

static int make_elements(lua_State *lua)
{
	struct recipe recipe = *(struct recipe *)lua_touserdata(lua, lua_upvalueindex(1));

	open_list(lua);
	for (uint32_t i = 0; i < site_count(recipe.site, recipe.list->kind); i++) {
		recipe.element = site_at(recipe.site, recipe.list->kind, i);
		push_deferred(lua, make_element, recipe);
		add_item(lua, recipe.element->name);
	}
	return 1;
}

static int make_ends(lua_State *lua)
{
	const struct recipe *recipe = lua_touserdata(lua, lua_upvalueindex(1));

	open_list(lua);
	for (guint i = 0; i < recipe->site->joints->len; i++) {
		const struct site_joint *joint = recipe->site->joints->pdata[i];

		if (joint->port->opposite != NULL)
			continue;
		lua_newtable(lua);
		set_string(lua, "kind", joint->is_buffer ? "buffer" : "open");
		set_string(lua, "section", name_of(joint->port->piece->section));
		set_string(lua, "name", joint->name);
		library_make_read_only(lua);
		add_item(lua, joint->name);
	}
	return 1;
}

static void set_timing(lua_State *lua, const struct site_timing *timing)
{
	lua_newtable(lua);
	set_number(lua, "clearance", duration_seconds(timing->clearance_ns));
	set_number(lua, "lamp_proving", duration_seconds(timing->lamp_proving_ns));
	set_number(lua, "approach_release", duration_seconds(timing->approach_release_ns));
	set_number(lua, "overlap_release", duration_seconds(timing->overlap_release_ns));
	set_number(lua, "rear_doubt", duration_seconds(timing->rear_doubt_ns));
	set_number(lua, "lock_release", duration_seconds(timing->lock_release_ns));
	set_number(lua, "link_silence", duration_seconds(timing->link_silence_ns));
	set_number(lua, "line_answer", duration_seconds(timing->line_answer_ns));
	set_number(lua, "reaction", duration_seconds(timing->reaction_ns));
	close_table(lua, "timing");
}

void site_table_push(lua_State *lua, const struct site *site)
{
	lua_newtable(lua);
	set_string(lua, "name", site->name);
	set_timing(lua, &site->timing);
	push_deferred(lua, make_ends, (struct recipe){ .site = site });
	lua_setfield(lua, -2, "ends");
	for (size_t i = 0; i < G_N_ELEMENTS(element_lists); i++) {
		push_deferred(lua, make_elements, (struct recipe){ site, &element_lists[i], NULL });
		lua_setfield(lua, -2, element_lists[i].key);
	}
	library_make_read_only(lua);
}
