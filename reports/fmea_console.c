#include "reports/fmea_write.h"

#define NAME_WIDTH_MIN 6
#define NEW_CASES_SHOWN_MAX 10 /* of each row */

struct table {
	FILE *stream;
	int target_width;
	int fault_width;
	GPtrArray *reasons; /* of the accepted risks, which the rows name by number */
};

static int width_of(const char *text)
{
	return (int)g_utf8_strlen(text, -1);
}

static void show_padded(const struct table *table, const char *text, int width)
{
	fprintf(table->stream, "%s%*s", text, MAX(width - width_of(text), 0) + 2, "");
}

static void show_heading(const struct table *table, const char *site)
{
	fprintf(table->stream, "\nFaults of %s\n", site);
	show_padded(table, "Target", table->target_width);
	show_padded(table, "Fault", table->fault_width);
	fputs("No effect  Detected  Undetected  Unprovoked  Hazardous   Latency  Worst\n",
	      table->stream);
}

static guint reason_number(const struct table *table, const char *reason)
{
	guint index = table->reasons->len;

	if (!g_ptr_array_find(table->reasons, reason, &index))
		g_ptr_array_add(table->reasons, (void *)reason);
	return index + 1;
}

static void show_worst(const struct table *table, const struct fmea_row *row)
{
	static const char *const words[OUTCOME_COUNT] = { "no effect", "detected",
							  "safe but undetected", "not provoked",
							  "ERROR" };
	const struct fmea_case *worst = row->worst;
	g_autofree char *hazards = fmea_row_hazards(row);

	if (row->outcome != OUTCOME_HAZARDOUS)
		fputs(words[row->outcome], table->stream);
	else if (worst->accepted == NULL)
		fprintf(table->stream, "HAZARDOUS: %s", hazards);
	else
		fprintf(table->stream, "hazardous, accepted [%u]: %s",
			reason_number(table, worst->accepted), hazards);
	if (row->new_count > 0)
		fprintf(table->stream, "; %u NEW", row->new_count);
	fputc('\n', table->stream);
}

static void show_row(const struct table *table, const struct fmea_row *row)
{
	const struct fmea_fault *fault = &row->worst->fault;
	g_autofree char *name = fault->second != NULL
					? g_strconcat(fault->variant, " + ", fault->second, NULL)
					: g_strdup(fault->kind);
	char latency[32] = "";

	if (row->latency_max_ns != RESULT_NO_TIME)
		g_snprintf(latency, sizeof(latency), "%.2f s", result_seconds(row->latency_max_ns));
	show_padded(table, fault->target, table->target_width);
	show_padded(table, name, table->fault_width);
	fprintf(table->stream, "%9u %9u %11u %11u %10u %9s  ", row->counts[OUTCOME_NO_EFFECT],
		row->counts[OUTCOME_DETECTED], row->counts[OUTCOME_UNDETECTED],
		row->counts[OUTCOME_NOT_PROVOKED], row->counts[OUTCOME_HAZARDOUS], latency);
	show_worst(table, row);
}

static bool needs_attention(const struct fmea_row *row)
{
	return row->failing_count > 0 || row->counts[OUTCOME_ERROR] > 0;
}

static void show_table(struct table *table, const GArray *rows)
{
	const char *site = NULL;

	for (guint i = 0; i < rows->len; i++) {
		const struct fmea_fault *fault =
			&g_array_index(rows, struct fmea_row, i).worst->fault;

		table->target_width = MAX(table->target_width, width_of(fault->target));
		table->fault_width = MAX(table->fault_width, width_of(fault->kind));
	}
	for (guint i = 0; i < rows->len; i++) {
		const struct fmea_row *row = &g_array_index(rows, struct fmea_row, i);

		if (row->worst->fault.site != site)
			show_heading(table, row->worst->fault.site);
		site = row->worst->fault.site;
		/* Each pair is a row of its own, and most say nothing new. */
		if (row->worst->fault.second == NULL || needs_attention(row))
			show_row(table, row);
	}
}

static void show_case(const char *label, const struct fmea_case *it, FILE *stream)
{
	fprintf(stream, "\n%s %s %s%s%s, on %s\n", label, it->fault.target, it->fault.variant,
		it->fault.second != NULL ? " + " : "",
		it->fault.second != NULL ? it->fault.second : "", it->fault.site);
	fprintf(stream, "  in \"%s\" (%s), %s\n  %s\n", it->scenario, it->file, it->phase,
		it->verdict.text);
	if (it->novelty != NULL)
		fprintf(stream, "  %s\n", it->novelty);
}

static void show_new_cases(const struct fmea_row *row, FILE *stream)
{
	uint32_t shown = 0;

	for (uint32_t i = 0; i < row->case_count && shown < NEW_CASES_SHOWN_MAX; i++) {
		if (row->cases[i].novelty == NULL)
			continue;
		show_case("NEW HAZARD", &row->cases[i], stream);
		shown++;
	}
	if (shown < row->new_count)
		fprintf(stream,
			"  and %u more of this target and fault, marked \"new\" in fmea.json\n",
			row->new_count - shown);
}

static void show_trouble(const struct fmea_row *row, FILE *stream)
{
	const struct fmea_case *error = NULL;

	for (uint32_t i = 0; i < row->case_count && row->failing_count == 0; i++)
		if (row->cases[i].verdict.outcome == OUTCOME_ERROR)
			error = &row->cases[i];
	if (error != NULL)
		show_case("ERROR", error, stream);
	else if (row->worst->novelty == NULL)
		show_case("HAZARD", row->worst, stream);
	show_new_cases(row, stream);
	if (row->reproducer != NULL)
		fprintf(stream, "  reproduced by %s\n", row->reproducer);
}

static void show_totals(const struct run_result *run, FILE *stream)
{
	const struct fmea_row all = fmea_whole(run->fmea);
	uint32_t pair_count = 0, cut_count = 0;

	for (uint32_t i = 0; i < all.case_count; i++) {
		pair_count += all.cases[i].fault.second != NULL;
		cut_count += all.cases[i].verdict.is_cut_short &&
			     all.cases[i].verdict.outcome != OUTCOME_ERROR;
	}
	fprintf(stream, "\n%u cases", all.case_count);
	if (pair_count > 0)
		fprintf(stream, " (%u of them pairs)", pair_count);
	fprintf(stream,
		": %u no effect, %u detected, %u safe but undetected, %u not provoked, %u "
		"hazardous",
		all.counts[OUTCOME_NO_EFFECT], all.counts[OUTCOME_DETECTED],
		all.counts[OUTCOME_UNDETECTED], all.counts[OUTCOME_NOT_PROVOKED],
		all.counts[OUTCOME_HAZARDOUS]);
	if (all.counts[OUTCOME_HAZARDOUS] > 0)
		fprintf(stream, " (%u accepted, %u not)",
			all.counts[OUTCOME_HAZARDOUS] - all.unaccepted_count, all.unaccepted_count);
	if (all.counts[OUTCOME_ERROR] > 0)
		fprintf(stream, ", %u with errors", all.counts[OUTCOME_ERROR]);
	fputc('\n', stream);
	if (cut_count > 0)
		fprintf(stream, "In %u of them the scenario was cut short; fmea.json says why.\n",
			cut_count);
	if (run->fmea->baseline != NULL)
		fprintf(stream, "Hazardous cases that the baseline %s lacks: %u\n",
			run->fmea->baseline, all.new_count);
}

static void show_limits(const struct fmea *fmea, const GArray *rows, FILE *stream)
{
	g_autoptr(GPtrArray) caveats = fmea_caveats(fmea);
	const uint32_t count = fmea_rows_count(rows, OUTCOME_NOT_PROVOKED);

	if (count > 0)
		fprintf(stream,
			"%u of %u rows %s not provoked: the fault is on the wrong side, and no "
			"scenario made it matter. That does not show it to be safe.\n",
			count, rows->len, count == 1 ? "is" : "are");
	for (guint i = 0; i < caveats->len; i++)
		fprintf(stream, "%s\n", (const char *)caveats->pdata[i]);
}

void fmea_show(const struct run_result *run, FILE *stream)
{
	g_autoptr(GArray) rows = fmea_rows(run->fmea, FMEA_BY_KIND);
	g_autoptr(GPtrArray) reasons = g_ptr_array_new();
	struct table table = { stream, NAME_WIDTH_MIN, NAME_WIDTH_MIN, reasons };

	show_table(&table, rows);
	for (guint i = 0; i < reasons->len; i++)
		fprintf(stream, "%s[%u] %s\n", i == 0 ? "\nAccepted risks\n" : "", i + 1,
			(const char *)reasons->pdata[i]);
	for (guint i = 0; i < rows->len; i++)
		if (needs_attention(&g_array_index(rows, struct fmea_row, i)))
			show_trouble(&g_array_index(rows, struct fmea_row, i), stream);
	show_totals(run, stream);
	show_limits(run->fmea, rows, stream);
}
