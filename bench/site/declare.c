/* The functions that a site file calls. They fill the draft. */
#include <string.h>

#include "bench/lua/library.h"
#include "bench/lua/reader.h"
#include "bench/site/draft.h"
#include "bench/text/duration.h"

#define LENGTH_MIN_M 1
#define LENGTH_MAX_M 1000000
#define CYCLE_NS (CYCLE_MS * MILLISECOND)
/* The core counts cycles in 16 bits. */
#define TIMER_MAX_NS (10 * MINUTE)

#define TIMER(key, target)                                                                \
	{                                                                                 \
		key, false, .duration_ns = (target), .min = CYCLE_NS, .max = TIMER_MAX_NS \
	}
#define LENGTH(target)                                                                       \
	{                                                                                    \
		"length", true, .number = (target), .min = LENGTH_MIN_M, .max = LENGTH_MAX_M \
	}

enum {
	BODY = 1
};

static void read_track(struct reader *reader, struct declaration *track)
{
	const struct option options[] = {
		LENGTH(&track->length_m),
		{ "section", true, .name = &track->section },
	};

	reader_options(reader, BODY, options, G_N_ELEMENTS(options), 2);
	for (int i = 0; i < 2 && lua_istable(reader->lua, BODY); i++) {
		lua_geti(reader->lua, BODY, i + 1);
		track->joints[i] =
			reader_name(reader, -1, i == 0 ? "the first joint" : "the second joint");
	}
}

static void read_point(struct reader *reader, struct declaration *point)
{
	const struct option options[] = {
		{ "tip", true, .name = &point->joints[PORT_TIP] },
		{ "normal", true, .name = &point->joints[PORT_NORMAL] },
		{ "reverse", true, .name = &point->joints[PORT_REVERSE] },
		LENGTH(&point->length_m),
		{ "section", true, .name = &point->section },
		TIMER("throw", &point->throw_ns),
		TIMER("timeout", &point->timeout_ns),
	};

	point->throw_ns = 4 * SECOND;
	point->timeout_ns = 8 * SECOND;
	if (reader_options(reader, BODY, options, G_N_ELEMENTS(options), 0) &&
	    point->timeout_ns < point->throw_ns + 2 * CYCLE_NS)
		reader_complain(reader, "its timeout of %s leaves no time for its throw of %s",
				duration_format(point->timeout_ns).text,
				duration_format(point->throw_ns).text);
}

static void read_section(struct reader *reader, struct declaration *section)
{
	const struct option option = { "detection", .choice = &section->variety,
				       .words = detection_words };

	reader_options(reader, BODY, &option, 1, 0);
}

static void read_signal(struct reader *reader, struct declaration *signal)
{
	const struct option options[] = {
		{ "at", true, .name = &signal->joints[0] },
		{ "into", true, .name = &signal->section },
		{ "kind", .choice = &signal->variety, .words = signal_kind_words },
	};

	reader_options(reader, BODY, options, G_N_ELEMENTS(options), 0);
}

static void read_lock(struct reader *reader, struct declaration *lock)
{
	reader_options(reader, BODY, &(struct option){ "section", .name = &lock->section }, 1, 0);
}

static void read_crossing(struct reader *reader, struct declaration *crossing)
{
	struct crossing_times *times = &crossing->crossing_times;
	const struct option options[] = {
		{ "section", true, .name = &crossing->section },
		TIMER("barrier", &times->barrier_ns),
		{ "yellow", .duration_ns = &times->yellow_ns, .min = SECOND, .max = MINUTE },
		{ "red", .duration_ns = &times->red_ns, .min = SECOND, .max = MINUTE },
		TIMER("timeout", &times->timeout_ns),
		TIMER("closure", &times->closure_ns),
	};

	*times = (struct crossing_times){ 4 * SECOND, 3 * SECOND, 9 * SECOND, 6 * SECOND,
					  240 * SECOND };
	reader_options(reader, BODY, options, G_N_ELEMENTS(options), 0);
}

static void read_line(struct reader *reader, struct declaration *line)
{
	const struct option options[] = { { "from", true, .name = &line->from },
					  { "to", true, .name = &line->to } };

	reader_options(reader, BODY, options, G_N_ELEMENTS(options), 0);
}

static void read_wire(struct reader *reader, struct declaration *wire)
{
	static const char *const directions[] = { "out", "in", NULL };
	const struct option options[] = { { "direction", true, .choice = &wire->variety,
					    .words = directions },
					  { "board", .name = &wire->to } };

	reader_options(reader, BODY, options, G_N_ELEMENTS(options), 0);
}

static int compare_mentions(const void *one, const void *other)
{
	return strcmp(((const struct mention *)one)->name, ((const struct mention *)other)->name);
}

static void add_mention(struct reader *reader, GArray *list, const char *name, int position)
{
	struct draft *draft = sandbox_owner(reader->lua);
	const struct mention mention = { name, (enum position)position };

	if (++draft->mention_count == SITE_NEEDS_MAX) {
		reader_complain(reader, "the routes name more than the limit of %d elements in all",
				SITE_NEEDS_MAX);
		sandbox_stop(sandbox_of(reader->lua));
	}
	if (name != NULL)
		g_array_append_vals(list, &mention, 1);
}

/* Reads the `W1 = "normal"` entries of the table on top of the stack, sorted by name. */
static void read_positions(struct reader *reader, const char *key, bool allowed, GArray *list)
{
	lua_State *lua = reader->lua;
	const lua_Unsigned listed = lua_rawlen(lua, -1);

	for (lua_pushnil(lua); lua_next(lua, -2); lua_pop(lua, 1)) {
		if (lua_isinteger(lua, -2) && (lua_Unsigned)lua_tointeger(lua, -2) - 1 < listed)
			continue;

		int position = POSITION_NONE;
		const char *name = allowed ? reader_name(reader, -2, "a point's name") : NULL;

		if (!allowed)
			reader_complain(reader, "%s takes a plain list of names", key);
		else if (name != NULL && reader_value(reader, -1,
						      &(struct option){ name, .choice = &position,
									.words = position_words }))
			add_mention(reader, list, name, position);
	}
	g_array_sort(list, compare_mentions);
}

static void read_list(struct reader *reader, const struct option *option, enum route_list kind,
		      struct declaration *route)
{
	lua_State *lua = reader->lua;
	const int index = *option->value;

	if (index == 0)
		return;

	GArray *list = route->lists[kind] = g_array_new(FALSE, FALSE, sizeof(struct mention));

	if (kind == LIST_POINTS && (!lua_istable(lua, index) || luaL_len(lua, index) > 0)) {
		reader_complain(reader, "points needs positions, as in { W1 = \"normal\" }");
	} else if (!lua_istable(lua, index)) {
		add_mention(reader, list, reader_name(reader, index, option->key), POSITION_NONE);
	} else {
		library_push_contents(lua, index);
		read_positions(reader, option->key,
			       kind == LIST_POINTS || kind == LIST_OVERLAP || kind == LIST_FLANK,
			       list);
		for (lua_Unsigned i = 1; i <= lua_rawlen(lua, -1) && !reader->failed; i++) {
			lua_rawgeti(lua, -1, (lua_Integer)i);
			add_mention(reader, list, reader_name(reader, -1, "an entry of a list"),
				    POSITION_NONE);
			lua_pop(lua, 1);
		}
		lua_pop(lua, 1);
	}
}

static void read_board(struct reader *reader, struct declaration *board)
{
	read_list(reader, &(struct option){ "a board", .value = &(int){ BODY } }, LIST_SECTIONS,
		  board);
}

static void read_route(struct reader *reader, struct declaration *route)
{
	static const char *const kinds[] = { "train", "shunt", NULL };
	int lists[LIST_COUNT] = { 0 };
	const struct option options[] = {
		[LIST_SECTIONS] = { "sections", .value = &lists[LIST_SECTIONS] },
		[LIST_POINTS] = { "points", .value = &lists[LIST_POINTS] },
		[LIST_OVERLAP] = { "overlap", .value = &lists[LIST_OVERLAP] },
		[LIST_FLANK] = { "flank", .value = &lists[LIST_FLANK] },
		[LIST_LOCKS] = { "locks", .value = &lists[LIST_LOCKS] },
		[LIST_APPROACH] = { "approach", .value = &lists[LIST_APPROACH] },
		{ "from", true, .name = &route->from },
		{ "to", true, .name = &route->to },
		{ "kind", .choice = &route->variety, .words = kinds },
	};

	route->variety = KIND_UNSTATED;
	reader_options(reader, BODY, options, G_N_ELEMENTS(options), 0);
	for (unsigned int list = 0; list < LIST_COUNT; list++)
		read_list(reader, &options[list], (enum route_list)list, route);
}

static const struct form {
	const char *word;
	void (*read_body)(struct reader *reader, struct declaration *declaration);
	bool needs_body;
	guint limit;
} forms[DECLARED_KIND_COUNT] = {
	[DECLARED_TRACK] = { "track", read_track, true, SITE_PIECES_MAX },
	[DECLARED_POINT] = { "point", read_point, true, SITE_POINTS_MAX },
	[DECLARED_BUFFER] = { "buffer", NULL, false, SITE_PIECES_MAX },
	[DECLARED_SECTION] = { "section", read_section, false, SITE_SECTIONS_MAX },
	[DECLARED_SIGNAL] = { "signal", read_signal, true, SITE_SIGNALS_MAX },
	[DECLARED_LOCK] = { "lock", read_lock, false, SITE_LOCKS_MAX },
	[DECLARED_CROSSING] = { "crossing", read_crossing, true, SITE_CROSSINGS_MAX },
	[DECLARED_ROUTE] = { "route", read_route, true, SITE_ROUTES_MAX },
	[DECLARED_WIRE] = { "wire", read_wire, true, SITE_EXTRA_WIRES_MAX },
	[DECLARED_BOARD] = { "board", read_board, true, SITE_BOARDS_MAX },
	[DECLARED_LINE] = { "line", read_line, true, SITE_BOARDS_MAX },
};

static int take_body(lua_State *lua, struct declaration *declaration)
{
	struct reader reader = { lua, declaration->place, declaration->owner, false };

	if (declaration->has_body || forms[declaration->kind].read_body == NULL)
		reader_complain(&reader, "a table too many follows it");
	else if (!lua_istable(lua, BODY))
		reader_complain(&reader, "a table in braces must follow");
	else if (reader_no_more_than(&reader, 1))
		forms[declaration->kind].read_body(&reader, declaration);
	declaration->has_body = true;
	declaration->is_faulty |= reader.failed;
	sandbox_unwind_if_stopped(lua);
	return 0;
}

static int on_body(lua_State *lua)
{
	return take_body(lua, lua_touserdata(lua, lua_upvalueindex(1)));
}

static const char *owner_of(const char *word, const char *name)
{
	g_autofree char *owner = g_strdup_printf("%s \"%s\"", word, name);

	return name != NULL ? g_intern_string(owner) : word;
}

/* `point "W1"`, which returns the function that takes `{ ... }`. A track has only the table. */
static int on_declaration(lua_State *lua)
{
	struct draft *draft = sandbox_owner(lua);
	const enum declaration_kind kind =
		(enum declaration_kind)lua_tointeger(lua, lua_upvalueindex(1));
	const struct form *form = &forms[kind];
	struct reader reader = reader_start(lua, form->word);

	if (draft->declarations[kind]->len >= form->limit) {
		reader_complain(&reader, "a site may have %u of these at most", form->limit);
		sandbox_stop(sandbox_of(lua));
	}
	sandbox_unwind_if_stopped(lua);

	struct declaration *declaration = g_new0(struct declaration, 1);

	*declaration = (struct declaration){ kind, reader.place, .owner = form->word };
	g_ptr_array_add(draft->declarations[kind], declaration);
	if (kind == DECLARED_TRACK)
		return take_body(lua, declaration);

	declaration->name = reader_name(&reader, 1, "the name");
	declaration->is_faulty = reader.failed;
	if (declaration->name != NULL)
		declaration->owner = owner_of(form->word, declaration->name);
	lua_remove(lua, 1);
	if (lua_gettop(lua) > 0) /* point("W1", { ... }) */
		return take_body(lua, declaration);
	lua_pushlightuserdata(lua, declaration);
	lua_pushcclosure(lua, on_body, 1);
	return 1;
}

static int on_site(lua_State *lua)
{
	struct draft *draft = sandbox_owner(lua);
	struct reader reader = reader_start(lua, "site");
	const char *name = reader_name(&reader, 1, "the name");

	reader_no_more_than(&reader, 1);
	if (draft->site->name != NULL)
		reader_complain(&reader, "the site is already named \"%s\"", draft->site->name);
	else
		draft->site->name = name != NULL ? name : "";
	return 0;
}

static int on_timing(lua_State *lua)
{
	struct draft *draft = sandbox_owner(lua);
	struct site_timing *timing = &draft->site->timing;
	struct reader reader = reader_start(lua, "timing");
	const struct option options[] = {
		TIMER("clearance", &timing->clearance_ns),
		TIMER("lamp_proving", &timing->lamp_proving_ns),
		TIMER("approach_release", &timing->approach_release_ns),
		TIMER("overlap_release", &timing->overlap_release_ns),
		TIMER("rear_doubt", &timing->rear_doubt_ns),
		TIMER("lock_release", &timing->lock_release_ns),
		{ "link_silence", .duration_ns = &timing->link_silence_ns, .min = 200 * MILLISECOND,
		  .max = MINUTE },
		{ "line_answer", .duration_ns = &timing->line_answer_ns, .min = SECOND,
		  .max = MINUTE },
		{ "reaction", .duration_ns = &timing->reaction_ns, .min = CYCLE_NS, .max = SECOND },
	};

	if (draft->has_timing)
		reader_complain(&reader, "it is stated twice; put all times in one table");
	draft->has_timing = true;
	reader_no_more_than(&reader, 1);
	reader_options(&reader, 1, options, G_N_ELEMENTS(options), 0);
	return 0;
}

static void open_bindings(lua_State *lua)
{
	lua_register(lua, "site", on_site);
	lua_register(lua, "timing", on_timing);
	for (lua_Integer kind = 0; kind < DECLARED_KIND_COUNT; kind++) {
		lua_pushinteger(lua, kind);
		lua_pushcclosure(lua, on_declaration, 1);
		lua_setglobal(lua, forms[kind].word);
	}
}

static void close_declaration(struct draft *draft, struct declaration *declaration)
{
	if (!declaration->has_body && forms[declaration->kind].needs_body &&
	    !declaration->is_faulty) {
		draft_error(draft, declaration, ": a table in braces must follow");
		declaration->is_faulty = true;
	}
	if (declaration->is_faulty && declaration->name != NULL)
		g_hash_table_add(draft->faulty_names, (void *)declaration->name);
}

bool draft_read(struct draft *draft)
{
	struct sandbox *sandbox = sandbox_new(draft->problems, draft);
	lua_State *lua = sandbox_lua(sandbox);

	draft->faulty_names = g_hash_table_new(g_str_hash, g_str_equal);
	for (size_t kind = 0; kind < DECLARED_KIND_COUNT; kind++)
		draft->declarations[kind] = g_ptr_array_new();
	open_bindings(lua);

	const bool has_run = sandbox_load(lua, draft->site->file) && sandbox_call(lua);

	sandbox_free(sandbox);
	for (size_t kind = 0; kind < DECLARED_KIND_COUNT && has_run; kind++)
		for (guint i = 0; i < draft->declarations[kind]->len; i++)
			close_declaration(draft, draft->declarations[kind]->pdata[i]);
	return has_run;
}
