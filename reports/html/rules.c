/* The matrix of rules against scenarios, with the clauses that were not tried. */
#include "reports/html/page.h"

#define MARKS_UNFOLDED_MAX 24
#define ELEMENTS_MAX 200

static const struct {
	enum group group;
	const char *sign;
} looks[RULE_STANDING_COUNT] = {
	[RULE_FAILING] = { GROUP_FAILED, "✗" },      [RULE_NOT_SHOWN] = { GROUP_FLAKY, "?" },
	[RULE_PARTLY_TESTED] = { GROUP_FLAKY, "◐" }, [RULE_NOT_TESTED] = { GROUP_SKIPPED, "○" },
	[RULE_MET] = { GROUP_PASSED, "✓" },          [RULE_NOT_APPLICABLE] = { GROUP_SKIPPED, "–" },
};

static const char *tone_of(enum rule_standing standing)
{
	return group_looks[looks[standing].group].tone;
}

static void write_marks(const struct page *page, const GArray *scenarios)
{
	uint32_t written = 0;

	for (size_t group = 0; group < GROUP_COUNT; group++) {
		for (guint i = 0; i < scenarios->len; i++) {
			const guint number = g_array_index(scenarios, guint, i) + 1;

			if (group_of(page_scenario(page, number)) != group)
				continue;
			if (written++ == MARKS_UNFOLDED_MAX)
				page_put(page, "<details><summary>%u more</summary>",
					 scenarios->len - MARKS_UNFOLDED_MAX);
			fprintf(page->stream, "<a class=\"%s\" href=\"#s%u\">%s%u</a> ",
				group_looks[group].tone, number, group_looks[group].sign, number);
		}
	}
	if (scenarios->len > MARKS_UNFOLDED_MAX)
		page_put(page, "</details>");
}

static void write_omission(const struct page *page, const struct omission *omission)
{
	const GPtrArray *elements = omission->elements;
	g_autofree char *place = coverage_place(page->coverage, omission->where);
	g_autoptr(GString) names = g_string_new(NULL);

	for (guint i = 0; i < MIN(elements->len, ELEMENTS_MAX); i++)
		g_string_append_printf(names, "%s%s", i > 0 ? ", " : "",
				       (const char *)elements->pdata[i]);
	if (elements->len > ELEMENTS_MAX)
		g_string_append_printf(names, " and %u more, which results.json names",
				       elements->len - ELEMENTS_MAX);
	if (page->coverage->evidence->len > 1)
		g_string_append_printf(names, " (%s)", place);
	page_put(page, "<p class=\"omission\">Not tried on %s: <b>%s</b></p>", names->str,
		 omission->reason);
}

static void write_clause(const struct page *page, const struct clause_coverage *clause)
{
	page_put(page, "<li><code>%s</code> %s ", clause->clause->id, clause->clause->text);
	if (clause->element_count == 0)
		page_put(page, "<i>It does not apply here.</i>");
	else
		page_put(page, "<i>Tried on %u of %u.</i>", clause->tried_count,
			 clause->element_count);
	for (guint i = 0; i < clause->omissions->len; i++)
		write_omission(page, clause_omission(clause, i));
	page_put(page, "</li>");
}

/* Those that were left out come first, and are folded only where nothing was tried at all. */
static void write_clauses(const struct page *page, const struct rule_coverage *rule, bool are_tried)
{
	uint32_t count = 0;

	for (guint i = 0; i < rule->clauses->len; i++)
		count += (rule_clause(rule, i)->omissions->len == 0) == are_tried;
	if (count == 0)
		return;
	page_put(page, "<details class=\"clauses\"%s><summary>%u clause%s %s</summary><ul>",
		 !are_tried && rule->standing == RULE_PARTLY_TESTED ? " open" : "", count,
		 plural(count), are_tried ? "with nothing left out" : "not tried in full");
	for (guint i = 0; i < rule->clauses->len; i++)
		if ((rule_clause(rule, i)->omissions->len == 0) == are_tried)
			write_clause(page, rule_clause(rule, i));
	page_put(page, "</ul></details>");
}

static void write_rule(const struct page *page, const struct rule_coverage *rule)
{
	page_put(page,
		 "<tr><th scope=\"row\">%s</th><td class=\"%s%s\"><b class=\"verdict\">%s %s</b>"
		 "</td><td class=\"quiet\">%s",
		 rule->id, tone_of(rule->standing),
		 rule->standing == RULE_NOT_TESTED ? " hatched" : "", looks[rule->standing].sign,
		 rule->standing == RULE_NOT_APPLICABLE ? "does not apply"
						       : rule_standing_titles[rule->standing],
		 rule->text != NULL ? rule->text : "Named by scenarios; not a rule of the manual.");
	for (guint i = 0; i < rule->doubts->len; i++)
		page_put(page, "<p class=\"omission\">In doubt: <b>%s</b></p>",
			 (const char *)rule->doubts->pdata[i]);
	if (rule->standing != RULE_NOT_APPLICABLE) {
		write_clauses(page, rule, false);
		write_clauses(page, rule, true);
	}
	page_put(page, "</td><td class=\"marks\">");
	write_marks(page, rule->scenarios);
	page_put(page, "</td></tr>\n");
}

static void write_rows(const struct page *page, bool do_apply)
{
	for (guint i = 0; i < page->coverage->rules->len; i++) {
		const struct rule_coverage *rule = page->coverage->rules->pdata[i];

		if ((rule->standing != RULE_NOT_APPLICABLE) == do_apply)
			write_rule(page, rule);
	}
}

void page_write_rule_counts(const struct page *page)
{
	page_put(page, "<p class=\"counts\">");
	for (unsigned int i = 0; i < RULE_STANDING_COUNT; i++)
		if (page->coverage->counts[i] > 0)
			page_put(page, "<a class=\"%s\" href=\"#rules\">%s Rules %s <b>%u</b></a> ",
				 tone_of((enum rule_standing)i), looks[i].sign,
				 rule_standing_titles[i], page->coverage->counts[i]);
	page_put(page, "</p>\n");
}

void page_write_rules(const struct page *page)
{
	const struct coverage *coverage = page->coverage;

	page_put(page, "<section id=\"rules\"><h2>Rules against scenarios</h2>\n");
	page_write_rule_counts(page);
	page_put(page,
		 "<p class=\"quiet\">A rule of the manual is met if scenarios that passed have "
		 "tried each of its clauses on every element that it applies to, and none that "
		 "covers it failed, was flaky or ended in an error. To name the rule is not "
		 "enough.</p>\n");
	for (guint i = 0; i < coverage->doubts->len; i++)
		page_put(page,
			 "<p class=\"notice\"><b>No rule of the manual can be met:</b> %s</p>\n",
			 (const char *)coverage->doubts->pdata[i]);
	page_put(page, "<table><thead><tr><th>Rule</th><th>In this run</th><th>What it says</th>"
		       "<th>Scenarios, by number</th></tr></thead><tbody>\n");
	write_rows(page, true);
	write_rows(page, false);
	page_put(page, "</tbody></table></section>\n");
}
