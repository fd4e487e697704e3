#include "bench/diagram/markup.h"

#include <string.h>

#include "bench/diagram/scan.h"

#define TAG_SIZE_MAX 60

static bool scan_number(const char **at, guint base, const char *close, GString *plain)
{
	char *end = NULL;
	const guint64 letter = g_ascii_isxdigit(**at) ? g_ascii_strtoull(*at, &end, base) : 0;
	const char *next = end;

	if (letter == 0 || letter > G_MAXINT32 || !g_unichar_validate((gunichar)letter) ||
	    !scan_text(&next, close))
		return false;
	g_string_append_unichar(plain, (gunichar)letter);
	*at = next;
	return true;
}

static bool scan_escape(const char **at, GString *plain)
{
	static const char *const names[] = { "#quot;", "#amp;", "#lt;", "#gt;", "#nbsp;", NULL };
	const char *next = *at;
	const int named = scan_any_text(at, names);

	if (named >= 0) {
		g_string_append_c(plain, "\"&<> "[named]);
		return true;
	}

	const int form = scan_any_text(&next, WORDS("<U+", "&#", "#"));

	if (form < 0 || !scan_number(&next, form == 0 ? 16 : 10, form == 0 ? ">" : ";", plain))
		return false;
	*at = next;
	return true;
}

static bool scan_tag(const char **at)
{
	const char *next = *at;

	if (scan_any_text(&next, WORDS("</", "<")) < 0 ||
	    scan_any_keyword(&next, WORDS("b", "i", "u", "em", "strong", "code", "color", "back",
					  "size", "font")) < 0)
		return false;
	for (int i = 0; i < TAG_SIZE_MAX && next[i] != '\0'; i++) {
		if (next[i] == '>') {
			*at = next + i + 1;
			return true;
		}
	}
	return false;
}

/* Doubled marks are styling only in pairs. `open` has a bit for each that awaits its partner. */
static bool scan_emphasis(const char **at, unsigned int *open)
{
	static const char *const marks[] = { "**", "//", "__", "\"\"", NULL };
	const char *next = *at;
	const int mark = scan_any_text(&next, marks);

	if (mark < 0 || ((*open & 1U << mark) == 0 && strstr(next, marks[mark]) == NULL))
		return false;
	*open ^= 1U << mark;
	*at = next;
	return true;
}

char *markup_remove(const char *text)
{
	g_autoptr(GString) plain = g_string_new(NULL);
	unsigned int open = 0;

	while (*text != '\0') {
		const bool may_be_markup = strchr("\\<#&*/_\"", *text) != NULL;

		if (may_be_markup &&
		    scan_any_text(&text, WORDS("\\n", "<br>", "<br/>", "<br />")) >= 0)
			g_string_append_c(plain, '\n');
		else if (!may_be_markup || (!scan_escape(&text, plain) && !scan_tag(&text) &&
					    !scan_emphasis(&text, &open)))
			g_string_append_c(plain, *text++);
	}

	g_autofree char *bare = trimmed(plain->str, NULL);

	return g_str_is_ascii(bare) ? g_steal_pointer(&bare)
				    : g_utf8_normalize(bare, -1, G_NORMALIZE_NFC);
}

char *markup_escape(const char *text)
{
	GString *escaped = g_string_new(NULL);
	gunichar before = 0;

	for (; *text != '\0'; text = g_utf8_next_char(text)) {
		const gunichar letter = g_utf8_get_char(text);
		const bool is_ascii = letter < 0x80;

		if (!g_unichar_isprint(letter) || (!is_ascii && g_unichar_isspace(letter)) ||
		    (is_ascii && strchr("\\<#&%$~[", (int)letter) != NULL) ||
		    (is_ascii && letter == before && strchr("*/_\"-", (int)letter) != NULL) ||
		    (letter == '\'' && before == '/') || (letter == '/' && before == '\''))
			g_string_append_printf(escaped, "<U+%04X>", letter);
		else
			g_string_append_unichar(escaped, letter);
		before = letter;
	}
	return g_string_free(escaped, FALSE);
}
