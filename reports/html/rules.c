/* The matrix of rules against scenarios. The rules are read from the manual itself. */
#include <string.h>

#include "reports/html/page.h"
#include "reports/manual.h"

#define MARKS_UNFOLDED_MAX 24

struct rule {
	char *id;
	const char *text;             /* NULL for a user's own */
	GArray *numbers[GROUP_COUNT]; /* of its scenarios; NULL for none */
};

struct matrix {
	GPtrArray *rules;
	GHashTable *by_id;
};

enum standing {
	STANDING_BROKEN,
	STANDING_OPEN,
	STANDING_UNCOVERED,
	STANDING_MET,
	STANDING_COUNT,
};

static const struct {
	enum group look;
	const char *sign;
	const char *word;
} standings[STANDING_COUNT] = {
	[STANDING_BROKEN] = { GROUP_FAILED, "✗", "failing" },
	[STANDING_OPEN] = { GROUP_FLAKY, "?", "not shown" },
	[STANDING_UNCOVERED] = { GROUP_SKIPPED, "○", "not covered" },
	[STANDING_MET] = { GROUP_PASSED, "✓", "met" },
};

static void free_rule(void *data)
{
	struct rule *rule = data;

	for (size_t group = 0; group < GROUP_COUNT; group++)
		g_clear_pointer(&rule->numbers[group], g_array_unref);
	g_free(rule->id);
	g_free(rule);
}

static struct rule *rule_named(struct matrix *matrix, const char *id)
{
	struct rule *rule = g_hash_table_lookup(matrix->by_id, id);

	if (rule == NULL) {
		rule = g_new0(struct rule, 1);
		rule->id = g_strdup(id);
		g_ptr_array_add(matrix->rules, rule);
		g_hash_table_insert(matrix->by_id, rule->id, rule);
	}
	return rule;
}

static void add_manual(struct matrix *matrix)
{
	g_autoptr(GArray) rules = manual_rules();

	for (guint i = 0; i < rules->len; i++) {
		const struct manual_rule *rule = &g_array_index(rules, struct manual_rule, i);

		rule_named(matrix, rule->id)->text = rule->text;
	}
}

static void add_scenario(struct matrix *matrix, const struct scenario_result *result, guint number)
{
	const enum group group = group_of(result);

	for (guint i = 0; i < result->covers->len; i++) {
		GArray **numbers = &rule_named(matrix, result->covers->pdata[i])->numbers[group];

		if (*numbers == NULL)
			*numbers = g_array_new(FALSE, FALSE, sizeof(guint));
		g_array_append_vals(*numbers, &number, 1);
	}
}

/* Users' own first; then by the letters, and RT-2 before RT-10. */
static int compare_rules(const void *first, const void *second)
{
	const struct rule *one = *(struct rule *const *)first,
			  *other = *(struct rule *const *)second;

	if ((one->text == NULL) != (other->text == NULL))
		return one->text == NULL ? -1 : 1;
	return strverscmp(one->id, other->id);
}

static enum standing standing_of(const struct rule *rule)
{
	GArray *const *has = rule->numbers;

	if (has[GROUP_FAILED] != NULL || has[GROUP_EXCUSED] != NULL)
		return STANDING_BROKEN;
	if (has[GROUP_RIG_ERROR] != NULL || has[GROUP_INPUT_ERROR] != NULL ||
	    has[GROUP_FLAKY] != NULL)
		return STANDING_OPEN;
	if (has[GROUP_PASSED] != NULL || has[GROUP_NOTABLE] != NULL)
		return STANDING_MET;
	return has[GROUP_SKIPPED] != NULL ? STANDING_OPEN : STANDING_UNCOVERED;
}

static void write_marks(const struct page *page, const struct rule *rule)
{
	uint32_t total = 0, written = 0;

	for (size_t group = 0; group < GROUP_COUNT; group++)
		total += rule->numbers[group] != NULL ? rule->numbers[group]->len : 0;
	for (size_t group = 0; group < GROUP_COUNT; group++) {
		for (guint i = 0; rule->numbers[group] != NULL && i < rule->numbers[group]->len;
		     i++) {
			const guint number = g_array_index(rule->numbers[group], guint, i);

			if (written++ == MARKS_UNFOLDED_MAX)
				page_put(page, "<details><summary>%u more</summary>",
					 total - MARKS_UNFOLDED_MAX);
			fprintf(page->stream, "<a class=\"%s\" href=\"#s%u\">%s%u</a> ",
				group_looks[group].tone, number, group_looks[group].sign, number);
		}
	}
	if (total > MARKS_UNFOLDED_MAX)
		page_put(page, "</details>");
}

static void write_rule(const struct page *page, const struct rule *rule)
{
	const enum standing standing = standing_of(rule);

	page_put(page,
		 "<tr><th scope=\"row\">%s</th><td class=\"%s\"><b class=\"verdict\">%s %s</b></td>"
		 "<td class=\"quiet\">%s</td><td class=\"marks\">",
		 rule->id, group_looks[standings[standing].look].tone, standings[standing].sign,
		 standings[standing].word,
		 rule->text != NULL ? rule->text : "Named by scenarios; not a rule of the manual.");
	write_marks(page, rule);
	page_put(page, "</td></tr>\n");
}

static void write_totals(const struct page *page, const GPtrArray *rules)
{
	uint32_t counts[STANDING_COUNT] = { 0 };

	for (guint i = 0; i < rules->len; i++)
		counts[standing_of(rules->pdata[i])]++;
	page_put(page, "<p class=\"counts\">");
	for (size_t i = 0; i < STANDING_COUNT; i++)
		if (counts[i] > 0)
			page_put(page, "<span class=\"%s\">%s %s <b>%u</b></span> ",
				 group_looks[standings[i].look].tone, standings[i].sign,
				 standings[i].word, counts[i]);
	page_put(page,
		 "</p><p class=\"quiet\">A rule is met if a scenario of this report that covers it "
		 "passed, and none failed, was flaky or ended in an error.%s</p>\n",
		 page->run->is_complete ? "" : " The run is incomplete, so more may yet fail.");
}

void page_write_rules(const struct page *page)
{
	g_autoptr(GPtrArray) rules = g_ptr_array_new_with_free_func(free_rule);
	g_autoptr(GHashTable) by_id = g_hash_table_new(g_str_hash, g_str_equal);
	struct matrix matrix = { rules, by_id };

	add_manual(&matrix);
	for (guint number = 1; number <= page->run->scenarios->len; number++)
		add_scenario(&matrix, page_scenario(page, number), number);
	g_ptr_array_sort(rules, compare_rules);

	page_put(page, "<section id=\"rules\"><h2>Rules against scenarios</h2>\n");
	write_totals(page, rules);
	page_put(page, "<table><thead><tr><th>Rule</th><th>In this run</th><th>What it says</th>"
		       "<th>Scenarios, by number</th></tr></thead><tbody>\n");
	for (guint i = 0; i < rules->len; i++)
		write_rule(page, rules->pdata[i]);
	page_put(page, "</tbody></table></section>\n");
}
