#include "reports/fmea.h"

const char *const outcome_words[OUTCOME_COUNT] = { "no_effect",    "detected", "safe_undetected",
						   "not_provoked", "error",    "hazardous" };

struct fmea *fmea_new(void)
{
	struct fmea *fmea = g_new0(struct fmea, 1);

	fmea->cases = g_array_new(FALSE, FALSE, sizeof(struct fmea_case));
	return fmea;
}

void fmea_free(struct fmea *fmea)
{
	if (fmea != NULL)
		g_array_unref(fmea->cases);
	g_free(fmea);
}

static int compare_cases(const void *first, const void *second)
{
	const struct fmea_case *one = first;
	const struct fmea_case *other = second;

	if (one->fault.number != other->fault.number)
		return one->fault.number < other->fault.number ? -1 : 1;
	return (one->number > other->number) - (one->number < other->number);
}

void fmea_sort(struct fmea *fmea)
{
	g_array_sort(fmea->cases, compare_cases);
}

bool fmea_faults_are_of_a_kind(const struct fmea_fault *one, const struct fmea_fault *other)
{
	return one->site == other->site && one->target == other->target &&
	       one->kind == other->kind && one->second == NULL && other->second == NULL;
}

void fmea_case_rate(struct fmea_case *it)
{
	const enum outcome seen = it->verdict.outcome;

	if (it->fault.side < SIDE_WRONG_READING ||
	    (seen != OUTCOME_NO_EFFECT && seen != OUTCOME_UNDETECTED))
		return;
	it->verdict.outcome = OUTCOME_NOT_PROVOKED;
	it->had_effect = seen == OUTCOME_UNDETECTED;
}

bool fmea_has_unsided(const struct fmea *fmea)
{
	for (guint i = 0; i < fmea->cases->len; i++)
		if (g_array_index(fmea->cases, struct fmea_case, i).fault.side == SIDE_UNKNOWN)
			return true;
	return false;
}

GPtrArray *fmea_caveats(const struct fmea *fmea)
{
	GPtrArray *caveats = g_ptr_array_new();

	if (fmea_has_unsided(fmea))
		g_ptr_array_add(caveats,
				"This table has rows of format 1, in which a wrong-side fault that "
				"was not provoked reads as safe. Run the campaign again.");
	if (fmea->is_quick)
		g_ptr_array_add(caveats, "--quick left cases out, so a fault may be worse than its "
					 "row says, and a hazard may have been missed.");
	return caveats;
}

/* Orders the cases of one fault by how much they say against it. */
static unsigned int weight_of(const struct fmea_case *it)
{
	const enum outcome outcome = it->verdict.outcome;
	const unsigned int step = 3;

	/* Where it changed nothing there was nothing to report, so the other cases decide. */
	if (outcome == OUTCOME_NOT_PROVOKED && !it->had_effect)
		return step * OUTCOME_DETECTED - 1;
	if (fmea_case_fails(it))
		return step * outcome + (it->accepted == NULL ? 2 : 1);
	return step * outcome;
}

/* The report of a pair may be of its other fault. */
static enum outcome outcome_by(const struct fmea_case *worst)
{
	const struct fmea_fault *fault = &worst->fault;
	const bool outlasts_report = fault->side == SIDE_WRONG_DRIVING ||
				     (fault->side == SIDE_WRONG_READING && fault->second != NULL);

	return worst->verdict.outcome == OUTCOME_DETECTED && outlasts_report
		       ? OUTCOME_NOT_PROVOKED
		       : worst->verdict.outcome;
}

static void count_case(struct fmea_row *row, const struct fmea_case *it)
{
	const struct fmea_verdict *verdict = &it->verdict;

	row->case_count++;
	row->counts[verdict->outcome]++;
	row->unaccepted_count += verdict->outcome == OUTCOME_HAZARDOUS && it->accepted == NULL;
	row->new_count += it->novelty != NULL;
	row->failing_count += fmea_case_fails(it);
	if (row->reproducer == NULL)
		row->reproducer = it->reproducer;
	if (verdict->outcome != OUTCOME_DETECTED)
		return;
	if (row->counts[OUTCOME_DETECTED] == 1 || verdict->latency_ns < row->latency_min_ns)
		row->latency_min_ns = verdict->latency_ns;
	row->latency_max_ns = MAX(row->latency_max_ns, verdict->latency_ns);
}

/*
 * Adds all the cases of one variant, from the row's end on. Each variant is rated alone, so that
 * the reports of one do not speak for another that was not provoked.
 */
static void add_variant(struct fmea_row *row, const struct fmea_case *end)
{
	const struct fmea_case *worst = row->cases + row->case_count;

	for (const struct fmea_case *it = worst;
	     it < end && it->fault.number == worst->fault.number; it++) {
		count_case(row, it);
		if (weight_of(it) > weight_of(worst))
			worst = it;
	}
	if (outcome_by(worst) > row->outcome ||
	    (outcome_by(worst) == row->outcome && weight_of(worst) > weight_of(row->worst))) {
		row->worst = worst;
		row->outcome = outcome_by(worst);
	}
}

static bool belong_together(const struct fmea_fault *one, const struct fmea_fault *other,
			    enum fmea_grouping grouping)
{
	return grouping == FMEA_AS_ONE ||
	       (grouping == FMEA_BY_KIND && fmea_faults_are_of_a_kind(one, other));
}

GArray *fmea_rows(const struct fmea *fmea, enum fmea_grouping grouping)
{
	GArray *rows = g_array_new(FALSE, FALSE, sizeof(struct fmea_row));

	for (guint i = 0; i < fmea->cases->len;) {
		const struct fmea_case *first = &g_array_index(fmea->cases, struct fmea_case, i);
		const struct fmea_case *end = first + (fmea->cases->len - i);
		struct fmea_row row = { first, .latency_min_ns = RESULT_NO_TIME,
					.latency_max_ns = RESULT_NO_TIME, .worst = first };

		do
			add_variant(&row, end);
		while (first + row.case_count < end &&
		       belong_together(&first->fault, &first[row.case_count].fault, grouping));
		g_array_append_vals(rows, &row, 1);
		i += row.case_count;
	}
	return rows;
}

struct fmea_row fmea_whole(const struct fmea *fmea)
{
	g_autoptr(GArray) rows = fmea_rows(fmea, FMEA_AS_ONE);

	return rows->len > 0 ? g_array_index(rows, struct fmea_row, 0)
			     : (struct fmea_row){ .cases = NULL };
}

uint32_t fmea_rows_count(const GArray *rows, enum outcome outcome)
{
	uint32_t count = 0;

	for (guint i = 0; i < rows->len; i++)
		count += g_array_index(rows, struct fmea_row, i).outcome == outcome;
	return count;
}

GStrv fmea_verdict_hazards(const struct fmea_verdict *verdict)
{
	g_autofree char *all = g_strjoin(" ", verdict->hazard, verdict->also, NULL);

	return g_strsplit(all, " ", -1);
}

char *fmea_row_hazards(const struct fmea_row *row)
{
	g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
	GString *text = g_string_new(NULL);

	for (uint32_t i = 0; i < row->case_count; i++) {
		g_auto(GStrv) kinds = fmea_verdict_hazards(&row->cases[i].verdict);

		for (GStrv kind = kinds; *kind != NULL; kind++)
			if (g_hash_table_add(seen, g_strdup(*kind)))
				g_string_append_printf(text, "%s%s", text->len > 0 ? " " : "",
						       *kind);
	}
	return g_string_free(text, FALSE);
}
