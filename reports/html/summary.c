/* The top of the page: how the run went, and on what. */
#include "reports/html/page.h"
#include "reports/standing.h"

#define LISTED_MAX 12

static const char *const trend_labels[TREND_COUNT] = {
	[TREND_NEW_FAILURE] = "new failure",  [TREND_STILL_FAILING] = "still failing",
	[TREND_NO_VERDICT] = "no verdict",    [TREND_FLAKY] = "flaky of late",
	[TREND_DRIFTING] = "drifting timing", [TREND_MENDED] = "mended",
};

const char *page_trend_label(enum trend trend)
{
	return trend_labels[trend];
}

static void add_count(GString *text, uint32_t count, const char *one, const char *many)
{
	if (count > 0)
		g_string_append_printf(text, "%s%u %s", text->len > 0 ? ", " : "", count,
				       count == 1 ? one : many);
}

/* Returns the group whose look it has. */
static enum group compose_headline(const struct page *page, GString *text)
{
	const uint32_t *counts = page->counts;
	const struct fmea_row *cases = &page->campaign;
	const uint32_t rig_errors = counts[GROUP_RIG_ERROR] + cases->counts[OUTCOME_ERROR];

	add_count(text, cases->failing_count, "hazardous case", "hazardous cases");
	add_count(text, counts[GROUP_FAILED], "scenario failed", "scenarios failed");
	add_count(text, rig_errors, "rig error", "rig errors");
	add_count(text, counts[GROUP_INPUT_ERROR], "input error", "input errors");

	const bool has_trouble = text->len > 0;

	if (!page->run->is_complete)
		g_string_prepend(text, has_trouble ? "Incomplete run: " : "Incomplete run");
	if (cases->failing_count + counts[GROUP_FAILED] > 0)
		return GROUP_FAILED;
	if (text->len > 0)
		return GROUP_RIG_ERROR;
	if (page->run->fmea != NULL ? cases->case_count == 0
				    : counts[GROUP_SKIPPED] == page->run->scenarios->len) {
		g_string_assign(text, "Nothing was checked");
		return GROUP_RIG_ERROR;
	}
	if (page->run->fmea != NULL)
		g_string_printf(text, "No %shazard in %u case%s",
				cases->counts[OUTCOME_HAZARDOUS] > 0 ? "unaccepted " : "",
				cases->case_count, plural(cases->case_count));
	else
		add_count(text, counts[GROUP_PASSED] + counts[GROUP_NOTABLE], "scenario passed",
			  "scenarios passed");
	add_count(text, cases->counts[OUTCOME_HAZARDOUS], "accepted", "accepted");
	add_count(text, cases->counts[OUTCOME_NOT_PROVOKED], "not provoked", "not provoked");
	add_count(text, counts[GROUP_FLAKY], "flaky", "flaky");
	add_count(text, counts[GROUP_EXCUSED], "failed in quarantine", "failed in quarantine");
	add_count(text, counts[GROUP_SKIPPED], "skipped", "skipped");
	return counts[GROUP_FLAKY] + counts[GROUP_EXCUSED] > 0 ? GROUP_FLAKY : GROUP_PASSED;
}

static void write_notices(const struct page *page)
{
	const struct run_result *run = page->run;
	g_autoptr(GPtrArray) of_scenarios = run_result_scenario_warnings(run);

	if (!run->is_complete)
		page_put(page,
			 "<p class=\"notice\" id=\"incomplete\"><b>This is not the whole run."
			 "</b> It is still going on, was stopped, or lacks a part. What is not "
			 "listed here has not been tested.</p>\n");
	for (guint i = 0; i < run->gaps->len; i++)
		page_put(page, "<p class=\"notice\"><b>Missing:</b> %s</p>\n",
			 (const char *)run->gaps->pdata[i]);
	for (guint i = 0; i < run->warnings->len; i++)
		page_put(page, "<p class=\"notice\"><b>Warning:</b> %s</p>\n",
			 (const char *)run->warnings->pdata[i]);
	for (guint i = 0; i < of_scenarios->len; i++)
		page_put(page, "<p class=\"notice\">%s</p>\n",
			 (const char *)of_scenarios->pdata[i]);
}

static void write_counts(const struct page *page)
{
	page_put(page, "<p class=\"counts\">");
	for (size_t group = 0; group < GROUP_COUNT; group++) {
		const struct group_look *look = &group_looks[group];

		if (page->counts[group] > 0)
			page_put(page, "<a class=\"%s\" href=\"#%s\">%s %s <b>%u</b></a> ",
				 look->tone, look->id, look->sign, look->heading,
				 page->counts[group]);
	}
	for (size_t trend = 0; trend < TREND_COUNT; trend++) {
		uint32_t count = 0;

		for (guint number = 1; number <= page->run->scenarios->len; number++)
			count += page_scenario(page, number)->trends[trend] != NULL;
		if (count > 0)
			page_put(page, "<a class=\"trend\" href=\"#filter=%s\">%s <b>%u</b></a> ",
				 trend_words[trend], trend_labels[trend], count);
	}
	page_put(page, "</p>\n");
}

static void write_list(const struct page *page, const char *term, const GPtrArray *words,
		       const char *if_none)
{
	page_put(page, "<dt>%s</dt><dd>%s", term, words->len == 0 ? if_none : "");
	for (guint i = 0; i < MIN(words->len, LISTED_MAX); i++)
		page_put(page, "%s%s", i > 0 ? "; " : "", (const char *)words->pdata[i]);
	if (words->len > LISTED_MAX)
		page_put(page, "; and %u more", words->len - LISTED_MAX);
	page_put(page, "</dd>\n");
}

static const char *clock_meaning(const char *clock)
{
	if (clock == NULL)
		return "";
	if (g_str_equal(clock, "virtual"))
		return "virtual: simulated time, and no hardware was tested";
	return g_str_equal(clock, "real") ? "hardware, in real time"
					  : "partly virtual: not all of this ran on hardware";
}

static void write_facts(const struct page *page)
{
	const struct run_result *run = page->run;
	g_autoptr(GPtrArray) firmwares = g_ptr_array_new_with_free_func(g_free);
	g_autoptr(GPtrArray) sites = g_ptr_array_new_with_free_func(g_free);
	g_autoptr(GPtrArray) seeds = g_ptr_array_new_with_free_func(g_free);
	const struct run_part *only = run->parts->len == 1 ? run_result_part(run, 0) : NULL;

	for (guint number = 1; number <= run->scenarios->len; number++)
		if (page_scenario(page, number)->firmware != NULL)
			result_add_word(firmwares, page_scenario(page, number)->firmware);
	for (guint i = 0; i < run->sites->len; i++) {
		const struct site_result *site = run->sites->pdata[i];

		g_ptr_array_add(sites, g_strjoin(" ", site->name, site->checksum, NULL));
	}
	for (guint i = 0; i < run->parts->len; i++) {
		g_autofree char *seed = g_strdup_printf("%u", run_result_part(run, i)->seed);

		result_add_word(seeds, seed);
	}
	page_put(page, "<dl id=\"facts\"><dt>Rig</dt><dd>%s <b>%s</b></dd>\n", run->rig,
		 clock_meaning(run->clock));
	write_list(page, "Firmware", firmwares, "none reported");
	write_list(page, "Site checksum", sites, "none");
	write_list(page, "Seed", seeds, "none");
	if (only == NULL)
		page_put(page, "<dt>Merged</dt><dd>from %u parts</dd>", run->parts->len);
	else if (only->shard_count > 1)
		page_put(page, "<dt>Shard</dt><dd><b>only part %u of %u</b></dd>", only->shard,
			 only->shard_count);
	page_put(page, "</dl>\n");
}

void page_write_summary(const struct page *page)
{
	g_autoptr(GString) headline = g_string_new(NULL);
	const struct group_look *look = &group_looks[compose_headline(page, headline)];

	page_put(page,
		 "<header id=\"top\" class=\"%s\"><div><p class=\"quiet\">Railbench</p>"
		 "<h1>%s %s</h1>\n",
		 look->tone, look->sign, headline->str);
	write_notices(page);
	write_counts(page);
	if (run_result_has_part(page->run, PART_RUN))
		page_write_rule_counts(page);
	page_put(page, "</div>");
	write_facts(page);
	page_put(page, "</header>\n");
}
