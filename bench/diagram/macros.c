#include "bench/diagram/macros.h"

#include <string.h>

#include "bench/diagram/scan.h"

#define ARGUMENTS_MAX 32

static void macro_free(void *data)
{
	struct macro *macro = data;

	g_strfreev(macro->parameters);
	g_free(macro->body);
	g_free(macro);
}

GHashTable *macros_new(void)
{
	return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, macro_free);
}

char *macros_scan_name(const char **at)
{
	const char *start = *at;
	const char *end = start + (*start == '$');

	while (g_ascii_isalnum(*end) || *end == '_' || (guchar)*end >= 0x80)
		end++;
	if (end == start + (*start == '$'))
		return NULL;
	*at = end;
	return g_strndup(start, (gsize)(end - start));
}

/* Takes "(a, b)". Returns NULL if that is not there. */
static GStrv scan_list(const char **at)
{
	g_autoptr(GStrvBuilder) list = g_strv_builder_new();
	const char *start = *at + 1;
	const char *next = *at;
	guint depth = 0;

	for (guint marks = 0; **at == '(' && *next != '\0' && marks < ARGUMENTS_MAX; marks++) {
		depth += *next == '(';
		if (depth == 1 && *next != '(') {
			g_autofree char *entry = trimmed(start, next);

			if (*entry != '\0')
				g_strv_builder_add(list, entry);
			start = next + 1;
		}
		if (*next == ')' && --depth == 0) {
			*at = next + 1;
			return g_strv_builder_end(list);
		}
		next = find_unquoted(next + 1, "(),");
	}
	return NULL;
}

static struct macro *add_macro(GHashTable *macros, char *name, char *body)
{
	struct macro *macro = g_new(struct macro, 1);

	*macro = (struct macro){ NULL, body };
	g_hash_table_replace(macros, name, macro);
	return macro;
}

struct macro *macros_define(GHashTable *macros, const char **at)
{
	char *name = macros_scan_name(at);
	struct macro *macro = name != NULL ? add_macro(macros, name, g_strdup("")) : NULL;

	if (macro != NULL)
		macro->parameters = scan_list(at);
	scan_space(at);
	return macro;
}

static char *unquoted(const char *text)
{
	const char *rest = text;
	g_autofree char *inner = scan_quoted(&rest);

	return inner != NULL && *rest == '\0' ? g_steal_pointer(&inner) : g_strdup(text);
}

/* Copies the text up to its next name, and takes that. NULL at the end. */
static char *copy_to_name(const char **at, GString *copy)
{
	char *name = NULL;

	while (**at != '\0' && (name = macros_scan_name(at)) == NULL)
		if (!scan_text(at, "\\n"))
			g_string_append_c(copy, *(*at)++);
		else
			g_string_append(copy, "\\n");
	return name;
}

static void append_call(GString *result, const struct macro *macro, GStrv arguments,
			size_t size_max)
{
	g_autoptr(GHashTable) values = macros_new();
	const guint given = g_strv_length(arguments);
	const char *at = macro->body;

	for (guint i = 0; macro->parameters[i] != NULL; i++) {
		const char *fallback = macro->parameters[i];
		char *name = macros_scan_name(&fallback);

		fallback += strspn(fallback, " \t=");
		if (name != NULL)
			add_macro(values, name, unquoted(i < given ? arguments[i] : fallback));
	}
	while (*at != '\0' && result->len <= size_max) {
		g_autofree char *name = copy_to_name(&at, result);
		const struct macro *value = name != NULL ? g_hash_table_lookup(values, name) : NULL;

		if (name != NULL)
			g_string_append(result, value != NULL ? value->body : name);
		scan_text(&at, "##");
	}
}

char *macros_expand(GHashTable *macros, const char *text, size_t size_max, bool *has_call)
{
	GString *result = g_string_new(NULL);

	while (*text != '\0' && result->len <= size_max) {
		g_autofree char *name = copy_to_name(&text, result);
		const struct macro *macro = name != NULL ? g_hash_table_lookup(macros, name) : NULL;
		g_auto(GStrv) arguments =
			macro != NULL && macro->parameters != NULL ? scan_list(&text) : NULL;

		*has_call |= arguments != NULL;
		if (arguments != NULL)
			append_call(result, macro, arguments, size_max);
		else if (name != NULL)
			g_string_append(result, macro != NULL && macro->parameters == NULL
							? macro->body
							: name);
	}
	return g_string_free(result, result->len > size_max);
}

static char *scan_operand(GHashTable *macros, const char **at)
{
	char *quoted = scan_quoted(at);
	const int truth = quoted == NULL ? scan_any_text(at, WORDS("%false()", "%true()")) : -1;

	if (quoted != NULL || truth >= 0)
		return quoted != NULL ? quoted : g_strdup_printf("%d", truth);

	g_autofree char *name = macros_scan_name(at);
	const struct macro *macro = name != NULL ? g_hash_table_lookup(macros, name) : NULL;

	if (macro != NULL && macro->parameters == NULL)
		return g_strdup(macro->body);
	return name != NULL && g_ascii_isdigit(*name) ? g_steal_pointer(&name) : NULL;
}

char *macros_evaluate(GHashTable *macros, const char **at)
{
	g_autoptr(GString) value = g_string_new(NULL);

	do {
		scan_space(at);

		g_autofree char *operand = scan_operand(macros, at);

		/* Numbers would be added up, not joined. */
		if (operand == NULL || value->len > DIAGRAM_LINE_SIZE_MAX ||
		    (g_ascii_isdigit(*value->str) && g_ascii_isdigit(*operand)))
			return NULL;
		g_string_append(value, operand);
		scan_space(at);
	} while (scan_text(at, "+"));
	return g_string_free(g_steal_pointer(&value), FALSE);
}

int macros_test(GHashTable *macros, const char *at)
{
	const bool is_bracketed = scan_text(&at, "(");
	g_autofree char *left = macros_evaluate(macros, &at);
	const int relation = scan_any_text(&at, WORDS("!=", "=="));
	g_autofree char *right = relation >= 0 ? macros_evaluate(macros, &at) : g_strdup("0");

	if (left == NULL || right == NULL || strcmp(at, is_bracketed ? ")" : "") != 0)
		return -1;
	if (relation < 0 && *left == '\0')
		return 0;
	return (strcmp(left, right) == 0) == (relation == 1);
}

char *macros_expand_word(GHashTable *macros, const char *head, const char *text)
{
	char *name = macros_scan_name(&head);
	struct macro *macro = g_hash_table_lookup(macros, name);

	g_free(macro->body);
	macro->body = name;
	return macros_expand(macros, text, DIAGRAM_LINE_SIZE_MAX, &(bool){ false });
}
