#include "bench/soak/tally.h"

#include "bench/text/order.h"
#include "reports/plain_text.h"

#define NAMED_MAX 8

void tally_count(json_t *tally, const char *group, const char *key, json_int_t amount)
{
	if (json_object_get(tally, group) == NULL)
		json_object_set_new(tally, group, json_object());

	json_t *counts = json_object_get(tally, group);

	json_object_set_new(
		counts, key,
		json_integer(json_integer_value(json_object_get(counts, key)) + amount));
}

static void read_group(lua_State *lua, json_t *tally, const char *group)
{
	for (lua_pushnil(lua); lua_next(lua, -2); lua_pop(lua, 1)) {
		g_autofree char *key =
			lua_type(lua, -2) == LUA_TSTRING ? plain_text(lua_tostring(lua, -2)) : NULL;

		if (key != NULL)
			tally_count(tally, group, key, lua_tointeger(lua, -1));
	}
}

json_t *tally_from_lua(lua_State *lua)
{
	json_t *tally = json_object();

	if (!lua_istable(lua, -1))
		return tally;
	for (lua_pushnil(lua); lua_next(lua, -2); lua_pop(lua, 1))
		if (lua_type(lua, -2) == LUA_TSTRING && lua_istable(lua, -1))
			read_group(lua, tally, lua_tostring(lua, -2));
	return tally;
}

void tally_add(json_t *sum, json_t *part)
{
	const char *group = NULL;
	const char *key = NULL;
	json_t *counts = NULL;
	json_t *count = NULL;

	json_object_foreach(part, group, counts) json_object_foreach(counts, key, count)
		tally_count(sum, group, key, json_integer_value(count));
}

static long long count_of(json_t *tally, const char *group, const char *key)
{
	return json_integer_value(json_object_get(json_object_get(tally, group), key));
}

static long long total(json_t *tally, const char *key)
{
	return count_of(tally, "totals", key);
}

static void append_some(GString *text, const char *lead, const GPtrArray *names)
{
	for (guint i = 0; i < MIN(names->len, NAMED_MAX); i++)
		g_string_append_printf(text, "%s %s", i > 0 ? "," : lead,
				       (const char *)names->pdata[i]);
	if (names->len > NAMED_MAX)
		g_string_append_printf(text, " and %u more", names->len - NAMED_MAX);
}

static int order_by_speed(const void *one, const void *other)
{
	const int64_t difference = g_ascii_strtoll(*(const char *const *)one, NULL, 10) -
				   g_ascii_strtoll(*(const char *const *)other, NULL, 10);

	return difference != 0 ? (int)difference : order_by_bytes(one, other);
}

static char *describe_limits(json_t *limits)
{
	g_autoptr(GPtrArray) places = g_ptr_array_new();
	GString *text = g_string_new("limits    trains were slowed or given better brakes, since "
				     "the table's approach locking");
	const char *key = NULL;
	json_t *count = NULL;

	json_object_foreach(limits, key, count) g_ptr_array_add(places, (void *)key);
	g_ptr_array_sort(places, order_by_speed);
	append_some(text, " protects only", places);
	return g_string_free(text, FALSE);
}

/* The sum, and which of the group had no part in it. */
static char *describe_group(json_t *counts, const char *title, const char *done, const char *unit)
{
	g_autoptr(GPtrArray) unused = g_ptr_array_new();
	GString *text = g_string_new(NULL);
	const char *key = NULL;
	json_t *count = NULL;
	long long sum = 0;

	json_object_foreach(counts, key, count)
	{
		sum += json_integer_value(count);
		if (json_integer_value(count) == 0)
			g_ptr_array_add(unused, (void *)key);
	}
	g_ptr_array_sort(unused, order_by_bytes);
	g_string_printf(text, "%-9s %lld %s, %zu of the %zu %s", title, sum, done,
			json_object_size(counts) - unused->len, json_object_size(counts), unit);
	append_some(text, "; not", unused);
	return g_string_free(text, FALSE);
}

GStrv tally_lines(json_t *tally)
{
	json_t *routes = json_object_get(tally, "routes");
	json_t *faults = json_object_get(tally, "faults");
	json_t *limits = json_object_get(tally, "limits");
	GPtrArray *lines = g_ptr_array_new();

	g_ptr_array_add(lines, g_strdup_printf("time      %.2f h, with %lld proving runs",
					       (double)total(tally, "milliseconds") / 3.6e6,
					       total(tally, "provings")));
	g_ptr_array_add(
		lines,
		g_strdup_printf("trains    %lld, which ran %.1f km, changed ends %lld times "
				"and overran %lld signals",
				total(tally, "trains"), (double)total(tally, "metres") / 1000,
				total(tally, "reversals"), total(tally, "overruns")));
	if (routes != NULL)
		g_ptr_array_add(lines, describe_group(routes, "routes", "run", "routes"));
	g_ptr_array_add(lines,
			g_strdup_printf("commands  %lld accepted, %lld refused, %lld unanswered",
					total(tally, "accepted"), total(tally, "refused"),
					total(tally, "unanswered")));
	if (routes != NULL)
		g_ptr_array_add(
			lines,
			g_strdup_printf("ambushes  %lld cancels too late for a train to stop, %lld "
					"under one, %lld repeated; %lld flickers ahead of one",
					count_of(tally, "cancels", "late"),
					count_of(tally, "cancels", "under"),
					count_of(tally, "cancels", "again"),
					total(tally, "flickers")));
	if (faults != NULL)
		g_ptr_array_add(lines, describe_group(faults, "faults", "injected", "kinds"));
	if (limits != NULL)
		g_ptr_array_add(lines, describe_limits(limits));
	g_ptr_array_add(lines, NULL);
	return (GStrv)g_ptr_array_free(lines, FALSE);
}
