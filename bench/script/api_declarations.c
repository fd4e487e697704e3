/* scenario, require, covers, not_tried, skip and log. */
#include "bench/script/claiming.h"
#include "reports/manual.h"
#include "reports/plain_text.h"

#define LOG_LINE_MAX 2000
#define LOADED_LIBRARIES "railbench.libraries"

static void read_scenario(struct call *call, struct scenario *scenario)
{
	struct reader *reader = &call->reader;
	const int body = lua_isnil(call->lua, 3) ? 2 : 3;
	int tags = 0;
	const struct option options[] = {
		{ "cold", .flag = &scenario->is_cold },
		{ "tags", .value = &tags },
		{ "limit", .duration_ns = &scenario->limit_ns, .min = SECOND },
	};
	const void *earlier = g_hash_table_lookup(call->script->line_by_name, scenario->name);

	if (body == 3)
		reader_options(reader, 2, options, G_N_ELEMENTS(options), 0);
	if (tags != 0)
		reader_names(reader, tags, "a tag", scenario->tags);
	if (!lua_isfunction(call->lua, body))
		reader_complain(reader,
				"a function must follow, as in scenario(name, function() ... end)");
	if (earlier != NULL)
		reader_complain(reader, "the name \"%s\" is already used at line %u",
				scenario->name, GPOINTER_TO_UINT(earlier) - 1);
	else
		g_hash_table_insert(call->script->line_by_name, (void *)scenario->name,
				    GUINT_TO_POINTER(scenario->place.line + 1));
	lua_pushvalue(call->lua, body);
	scenario->body = luaL_ref(call->lua, LUA_REGISTRYINDEX);
}

/* Results give a line of the scenario's own file, also where a library declares it. */
static struct place declaring_place(const struct call *call)
{
	lua_Debug frame;

	for (int level = 0; lua_getstack(call->lua, level, &frame); level++)
		if (lua_getinfo(call->lua, "Sl", &frame) && frame.currentline > 0 &&
		    g_str_equal(frame.source + 1, call->script->file))
			return (struct place){ g_intern_string(call->script->file),
					       (uint32_t)frame.currentline };
	return call->reader.place;
}

static int run_scenario(struct call *call)
{
	struct script *script = call->script;
	struct scenario added = { .place = declaring_place(call),
				  .limit_ns = TRIAL_LIMIT_DEFAULT_NS };

	if (script->trial != NULL)
		return reader_complain(&call->reader, "one scenario cannot declare another");
	if (script->scenarios->len == SCRIPT_SCENARIOS_MAX)
		return reader_complain(&call->reader, "a file may have %d at most",
				       SCRIPT_SCENARIOS_MAX);
	if (!reader_value(&call->reader, 1,
			  &(struct option){ "the name", true, .text = &added.name }))
		return 0;
	added.name = g_intern_string(added.name);
	added.tags = g_ptr_array_new();
	g_array_append_vals(script->scenarios, &added, 1);

	struct scenario *scenario =
		&g_array_index(script->scenarios, struct scenario, script->scenarios->len - 1);

	read_scenario(call, scenario);
	/* It is this scenario's error, and must not stop the file's others. */
	if (call->reader.failed) {
		scenario->error = problems_text(script->problems);
		problems_clear(script->problems);
	}
	return 0;
}

static const char *shipped_file;

void script_offer_libraries_beside(const char *file)
{
	shipped_file = g_intern_string(file);
}

/* Beside the file that asks, the scenario file, the site file or ours. NULL or an interned path. */
static const char *find_library(const struct call *call, const char *name)
{
	const char *const neighbours[] = { call->reader.place.file, call->script->file,
					   call->script->site != NULL ? call->script->site->file
								      : call->script->file,
					   shipped_file };
	g_autofree char *relative = g_strdelimit(g_strdup(name), ".", '/');

	for (size_t i = 0; i < G_N_ELEMENTS(neighbours) && neighbours[i] != NULL; i++) {
		g_autofree char *folder = g_path_get_dirname(neighbours[i]);
		g_autofree char *path = g_strconcat(folder, "/", relative, ".lua", NULL);

		if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
			return g_intern_string(path);
	}
	return NULL;
}

static int run_require(struct call *call)
{
	lua_State *lua = call->lua;
	const char *name = reader_name(&call->reader, 1, "the library's name");
	const char *path = name != NULL ? find_library(call, name) : NULL;

	if (name != NULL && path == NULL)
		reader_complain(&call->reader,
				"there is no library \"%s\" beside this file or the site file; "
				"\"lib.steps\" would mean lib/steps.lua",
				name);
	if (path == NULL)
		return 0;

	luaL_getsubtable(lua, LUA_REGISTRYINDEX, LOADED_LIBRARIES);
	if (lua_getfield(lua, 2, path) == LUA_TLIGHTUSERDATA)
		return reader_complain(&call->reader, "library \"%s\" requires itself", name);
	if (!lua_isnil(lua, -1))
		return 1;
	lua_pushlightuserdata(lua, NULL);
	lua_setfield(lua, 2, path);
	claiming_give_way(lua, path);
	if (!sandbox_load(lua, path) || !sandbox_call(lua))
		return 0;
	if (lua_isnil(lua, -1))
		lua_pushboolean(lua, true);
	lua_pushvalue(lua, -1);
	lua_setfield(lua, 2, path);
	return 1;
}

static bool add_claim(struct call *call, struct claim claim)
{
	claiming_record(call->script, call->reader.place, claim);
	return claims_count(&call->trial->result->claims) <= CLAIMS_MAX ||
	       reader_complain(&call->reader, "a scenario may make %d claims at most", CLAIMS_MAX);
}

static int run_covers(struct call *call)
{
	GPtrArray *covers = call->trial->result->covers;
	const int top = lua_gettop(call->lua);
	const bool has_options = top > 1 && lua_istable(call->lua, top);
	const char *element = g_intern_static_string(CLAIM_SYSTEM);

	if (has_options && !reader_options(&call->reader, top,
					   &(struct option){ "on", true, .name = &element }, 1, 0))
		return 0;
	for (int i = 1; i <= MAX(top - has_options, 1); i++) {
		const char *id = reader_name(&call->reader, i, "a rule's id");

		if (covers->len == RESULT_ENTRIES_MAX)
			return reader_complain(&call->reader,
					       "a scenario may name %d rules at most",
					       RESULT_ENTRIES_MAX);
		if (id != NULL && !add_claim(call, (struct claim){ id, element, NULL }))
			break;
	}
	return 0;
}

static int run_not_tried(struct call *call)
{
	struct reader *reader = &call->reader;
	const char *clause = reader_name(reader, 1, "the clause");
	const char *element = clause != NULL ? reader_name(reader, 2, "the element") : NULL;
	const char *reason = NULL;

	if (element == NULL ||
	    !reader_value(reader, 3, &(struct option){ "the reason", true, .text = &reason }))
		return 0;
	if (manual_rule_of_clause(clause) == NULL)
		return reader_complain(
			reader, "\"%s\" is no clause of a rule of the manual, as \"RT-5.timed\" is",
			clause);
	add_claim(call, (struct claim){ clause, element, plain_text_interned(reason) });
	return 0;
}

static int run_skip(struct call *call)
{
	const char *reason = NULL;

	if (reader_value(&call->reader, 1, &(struct option){ "the reason", true, .text = &reason }))
		trial_skip(call->trial, "%s", reason);
	return 0;
}

static int run_log(struct call *call)
{
	lua_State *lua = call->lua;
	const int count = lua_gettop(lua);
	char line[LOG_LINE_MAX] = "";

	for (int i = 1; i <= count; i++) {
		g_strlcat(line, i > 1 ? " " : "", sizeof(line));
		g_strlcat(line, luaL_tolstring(lua, i, NULL), sizeof(line));
		lua_pop(lua, 1);
	}
	/* The top level runs again for each scenario, and belongs to none. */
	if (call->trial != NULL)
		result_add_note(call->trial->result->log, trial_now_ns(call->trial), line);
	return 0;
}

const struct binding declaration_bindings[] = {
	{ "scenario", run_scenario, USE_ANYWHERE, 3 },
	{ "require", run_require, USE_ANYWHERE, 1 },
	{ "log", run_log, USE_ANYWHERE, ARGUMENTS_ANY },
	{ "print", run_log, USE_ANYWHERE, ARGUMENTS_ANY },
	{ "covers", run_covers, USE_TO_ACT, ARGUMENTS_ANY },
	{ "not_tried", run_not_tried, USE_TO_ACT, 3 },
	{ "skip", run_skip, USE_TO_ACT, 1 },
	{ NULL, NULL, USE_ANYWHERE, 0 },
};
