#include "bench/diagram/scan.h"

#include <string.h>

#define NO_BREAK_SPACE "\xc2\xa0"

static size_t space_size(const char *text)
{
	if (g_ascii_isspace(*text))
		return 1;
	return text[0] == NO_BREAK_SPACE[0] && text[1] == NO_BREAK_SPACE[1] ? 2 : 0;
}

bool scan_space(const char **at)
{
	const char *start = *at;

	while (space_size(*at) > 0)
		*at += space_size(*at);
	return *at != start;
}

bool scan_text(const char **at, const char *text)
{
	size_t size = 0;

	for (; text[size] != '\0'; size++)
		if (g_ascii_tolower((*at)[size]) != g_ascii_tolower(text[size]))
			return false;
	*at += size;
	return true;
}

static bool is_in_name(const char *text)
{
	if ((guchar)*text >= 0x80)
		return space_size(text) == 0;
	return g_ascii_isalnum(*text) || *text == '_' || *text == '.' || *text == '@';
}

bool scan_keyword(const char **at, const char *keyword)
{
	const char *next = *at;

	if (!scan_text(&next, keyword) || is_in_name(next))
		return false;
	scan_space(&next);
	*at = next;
	return true;
}

int scan_any_text(const char **at, const char *const *texts)
{
	for (int i = 0; texts[i] != NULL; i++)
		if (scan_text(at, texts[i]))
			return i;
	return -1;
}

int scan_any_keyword(const char **at, const char *const *keywords)
{
	for (int i = 0; keywords[i] != NULL; i++)
		if (scan_keyword(at, keywords[i]))
			return i;
	return -1;
}

bool scan_enclosed(const char **at, const char *open, const char *close)
{
	const char *next = *at;

	if (!scan_text(&next, open) || (next = strstr(next, close)) == NULL)
		return false;
	*at = next + strlen(close);
	scan_space(at);
	return true;
}

char *scan_name(const char **at)
{
	const char *start = *at;

	while (is_in_name(*at))
		(*at)++;
	return *at != start ? g_strndup(start, (gsize)(*at - start)) : NULL;
}

char *scan_quoted(const char **at)
{
	const char *const *quotes = WORDS("\"", "“", "”", "«", "»");
	const char *start = *at;

	if (scan_any_text(&start, quotes) < 0)
		return NULL;
	for (const char *end = start; *end != '\0'; end++) {
		const char *next = end;

		if (scan_any_text(&next, quotes) >= 0) {
			*at = next;
			return g_strndup(start, (gsize)(end - start));
		}
	}
	return NULL;
}

const char *find_unquoted(const char *text, const char *characters)
{
	bool is_quoted = false;

	for (; *text != '\0' && (is_quoted || strchr(characters, *text) == NULL); text++)
		is_quoted ^= *text == '"';
	return text;
}

char *trimmed(const char *start, const char *end)
{
	scan_space(&start);
	if (end == NULL)
		end = start + strlen(start);
	while (end > start) {
		if (end - start >= 2 && space_size(end - 2) == 2)
			end -= 2;
		else if (space_size(end - 1) == 1)
			end--;
		else
			break;
	}
	return g_strndup(start, end > start ? (gsize)(end - start) : 0);
}
