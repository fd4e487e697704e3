#include "reports/manual.h"

#include <string.h>

#include "reports/embed.h"

/* An item of a list, as in "- **RT-1** A route ...", with its indented lines. */
#define RULE_PATTERN "^- \\*\\*([A-Z]{2}-[0-9]+)\\*\\* (.*(?:\\n  .*)*)"
#define CLAUSE_LETTERS "abcdefghijklmnopqrstuvwxyz0123456789_"

extern const char manual_pages[];

/* clang-format off */
EMBED(manual_pages,
      EMBED_FILE("docs/rules.md")
      EMBED_FILE("docs/line.md")
      EMBED_FILE("docs/crossing.md"));
/* clang-format on */

GArray *manual_rules(void)
{
	g_autoptr(GRegex) pattern =
		g_regex_new(RULE_PATTERN, G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
	g_autoptr(GRegex) markdown =
		g_regex_new("\\[|\\]\\([^)]*\\)|`|\\*|\\n ", G_REGEX_RAW, 0, NULL);
	g_autoptr(GMatchInfo) match = NULL;
	GArray *rules = g_array_new(FALSE, FALSE, sizeof(struct manual_rule));

	for (g_regex_match(pattern, manual_pages, 0, &match); g_match_info_matches(match);
	     g_match_info_next(match, NULL)) {
		g_autofree char *id = g_match_info_fetch(match, 1);
		g_autofree char *marked = g_match_info_fetch(match, 2);
		g_autofree char *text =
			g_regex_replace_literal(markdown, marked, -1, 0, "", 0, NULL);

		g_array_append_vals(
			rules, &(struct manual_rule){ g_intern_string(id), g_intern_string(text) },
			1);
	}
	return rules;
}

const char *manual_rule_of_clause(const char *id)
{
	const char *dot = strchr(id, '.');

	if (dot == NULL || !g_ascii_islower(dot[1]) ||
	    dot[1 + strspn(dot + 1, CLAUSE_LETTERS)] != '\0')
		return NULL;

	g_autofree char *rule = g_strndup(id, (size_t)(dot - id));
	g_autofree char *item = g_strconcat("\n- **", rule, "** ", NULL);

	return g_ascii_isdigit(rule[MAX(dot - id, 1) - 1]) && strstr(manual_pages, item) != NULL
		       ? g_intern_string(rule)
		       : NULL;
}
