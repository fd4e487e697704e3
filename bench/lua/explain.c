#include "bench/lua/explain.h"

#include <string.h>

#include "bench/text/suggest.h"

static const char *const withheld[] = { "io",      "os",       "debug", "package", "dofile",
					"require", "loadfile", "load",  NULL };

/* Lua puts "file:line: " first, but cuts long paths short. Takes that off and keeps the line. */
static const char *without_position(const char *message, struct place *place)
{
	g_autoptr(GRegex) pattern =
		g_regex_new("^(?:\\.\\.\\.)?(.*?):([0-9]{1,9}): ", G_REGEX_RAW, 0, NULL);
	g_autoptr(GMatchInfo) match = NULL;
	int end = 0;

	if (!g_regex_match(pattern, message, 0, &match))
		return message;

	g_autofree char *file = g_match_info_fetch(match, 1);
	g_autofree char *line = g_match_info_fetch(match, 2);

	if (!g_str_has_suffix(place->file, file))
		return message;
	place->line = (uint32_t)g_ascii_strtoull(line, NULL, 10);
	g_match_info_fetch_pos(match, 0, NULL, &end);
	return message + end;
}

static const char *nearest_global(lua_State *lua, const char *name)
{
	struct suggestion suggestion = suggestion_start(name);

	lua_pushglobaltable(lua);
	for (lua_pushnil(lua); lua_next(lua, -2); lua_pop(lua, 1))
		if (lua_type(lua, -2) == LUA_TSTRING)
			suggestion_offer(&suggestion, lua_tostring(lua, -2));
	lua_pop(lua, 1);
	return suggestion_text(&suggestion);
}

static const char *cure_for(const char *cause)
{
	if (strstr(cause, "near '<\\") != NULL)
		return "; a typographic quote, dash or space has crept in, or a name lacks its "
		       "quotes";
	if (strstr(cause, "malformed number") != NULL)
		return "; lengths and speeds are plain numbers, and durations are strings such as "
		       "\"5s\"";
	return "";
}

bool explain_is_unknown_function(lua_State *lua)
{
	return lua_type(lua, -1) == LUA_TSTRING &&
	       strstr(lua_tostring(lua, -1), "attempt to call a nil value (global '") != NULL;
}

void explain_error(lua_State *lua, struct place place, struct problems *problems)
{
	static const char missing_global[] = "a nil value (global '";

	if (lua_type(lua, -1) != LUA_TSTRING || !lua_checkstack(lua, 4)) {
		problems_error(problems, place, "error raised with a %s value",
			       lua_typename(lua, lua_type(lua, -1)));
		return;
	}

	const char *cause = without_position(lua_tostring(lua, -1), &place);
	const char *missing = strstr(cause, missing_global);

	if (missing == NULL) {
		problems_error(problems, place, "%.4000s%s", cause, cure_for(cause));
		return;
	}
	missing += strlen(missing_global);

	g_autofree char *name = g_strndup(missing, strcspn(missing, "'"));

	if (word_index(withheld, name) >= 0)
		problems_error(problems, place, "\"%s\" is not available in this file", name);
	else
		problems_error(problems, place, "there is no \"%s\"%s", name,
			       nearest_global(lua, name));
}
