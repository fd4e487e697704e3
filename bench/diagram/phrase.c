#include "bench/diagram/phrase.h"

#include <string.h>

#include "bench/diagram/scan.h"
#include "bench/text/suggest.h"

static void clear_word(void *data)
{
	struct word *word = data;

	g_free(word->key);
	g_free(word->text);
}

static bool scan_separator(const char **at)
{
	return scan_space(at) || scan_any_text(at, WORDS("(", ")", ",")) >= 0;
}

/* Within quotes a doubled quote stands for one. */
static void take_quoted(const char **at, GString *text)
{
	while (**at != '\0' && (!scan_text(at, "\"") || **at == '"'))
		g_string_append_c(text, *(*at)++);
}

static struct word take_word(const char **at)
{
	GString *text = g_string_new(NULL);
	struct word word = { .key = NULL };

	while (**at != '\0' && !scan_separator(at)) {
		if (scan_text(at, "\"")) {
			take_quoted(at, text);
			word.is_quoted = true;
		} else if (word.key == NULL && text->len > 0 && **at == '=' &&
			   strchr("!=", *text->str) == NULL) {
			word.key = g_strdup(text->str);
			word.is_quoted = false;
			g_string_truncate(text, 0);
			(*at)++;
		} else {
			g_string_append_c(text, *(*at)++);
		}
	}
	word.text = g_string_free(text, FALSE);
	return word;
}

GArray *phrase_split(const char *text)
{
	GArray *words = g_array_new(FALSE, FALSE, sizeof(struct word));

	g_array_set_clear_func(words, clear_word);
	while (*text != '\0') {
		if (scan_separator(&text))
			continue;

		const struct word word = take_word(&text);

		g_array_append_vals(words, &word, 1);
	}
	return words;
}

void phrase_append_word(GString *phrase, const char *text)
{
	char *end = NULL;
	bool is_plain = word_index(WORDS("true", "false", "is", "becomes"), text) < 0;

	g_ascii_strtod(text, &end);
	for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at))
		is_plain &= g_unichar_isalnum(g_utf8_get_char(at)) || strchr("_.-", *at) != NULL;
	if (is_plain && *end != '\0') {
		g_string_append(phrase, text);
		return;
	}
	g_string_append_c(phrase, '"');
	for (; *text != '\0'; text++)
		g_string_append_len(phrase, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
	g_string_append_c(phrase, '"');
}

static bool scan_duration(const char **at, int64_t *duration_ns)
{
	static const char *const spellings[][2] = {
		{ "milliseconds", "ms" }, { "seconds", "s" },  { "second", "s" }, { "sec", "s" },
		{ "minutes", "min" },     { "minute", "min" }, { "hours", "h" },  { "hour", "h" },
	};
	const size_t digits = strspn(*at, "0123456789.");
	const char *start = *at + digits;

	scan_space(&start);

	const char *end = start;

	scan_any_text(&end, WORDS("µ", "μ"));
	while (g_ascii_isalpha(*end))
		end++;

	g_autofree char *number = g_strndup(*at, digits);
	g_autofree char *typed = g_strndup(start, (gsize)(end - start));
	const char *unit = typed;

	for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++)
		if (strcmp(typed, spellings[i][0]) == 0)
			unit = spellings[i][1];

	g_autofree char *text = g_strconcat(number, unit, NULL);

	if (!duration_parse(text, duration_ns))
		return false;
	scan_space(&end);
	*at = end;
	return true;
}

bool phrase_read_delay(const char *text, int64_t *duration_ns)
{
	const bool is_braced = scan_text(&text, "{");

	if (scan_any_keyword(&text, WORDS("wait", "after", "delay")) >= 0)
		scan_any_text(&text, WORDS(":", "for "));
	scan_space(&text);
	if (!scan_duration(&text, duration_ns))
		return false;
	scan_keyword(&text, "later");
	return strcmp(text, is_braced ? "}" : "") == 0;
}

/* A bound that is given twice is refused, since one of the two would be ignored. */
static bool set_bound(int64_t *bound_ns, int64_t value_ns)
{
	const bool is_free = *bound_ns == NO_BOUND;

	*bound_ns = value_ns;
	return is_free;
}

/* "1s..8s" or "4s +- 50ms". */
static bool scan_range(const char **at, struct constraint *constraint)
{
	int64_t first_ns = 0;
	int64_t second_ns = 0;

	if (!scan_duration(at, &first_ns))
		return false;

	const int form = scan_any_text(at, WORDS("..", "+-", "+/-", "±"));

	scan_space(at);
	if (form < 0 || !scan_duration(at, &second_ns))
		return false;
	return set_bound(&constraint->after_ns,
			 form == 0 ? first_ns : MAX(first_ns - second_ns, 0)) &&
	       set_bound(&constraint->within_ns, form == 0 ? second_ns : first_ns + second_ns);
}

static bool scan_constraint(const char **at, struct constraint *constraint)
{
	int64_t *const bounds[] = { &constraint->within_ns, &constraint->after_ns,
				    &constraint->for_ns };
	int64_t duration_ns = 0;

	if (scan_keyword(at, "internal")) {
		constraint->is_internal = true;
		return true;
	}

	const int word = scan_any_text(at, WORDS("within", "after", "for", "<=", ">="));

	if (word < 0)
		return scan_range(at, constraint);
	scan_space(at);
	return scan_duration(at, &duration_ns) && set_bound(bounds[word % 3], duration_ns);
}

static bool scan_braces(const char **at, struct constraint *constraint)
{
	if (!scan_text(at, "{"))
		return false;
	do {
		scan_text(at, ",");
		scan_space(at);
		scan_keyword(at, "and");
		if (!scan_constraint(at, constraint))
			return false;
	} while (!scan_text(at, "}"));
	scan_space(at);
	return true;
}

char *phrase_take_constraints(const char *text, struct constraint *constraint, char **error)
{
	const char *start = find_unquoted(text, "{");

	for (const char *at = start; *at != '\0';) {
		if (!scan_braces(&at, constraint)) {
			*error = g_strdup_printf(
				"\"%.100s\" is no constraint; end the message with {within 1s}, "
				"{after 1s}, {1s..2s}, {2s +- 50ms} or {for 1s}, each bound once",
				start);
			return NULL;
		}
	}
	if (constraint->within_ns != NO_BOUND && constraint->after_ns > constraint->within_ns) {
		*error = g_strdup("the window is empty: it ends before it begins");
		return NULL;
	}
	return trimmed(text, start);
}
