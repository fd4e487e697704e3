#include "bench/script/clause_table.h"

#include "bench/script/binding.h"
#include "reports/json_value.h"
#include "reports/manual.h"

static json_t *json_of_distinct(const GPtrArray *names)
{
	g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
	json_t *array = json_array();

	for (guint i = 0; i < names->len; i++)
		if (g_hash_table_add(seen, names->pdata[i]))
			json_array_append_new(array, json_of_text(names->pdata[i]));
	return array;
}

/* The clause is on top of the stack. Returns NULL after a complaint. */
static json_t *read_clause(lua_State *lua, lua_Integer number, GHashTable *ids)
{
	g_autofree char *owner = g_strdup_printf("clause %lld", (long long)number);
	g_autoptr(GPtrArray) names = g_ptr_array_new();
	struct reader reader = reader_start(lua, owner);
	const char *id = NULL, *text = NULL, *why = NULL;
	int elements = 0;
	const struct option options[] = {
		{ "id", true, .name = &id },
		{ "text", true, .text = &text },
		{ "elements", true, .value = &elements },
		{ "why", .text = &why },
	};

	if (!reader_options(&reader, lua_gettop(lua), options, G_N_ELEMENTS(options), 0))
		return NULL;
	reader.owner = id;
	if (manual_rule_of_clause(id) == NULL)
		reader_complain(&reader, "its id must be a rule of the manual, a dot and a word");
	else if (!g_hash_table_add(ids, (void *)id))
		reader_complain(&reader, "there are two clauses with this id");
	else if (reader_names(&reader, elements, "an element", names))
		return json_pack("{ss so so so}", "id", id, "text", json_of_text(text), "why",
				 json_of_text(why), "elements", json_of_distinct(names));
	return NULL;
}

static json_t *read_clauses(lua_State *lua)
{
	g_autoptr(GHashTable) ids = g_hash_table_new(NULL, NULL);
	struct reader reader = reader_start(lua, "the catalogue");
	const int list = lua_gettop(lua);
	const lua_Integer count = lua_istable(lua, list) ? (lua_Integer)lua_rawlen(lua, list) : 0;
	json_t *clauses = json_array();

	if (!lua_istable(lua, list))
		reader_complain(&reader, "it must return a list of clauses");
	for (lua_Integer i = 1; i <= count; i++) {
		lua_rawgeti(lua, list, i);
		json_array_append_new(clauses, read_clause(lua, i, ids));
		lua_settop(lua, list);
	}
	return clauses;
}

json_t *clause_table_read(const char *suite, const struct site *site)
{
	/* As a file of the suite, so that it gets the suite's libraries and never the site's. */
	g_autofree char *beside = g_build_filename(suite, "lib", NULL);
	g_autofree char *path = g_build_filename(beside, "clauses", "all.lua", NULL);
	struct script *script = script_new(beside, site, 1);
	lua_State *lua = sandbox_lua(script->sandbox);
	json_t *result = sandbox_load(lua, path) && sandbox_call(lua) ? read_clauses(lua) : NULL;

	if (result == NULL || problems_error_count(script->problems) > 0) {
		g_autofree char *error = problems_text(script->problems);

		json_decref(result);
		result = json_of_text(error);
	}
	script_free(script);
	return result;
}
