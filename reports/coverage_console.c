/* The end of the console: what a run did not test, under each reason. */
#include <string.h>

#include "reports/coverage.h"

#define REASONS_MAX 10
#define REASON_WIDTH 200
#define LIST_WIDTH 90
/* With more clauses than this under one reason, only their rules are named. */
#define CLAUSES_NAMED_MAX 2

/* Distinct names in order. Only those that could fit a line are kept. */
struct names {
	GString *shown;
	GHashTable *all;
	uint32_t shown_count;
};

struct reason {
	const char *text; /* interned */
	bool is_general;  /* it is about the run as a whole, or a whole site */
	struct names places, scenarios, rules, clauses, elements;
};

struct reasons {
	GPtrArray *list;
	GHashTable *by_text;
};

static uint32_t names_count(const struct names *names)
{
	return names->all != NULL ? g_hash_table_size(names->all) : 0;
}

/* Appends the first line of the text, up to so many characters. */
static void append_cut(GString *line, const char *text, glong width)
{
	const size_t length = strcspn(text, "\n");
	const bool is_long = g_utf8_strlen(text, (gssize)length) > width;

	g_string_append_len(line, text,
			    is_long ? g_utf8_offset_to_pointer(text, width) - text
				    : (gssize)length);
	g_string_append(line, is_long || text[length] != '\0' ? "..." : "");
}

static void names_add(struct names *names, const char *name, const char *separator)
{
	if (names->all == NULL)
		*names = (struct names){ g_string_new(NULL), g_hash_table_new(NULL, NULL), 0 };

	const bool are_all_shown = names->shown_count == names_count(names);

	if (!g_hash_table_add(names->all, (void *)g_intern_string(name)) || !are_all_shown ||
	    (names->shown_count > 0 && names->shown->len + strlen(name) > LIST_WIDTH))
		return;
	g_string_append(names->shown, names->shown_count++ > 0 ? separator : "");
	append_cut(names->shown, name, LIST_WIDTH);
}

static void names_show(const struct names *names, FILE *stream)
{
	fputs(names->shown->str, stream);
	if (names_count(names) > names->shown_count)
		fprintf(stream, " and %u more", names_count(names) - names->shown_count);
}

static void free_reason(void *data)
{
	struct reason *reason = data;
	struct names *const lists[] = { &reason->places, &reason->scenarios, &reason->rules,
					&reason->clauses, &reason->elements };

	for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
		if (lists[i]->all == NULL)
			continue;
		g_string_free(lists[i]->shown, TRUE);
		g_hash_table_unref(lists[i]->all);
	}
	g_free(reason);
}

static struct reason *reason_for(struct reasons *reasons, const char *text)
{
	struct reason *reason = g_hash_table_lookup(reasons->by_text, text);

	if (reason == NULL) {
		reason = g_new0(struct reason, 1);
		reason->text = g_intern_string(text);
		g_ptr_array_add(reasons->list, reason);
		g_hash_table_insert(reasons->by_text, (void *)reason->text, reason);
	}
	return reason;
}

static void add_general(struct reasons *reasons, const char *text, const char *place)
{
	struct reason *reason = reason_for(reasons, text);

	reason->is_general = true;
	if (place != NULL)
		names_add(&reason->places, place, ", ");
}

static void add_generals(struct reasons *reasons, const struct run_result *run,
			 const struct coverage *coverage)
{
	/* From the sites, since that can be said even where their clauses are not known. */
	for (guint i = 0; i < run->sites->len; i++) {
		const struct site_result *site = run->sites->pdata[i];
		enum suite_share widest = site->scopes->len > 0 ? SUITE_NONE : SUITE_ALL;

		for (guint j = 0; j < site->scopes->len; j++)
			widest = MAX(widest,
				     g_array_index(site->scopes, struct suite_scope, j).share);
		if (widest != SUITE_ALL)
			add_general(reasons, evidence_suite_reason(widest), site->name);
	}
	for (guint i = 0; i < run->idle_sites->len; i++)
		if (run_result_site(run, run->idle_sites->pdata[i]) == NULL)
			add_general(reasons, evidence_suite_reason(SUITE_NONE),
				    run->idle_sites->pdata[i]);
	for (guint i = 0; i < coverage->doubts->len; i++)
		add_general(reasons, coverage->doubts->pdata[i], NULL);
}

static void add_rule(struct reasons *reasons, const struct coverage *coverage,
		     const struct rule_coverage *rule)
{
	for (guint i = 0; i < rule->doubts->len && rule->text != NULL; i++)
		names_add(&reason_for(reasons, rule->doubts->pdata[i])->rules, rule->id, ", ");
	for (guint i = 0; i < rule->clauses->len; i++) {
		const struct clause_coverage *clause = rule_clause(rule, i);

		for (guint j = 0; j < clause->omissions->len; j++) {
			const struct omission *omission = clause_omission(clause, j);
			struct reason *reason = reason_for(reasons, omission->reason);
			g_autofree char *place = coverage_place(coverage, omission->where);

			if (coverage->evidence->len > 1 && !reason->is_general)
				names_add(&reason->places, place, ", ");
			names_add(&reason->rules, rule->id, ", ");
			names_add(&reason->clauses, clause->clause->id, ", ");
			for (guint k = 0; k < omission->elements->len; k++)
				names_add(&reason->elements, omission->elements->pdata[k], ", ");
		}
	}
}

/* The widest first, and skips before what no run of this suite would try. */
static int compare_reasons(const void *first, const void *second)
{
	const struct reason *one = *(struct reason *const *)first,
			    *other = *(struct reason *const *)second;

	if (one->is_general || other->is_general)
		return other->is_general - one->is_general;
	if (names_count(&one->scenarios) != names_count(&other->scenarios))
		return (int)names_count(&other->scenarios) - (int)names_count(&one->scenarios);
	return (int)names_count(&other->clauses) - (int)names_count(&one->clauses);
}

static void show_clauses(const struct reason *reason, FILE *stream)
{
	const uint32_t count = names_count(&reason->clauses);
	const bool are_few = count > 0 && count <= CLAUSES_NAMED_MAX;

	fputs("        ", stream);
	if (count > CLAUSES_NAMED_MAX)
		fprintf(stream, "%u clauses of ", count);
	names_show(are_few ? &reason->clauses : &reason->rules, stream);
	if (are_few) {
		fputs(" on ", stream);
		names_show(&reason->elements, stream);
	}
	fputc('\n', stream);
}

static void show_reason(const struct reason *reason, FILE *stream)
{
	const uint32_t skipped_count = names_count(&reason->scenarios);
	g_autoptr(GString) line = g_string_new("  ");

	append_cut(line, reason->text, REASON_WIDTH);
	fputs(line->str, stream);
	if (names_count(&reason->places) > 0) {
		fputs(" (", stream);
		names_show(&reason->places, stream);
		fputc(')', stream);
	}
	fputc('\n', stream);
	if (skipped_count > 0) {
		fprintf(stream, "        scenario%s: ", skipped_count > 1 ? "s" : "");
		names_show(&reason->scenarios, stream);
		fputc('\n', stream);
	}
	if (names_count(&reason->rules) > 0)
		show_clauses(reason, stream);
}

static void show_counts(const struct coverage *coverage, FILE *stream)
{
	fprintf(stream, "Rules: %u met", coverage->counts[RULE_MET]);
	for (size_t i = 0; i < RULE_STANDING_COUNT; i++)
		if (i != RULE_MET && coverage->counts[i] > 0)
			fprintf(stream, ", %u %s", coverage->counts[i], rule_standing_titles[i]);
	fputc('\n', stream);
}

void coverage_show_untested(const struct run_result *run, FILE *stream)
{
	struct coverage *coverage = coverage_new(run);
	g_autoptr(GPtrArray) list = g_ptr_array_new_with_free_func(free_reason);
	g_autoptr(GHashTable) by_text = g_hash_table_new(g_str_hash, g_str_equal);
	struct reasons reasons = { list, by_text };

	add_generals(&reasons, run, coverage);
	for (guint i = 0; i < run->scenarios->len; i++) {
		const struct scenario_result *result = run->scenarios->pdata[i];

		if (result->verdict == VERDICT_SKIPPED)
			names_add(&reason_for(&reasons, evidence_flaw_of(result))->scenarios,
				  result->name, "; ");
	}
	for (guint i = 0; i < coverage->rules->len; i++)
		add_rule(&reasons, coverage, coverage->rules->pdata[i]);
	g_ptr_array_sort(list, compare_reasons);

	show_counts(coverage, stream);
	fputs(list->len > 0 ? "Not tested:\n" : "Not tested: no clause of a rule was left out.\n",
	      stream);
	for (guint i = 0; i < MIN(list->len, REASONS_MAX); i++)
		show_reason(list->pdata[i], stream);
	if (list->len > REASONS_MAX)
		fprintf(stream, "  and more, for %u other reason%s\n", list->len - REASONS_MAX,
			list->len > REASONS_MAX + 1 ? "s" : "");
	coverage_free(coverage);
}
