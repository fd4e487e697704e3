#include "bench/script/claiming.h"

#include <string.h>

#include "bench/text/suggest.h"
#include "reports/manual.h"

#define WARNINGS_MAX 20
#define NOT_TRIED "not_tried"

G_GNUC_PRINTF(3, 4)
static void warn(const struct script *script, struct place place, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	g_autofree char *cause = g_strdup_vprintf(format, arguments);

	va_end(arguments);

	g_autofree char *warning = g_strconcat("warning: ", cause, NULL);
	g_autofree char *text = place_prefix(place, warning);

	if (script->trial->result->warnings->len < WARNINGS_MAX)
		result_add_word(script->trial->result->warnings, text);
}

static const char *nearest_clause(const struct catalogue *catalogue, const char *id)
{
	struct suggestion suggestion = suggestion_start(id);

	for (guint i = 0; i < catalogue->clauses->len; i++)
		suggestion_offer(&suggestion, catalogue_at(catalogue, i)->id);
	return suggestion_text(&suggestion);
}

/* The search for a suggestion is too slow to repeat in a loop over every route. */
static bool is_worth_a_warning(const GPtrArray *warnings, const char *id)
{
	g_autofree char *quoted = g_strconcat("\"", id, "\",", NULL);

	for (guint i = 0; i < warnings->len; i++)
		if (strstr(warnings->pdata[i], quoted) != NULL)
			return false;
	return warnings->len < WARNINGS_MAX;
}

/* Returns whether there is such a clause, or may be. */
static bool check(const struct script *script, struct place place, struct claim claim)
{
	if (script->catalogue == NULL)
		return true;

	const struct clause *clause = catalogue_find(script->catalogue, claim.clause);

	if (clause == NULL && is_worth_a_warning(script->trial->result->warnings, claim.clause))
		warn(script, place, "%s has no clause \"%s\", so this counts for nothing there%s",
		     manual_rule_of_clause(claim.clause), claim.clause,
		     nearest_clause(script->catalogue, claim.clause));
	else if (clause != NULL && !g_str_equal(claim.element, CLAIM_SYSTEM) &&
		 site_find(script->site, claim.element) == NULL &&
		 !g_ptr_array_find(clause->elements, claim.element, NULL))
		warn(script, place, "%s is named for \"%s\", which site \"%s\" does not have",
		     claim.clause, claim.element, script->site->name);
	return clause != NULL;
}

void claiming_record(struct script *script, struct place place, struct claim claim)
{
	struct scenario_result *result = script->trial->result;
	const char *rule = manual_rule_of_clause(claim.clause);
	const bool is_clause = rule != NULL && check(script, place, claim);

	if (claim.why_not == NULL)
		result_add_word(result->covers, is_clause ? rule : claim.clause);
	if (is_clause)
		claims_add(&result->claims, claim);
}

static bool may_assign(const char *text)
{
	for (const char *at = strstr(text, NOT_TRIED); at != NULL; at = strstr(at, NOT_TRIED)) {
		at += strlen(NOT_TRIED);
		at += strspn(at, " \t\r\n");
		if (*at == '=' || *at == ',')
			return true;
	}
	return false;
}

void claiming_give_way(lua_State *lua, const char *path)
{
	g_autofree char *text = NULL;

	if (!g_file_test(path, G_FILE_TEST_IS_REGULAR) ||
	    !g_file_get_contents(path, &text, NULL, NULL) || !may_assign(text))
		return;

	/* Lua's own parser tells the global from a local or a field: it refuses to set a constant.
	 */
	const char *code = g_str_has_prefix(text, "\xef\xbb\xbf") ? text + 3 : text;
	g_autofree char *trial = g_strconcat("local " NOT_TRIED " <const> = nil; ",
					     *code == '#' ? "--" : "", code, NULL);
	const int top = lua_gettop(lua);

	if (luaL_loadbufferx(lua, trial, strlen(trial), "=", "t") == LUA_ERRSYNTAX &&
	    strstr(lua_tostring(lua, -1), "const variable '" NOT_TRIED "'") != NULL) {
		lua_pushglobaltable(lua);
		lua_pushliteral(lua, NOT_TRIED);
		lua_pushvalue(lua, -1);
		lua_rawget(lua, -3);
		if (lua_iscfunction(lua, -1)) {
			lua_pop(lua, 1);
			lua_pushnil(lua);
			lua_rawset(lua, -3);
		}
	}
	lua_settop(lua, top);
}
