#include "bench/diagram/plantuml_source.h"

#include <string.h>

#include "bench/diagram/scan.h"

static bool begins_with(const GArray *lines, guint index, const char *text)
{
	const char *at = line_at(lines, index)->text;

	return scan_text(&at, text);
}

bool plantuml_find_block(const GArray *lines, guint *start, guint *end)
{
	while (*start < lines->len && !begins_with(lines, *start, "@startuml"))
		(*start)++;
	for (*end = *start + 1; *end < lines->len; (*end)++)
		if (begins_with(lines, *end, "@end") || begins_with(lines, *end, "@startuml"))
			break;
	return *start < lines->len;
}

static bool select_subs(GArray *lines, const char *part)
{
	bool is_inside = false;
	bool is_found = false;
	guint kept = 0;

	for (guint i = 0; i < lines->len; i++) {
		const char *at = line_at(lines, i)->text;

		if (scan_keyword(&at, "!startsub"))
			is_inside = g_strcmp0(at, part) == 0;
		else if (scan_keyword(&at, "!endsub"))
			is_inside = false;
		else if (is_inside)
			g_array_index(lines, struct line, kept++) = *line_at(lines, i);
		is_found |= is_inside;
	}
	g_array_set_size(lines, kept);
	return is_found;
}

bool plantuml_select_part(GArray *lines, const char *part, bool is_sub)
{
	if (is_sub)
		return select_subs(lines, part);

	g_autofree char *id = g_strdup_printf("(id=%s)", part != NULL ? part : "");

	for (guint start = 0, end = 0, count = 0; plantuml_find_block(lines, &start, &end);
	     start = end) {
		g_autofree char *number = g_strdup_printf("%u", count++);

		if (part == NULL || strcmp(part, number) == 0 ||
		    strstr(line_at(lines, start)->text, id) != NULL) {
			g_array_set_size(lines, end);
			g_array_remove_range(lines, 0, start + 1);
			return true;
		}
	}
	return part == NULL;
}

/* `opening` is the place of the block comment that is open, and has line 0 if none is. */
static char *without_comments(const struct line *line, struct place *opening)
{
	const char *text = line->text;

	if (opening->line == 0 && scan_text(&text, "/'"))
		*opening = line->place;
	if (opening->line != 0) {
		const char *close = strstr(text, "'/");

		if (close == NULL)
			return g_strdup("");
		opening->line = 0;
		text = close + 2;
		scan_space(&text);
	}
	if (*text == '\'')
		return g_strdup("");

	g_autoptr(GString) rest = g_string_new(NULL);

	for (const char *open = NULL; (open = strstr(text, "/'")) != NULL; text = open) {
		const char *start = open;

		if (!scan_enclosed(&open, "/'", "'/"))
			break;
		g_string_append_len(rest, text, start - text);
	}
	return trimmed(g_string_append(rest, text)->str, NULL);
}

GArray *plantuml_clean(struct document *document, const GArray *lines, guint start, guint end)
{
	GArray *clean = g_array_new(FALSE, FALSE, sizeof(struct line));
	g_autoptr(GString) joined = g_string_new(NULL);
	struct place opening = { NULL, 0 };
	struct place place = { NULL, 0 };

	for (guint i = start; i < end; i++) {
		g_autofree char *text = without_comments(line_at(lines, i), &opening);

		if (joined->len == 0)
			place = line_at(lines, i)->place;
		g_string_append(joined, text);
		if (g_str_has_suffix(text, "\\") && !g_str_has_suffix(text, "\\\\") &&
		    i + 1 < end) {
			joined->str[joined->len - 1] = ' ';
			continue;
		}
		if (joined->len > 0)
			g_array_append_vals(
				clean,
				&(struct line){ place, document_keep(document, joined->str) }, 1);
		g_string_truncate(joined, 0);
	}
	if (opening.line != 0)
		problems_error(document->problems, opening, "this comment has no closing \"'/\"");
	return clean;
}
