/* A campaign's table: a row for each fault, under the worst outcome of its cases. */
#include "reports/html/page.h"

#define ROWS_MAX 2000 /* of each tier */

enum tier {
	TIER_HAZARDOUS,
	TIER_ERROR,
	TIER_ACCEPTED,
	TIER_NOT_PROVOKED,
	TIER_UNDETECTED,
	TIER_DETECTED,
	TIER_NO_EFFECT,
	TIER_COUNT,
};

static const struct group_look looks[TIER_COUNT] = {
	{ "fmea-hazardous", "bad", "✗", NULL, "Hazardous",
	  "The fault led to a hazard that the site does not accept, or that the baseline lacks." },
	{ "fmea-errors", "odd", "!", NULL, "Not known", "The rig failed in some of these cases." },
	{ "fmea-accepted", "doubt", "~", NULL, "Accepted risks",
	  "The fault led to a hazard, and the site gives a reason to accept it." },
	{ "fmea-not-provoked", "doubt", "?", NULL, "Not provoked",
	  "The fault is on the wrong side, and no scenario made it matter. That does not show it "
	  "to be safe." },
	{ "fmea-undetected", "none", "○", NULL, "Safe, but undetected",
	  "The fault had an effect, and the target did not always report it." },
	{ "fmea-detected", "good", "✓", NULL, "Detected",
	  "The target reported the fault whenever it had an effect." },
	{ "fmea-no-effect", "none", "–", NULL, "No effect", "No scenario went differently." },
};

static enum tier tier_of(const struct fmea_row *row)
{
	static const enum tier by_outcome[OUTCOME_COUNT] = {
		[OUTCOME_NO_EFFECT] = TIER_NO_EFFECT,   [OUTCOME_DETECTED] = TIER_DETECTED,
		[OUTCOME_UNDETECTED] = TIER_UNDETECTED, [OUTCOME_ERROR] = TIER_ERROR,
		[OUTCOME_HAZARDOUS] = TIER_ACCEPTED,    [OUTCOME_NOT_PROVOKED] = TIER_NOT_PROVOKED,
	};

	if (row->failing_count > 0)
		return TIER_HAZARDOUS;
	return row->counts[OUTCOME_ERROR] > 0 ? TIER_ERROR : by_outcome[row->outcome];
}

static void write_reproducer(const struct page *page, const char *file)
{
	for (guint number = 1; number <= page->run->scenarios->len; number++) {
		if (g_str_equal(page_scenario(page, number)->file, file)) {
			page_put(page, " <a href=\"#s%u\">Shrunk to scenario #%u</a>", number,
				 number);
			return;
		}
	}
	page_put(page, " Shrunk to %s", file);
}

static void write_first_new(const struct page *page, const struct fmea_row *row)
{
	const struct fmea_case *it = row->cases;

	while (it->novelty == NULL)
		it++;
	page_put(page, " <span class=\"remark\"><b>%u new</b> In “%s”, %s, %s</span>",
		 row->new_count, it->scenario, it->phase, it->novelty);
}

static void write_worst(const struct page *page, const struct fmea_row *row)
{
	const struct fmea_case *worst = row->worst;
	const struct fmea_verdict *verdict = &worst->verdict;
	g_autofree char *hazards = fmea_row_hazards(row);

	if (verdict->hazard != NULL)
		page_put(page, "<b>%s</b>: ", verdict->hazard);
	if (fmea_verdict_effect(verdict) != NULL)
		page_put(page, "%s", fmea_verdict_effect(verdict));
	if (verdict->outcome > OUTCOME_NOT_PROVOKED || verdict->outcome == OUTCOME_UNDETECTED ||
	    worst->had_effect)
		page_put(page, " <span class=\"quiet\">In “%s”, %s</span>", worst->scenario,
			 worst->phase);
	if (*hazards != '\0' && g_strcmp0(hazards, verdict->hazard) != 0)
		page_put(page, " <span class=\"remark\"><b>all its hazards</b> %s</span>", hazards);
	if (worst->accepted != NULL)
		page_put(page, " <span class=\"remark\"><b>accepted</b> %s</span>",
			 worst->accepted);
	if (row->new_count > 0)
		write_first_new(page, row);
	if (row->reproducer != NULL)
		write_reproducer(page, row->reproducer);
}

static void write_row(const struct page *page, const struct fmea_row *row)
{
	const struct fmea_fault *fault = &row->worst->fault;
	const bool has_many_sites = page->run->sites->len > 1;

	page_put(page, "<tr class=\"item\"><th scope=\"row\">%s%s%s</th> <td>%s%s%s</td> ",
		 has_many_sites ? fault->site : "", has_many_sites ? ": " : "", fault->target,
		 fault->variant, fault->second != NULL ? ", and " : "",
		 fault->second != NULL ? fault->second : "");
	for (size_t outcome = OUTCOME_COUNT; outcome-- > 0;)
		if (row->counts[outcome] > 0)
			fprintf(page->stream, "<td>%u</td> ", row->counts[outcome]);
		else
			fputs("<td></td> ", page->stream);
	fputs("<td>", page->stream);
	if (row->latency_max_ns != RESULT_NO_TIME)
		fprintf(page->stream, "%.3f s", result_seconds(row->latency_max_ns));
	fputs("</td> <td>", page->stream);
	write_worst(page, row);
	fputs("</td></tr>\n", page->stream);
}

static void write_tier(const struct page *page, const GArray *rows, enum tier tier, uint32_t count)
{
	uint32_t written = 0;

	page_open_group(page, &looks[tier], count,
			tier < TIER_ACCEPTED ||
				(tier == TIER_ACCEPTED && page->campaign.failing_count == 0));
	page_put(page, "<table class=\"fmea\"><thead><tr><th>Target</th><th>Fault</th>"
		       "<th>Hazard</th><th>Error</th><th>Not provoked</th><th>Not "
		       "detected</th><th>Detected</th>"
		       "<th>No effect</th><th>Slowest report</th><th>Worst case</th></tr></thead>"
		       "<tbody>\n");
	for (guint i = 0; i < rows->len && written < ROWS_MAX; i++) {
		if (tier_of(&g_array_index(rows, struct fmea_row, i)) == tier) {
			write_row(page, &g_array_index(rows, struct fmea_row, i));
			written++;
		}
	}
	page_put(page, "</tbody></table>");
	if (written < count)
		page_put(page, "<p class=\"notice\">%u more are only in fmea.csv.</p>",
			 count - written);
	page_put(page, "</details>\n");
}

void page_write_fmea(const struct page *page)
{
	const struct fmea *fmea = page->run->fmea;
	g_autoptr(GArray) rows = fmea_rows(fmea, FMEA_BY_VARIANT);
	g_autoptr(GPtrArray) caveats = fmea_caveats(fmea);
	uint32_t counts[TIER_COUNT] = { 0 };

	for (guint i = 0; i < rows->len; i++)
		counts[tier_of(&g_array_index(rows, struct fmea_row, i))]++;
	page_put(page,
		 "<section id=\"fmea\"><h2>Failure modes and effects</h2><p class=\"quiet\">"
		 "%u fault%s, in %u of %u planned cases. Each fault stands under its worst "
		 "outcome, and the columns count its cases. "
		 "All rows are in <a href=\"fmea.csv\">fmea.csv</a>, and all cases in "
		 "<a href=\"fmea.json\">fmea.json</a>.</p>\n<p class=\"counts\">",
		 rows->len, plural(rows->len), fmea->cases->len, fmea->planned_count);
	for (size_t tier = 0; tier < TIER_COUNT; tier++)
		if (counts[tier] > 0)
			page_put(page, "<a class=\"%s\" href=\"#%s\">%s %s <b>%u</b></a> ",
				 looks[tier].tone, looks[tier].id, looks[tier].sign,
				 looks[tier].heading, counts[tier]);
	page_put(page, "</p>\n");
	for (guint i = 0; i < caveats->len; i++)
		page_put(page, "<p class=\"notice\">%s</p>\n", (const char *)caveats->pdata[i]);
	if (fmea->baseline != NULL)
		page_put(page,
			 "<p id=\"baseline\">Hazardous cases that the baseline %s lacks: "
			 "<b>%u</b></p>\n",
			 fmea->baseline, page->campaign.new_count);
	for (unsigned int tier = 0; tier < TIER_COUNT; tier++)
		if (counts[tier] > 0)
			write_tier(page, rows, (enum tier)tier, counts[tier]);
	page_put(page, "</section>\n");
}
