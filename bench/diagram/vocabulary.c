#include "bench/diagram/vocabulary.h"

#include <string.h>

#include "bench/diagram/scan.h"
#include "bench/text/suggest.h"

#define CAPTURES_MAX 9

struct rule {
	GStrv arrow; /* NULL if it is for any sender and receiver */
	char *pattern;
	GRegex *regex;
	size_t weight; /* the more of a message it spells out, the more */
	char *text;
	int function;
};

struct vocabulary {
	GHashTable *participants;
	GHashTable *conditions;
	GArray *rules;
};

GStrv vocabulary_split_arrow(const char *text)
{
	const char *colon = find_unquoted(text, ":");
	const char *arrow = g_strstr_len(text, colon - text, "->");

	if (arrow == NULL || *colon == '\0')
		return NULL;

	GStrv parts = g_new0(char *, 4);

	parts[0] = trimmed(text, arrow);
	parts[1] = trimmed(arrow + 2, colon);
	parts[2] = trimmed(colon + 1, NULL);
	return parts;
}

/* With each run of spaces and line breaks as one space. */
static char *evened(const char *text)
{
	GString *even = g_string_new(NULL);

	while (*text != '\0')
		g_string_append_c(even, scan_space(&text) ? ' ' : *text++);
	return g_strstrip(g_string_free(even, FALSE));
}

static void clear_rule(void *data)
{
	struct rule *rule = data;

	g_strfreev(rule->arrow);
	g_free(rule->pattern);
	g_regex_unref(rule->regex);
	g_free(rule->text);
}

/* A "*" matches no brace, so that it can never swallow a window. */
static GRegex *compile(const char *pattern, guint *captures)
{
	g_autofree char *escaped = g_regex_escape_string(pattern, -1);
	g_autoptr(GString) source = g_string_new(escaped);

	*captures = g_string_replace(source, "\\*", "([^{}]*?)", 0);
	g_string_prepend_c(source, '^');
	g_string_append_c(source, '$');
	return g_regex_new(source->str, 0, 0, NULL);
}

static guint highest_reference(const char *text)
{
	guint highest = 0;

	for (; text != NULL && *text != '\0'; text++)
		if (text[0] == '$' && g_ascii_isdigit(text[1]))
			highest = MAX(highest, (guint)g_ascii_digit_value(text[1]));
	return highest;
}

/* In Unicode's composed form, as a diagram's text is. NULL after a complaint. */
static char *read_string(struct reader *reader, int index, const char *label)
{
	const char *text = NULL;

	if (!reader_value(reader, index, &(struct option){ label, true, .text = &text }))
		return NULL;
	if (g_utf8_validate(text, -1, NULL))
		return g_utf8_normalize(text, -1, G_NORMALIZE_NFC);
	reader_complain(reader, "%s is not UTF-8; save the file as UTF-8 or UTF-16", label);
	return NULL;
}

/* The value is on top of the stack. */
static void add_rule(struct reader *reader, const char *key, void *rules)
{
	g_autofree char *label = g_strdup_printf("the binding of \"%s\"", key);
	struct rule rule = { vocabulary_split_arrow(key), .function = LUA_NOREF };
	guint captures = 0;

	rule.pattern = evened(rule.arrow != NULL ? rule.arrow[2] : key);
	rule.regex = compile(rule.pattern, &captures);
	rule.weight = 4 * (strlen(rule.pattern) - captures) + (captures == 0 ? 2 : 0) +
		      (rule.arrow != NULL);
	if (lua_isfunction(reader->lua, -1)) {
		lua_pushvalue(reader->lua, -1);
		rule.function = luaL_ref(reader->lua, LUA_REGISTRYINDEX);
	} else {
		rule.text = read_string(reader, -1, label);
	}
	if (captures > CAPTURES_MAX)
		reader_complain(reader, "\"%s\" has more than %d stars", key, CAPTURES_MAX);
	if (highest_reference(rule.text) > captures)
		reader_complain(reader, "%s uses $%u, but has %u stars", label,
				highest_reference(rule.text), captures);
	g_array_append_vals(rules, &rule, 1);
}

static void add_pair(struct reader *reader, const char *key, void *table)
{
	g_autofree char *label = g_strdup_printf("the binding of \"%s\"", key);
	char *value = read_string(reader, -1, label);

	if (value != NULL)
		g_hash_table_insert(table, evened(key), value);
}

static void read_table(struct reader *reader, int index, const char *name,
		       void (*add)(struct reader *reader, const char *key, void *target),
		       void *target)
{
	lua_State *lua = reader->lua;

	if (index == 0)
		return;
	reader->owner = name;
	if (!lua_istable(lua, index)) {
		reader_complain(reader, "it must be a table in braces");
		return;
	}
	for (lua_pushnil(lua); lua_next(lua, index); lua_pop(lua, 1)) {
		g_autofree char *key = read_string(reader, -2, "each key");

		if (key != NULL)
			add(reader, key, target);
	}
}

static void read_result(struct vocabulary *vocabulary, lua_State *lua, const char *path)
{
	struct reader reader = { lua, { path, 0 }, "the bindings", false };
	int participants = 0;
	int messages = 0;
	int conditions = 0;
	const struct option options[] = { { "participants", .value = &participants },
					  { "messages", .value = &messages },
					  { "conditions", .value = &conditions } };

	if (!lua_istable(lua, -1))
		reader_complain(&reader, "the file must end in return { messages = { ... } }");
	else
		reader_options(&reader, lua_gettop(lua), options, G_N_ELEMENTS(options), 0);
	read_table(&reader, participants, "participants", add_pair, vocabulary->participants);
	read_table(&reader, messages, "messages", add_rule, vocabulary->rules);
	read_table(&reader, conditions, "conditions", add_pair, vocabulary->conditions);
}

struct vocabulary *vocabulary_load(struct script *script)
{
	struct vocabulary *vocabulary = g_new(struct vocabulary, 1);
	lua_State *lua = sandbox_lua(script->sandbox);
	g_autofree char *folder = g_path_get_dirname(script->file);
	g_autofree char *path = strcmp(folder, ".") == 0
					? g_strdup(VOCABULARY_FILE)
					: g_build_filename(folder, VOCABULARY_FILE, NULL);

	*vocabulary = (struct vocabulary){
		g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
		g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
		g_array_new(FALSE, FALSE, sizeof(struct rule)),
	};
	g_array_set_clear_func(vocabulary->rules, clear_rule);
	if (g_file_test(path, G_FILE_TEST_EXISTS) && sandbox_load(lua, path) && sandbox_call(lua))
		read_result(vocabulary, lua, g_intern_string(path));
	lua_settop(lua, 0);
	return vocabulary;
}

void vocabulary_free(struct vocabulary *vocabulary)
{
	if (vocabulary == NULL)
		return;
	g_hash_table_unref(vocabulary->participants);
	g_hash_table_unref(vocabulary->conditions);
	g_array_unref(vocabulary->rules);
	g_free(vocabulary);
}

static const char *look_up(GHashTable *table, const char *text)
{
	g_autofree char *key = evened(text);

	return g_hash_table_lookup(table, key);
}

const char *vocabulary_participant(const struct vocabulary *vocabulary, const char *name)
{
	return look_up(vocabulary->participants, name);
}

const char *vocabulary_condition(const struct vocabulary *vocabulary, const char *text)
{
	return look_up(vocabulary->conditions, text);
}

static bool is_either(const char *name, const char *const names[2])
{
	return strcmp(name, names[0]) == 0 || strcmp(name, names[1]) == 0;
}

static void fill(struct meaning *meaning, const struct rule *rule, const char *text)
{
	g_autoptr(GMatchInfo) match = NULL;
	GString *filled = g_string_new(NULL);

	g_regex_match(rule->regex, text, 0, &match);

	g_auto(GStrv) groups = g_match_info_fetch_all(match);

	for (const char *at = rule->text; at != NULL && *at != '\0'; at++)
		if (at[0] == '$' && g_ascii_isdigit(at[1]))
			g_string_append(filled, groups[g_ascii_digit_value(*++at)]);
		else
			g_string_append_c(filled, *at);
	*meaning = (struct meaning){ g_string_free(filled, rule->text == NULL), rule->function,
				     g_strdupv(&groups[1]) };
}

guint vocabulary_message(const struct vocabulary *vocabulary, const char *const from[2],
			 const char *const to[2], const char *text, struct meaning *meaning)
{
	g_autofree char *even = evened(text);
	const struct rule *best = NULL;
	guint count = 0;

	for (guint i = 0; i < vocabulary->rules->len; i++) {
		const struct rule *rule = &g_array_index(vocabulary->rules, struct rule, i);

		if ((best != NULL && rule->weight < best->weight) ||
		    (rule->arrow != NULL &&
		     (!is_either(rule->arrow[0], from) || !is_either(rule->arrow[1], to))) ||
		    !g_regex_match(rule->regex, even, 0, NULL))
			continue;
		count = best != NULL && rule->weight == best->weight ? count + 1 : 1;
		best = rule;
	}
	if (count == 1)
		fill(meaning, best, even);
	return count;
}

const char *vocabulary_nearest(const struct vocabulary *vocabulary, const char *text)
{
	struct suggestion suggestion = suggestion_start(text);

	for (guint i = 0; i < vocabulary->rules->len; i++)
		suggestion_offer(&suggestion,
				 g_array_index(vocabulary->rules, struct rule, i).pattern);
	return suggestion_text(&suggestion);
}
