#include "reports/csv.h"
#include "reports/fmea_write.h"

static void write_seconds(int64_t time_ns, FILE *stream)
{
	char text[G_ASCII_DTOSTR_BUF_SIZE] = "";

	if (time_ns != RESULT_NO_TIME)
		g_ascii_formatd(text, sizeof(text), "%.6f", result_seconds(time_ns));
	fprintf(stream, ",%s", text);
}

static void write_row(const struct fmea_row *row, FILE *stream)
{
	const struct fmea_case *worst = row->worst;
	g_autofree char *hazards = fmea_row_hazards(row);
	const char *const before[] = { worst->fault.site,   worst->fault.target,
				       worst->fault.kind,   worst->fault.variant,
				       worst->fault.second, outcome_words[row->outcome] };
	const char *const after[] = { hazards,
				      worst->accepted,
				      worst->scenario,
				      worst->phase,
				      fmea_verdict_effect(&worst->verdict),
				      row->reproducer };

	for (size_t i = 0; i < G_N_ELEMENTS(before); i++) {
		csv_write_text(before[i], stream);
		fputc(',', stream);
	}
	fprintf(stream, "%u", row->case_count);
	for (size_t outcome = 0; outcome < OUTCOME_COUNT; outcome++)
		if (outcome != OUTCOME_NOT_PROVOKED)
			fprintf(stream, ",%u", row->counts[outcome]);
	write_seconds(row->latency_min_ns, stream);
	write_seconds(row->latency_max_ns, stream);
	for (size_t i = 0; i < G_N_ELEMENTS(after); i++) {
		fputc(',', stream);
		csv_write_text(after[i], stream);
	}
	fprintf(stream, ",%u,%u\n", row->counts[OUTCOME_NOT_PROVOKED], row->new_count);
}

/* A row of the table's own, so that one which lacks cases is not read as whole. */
static void write_mark(const char *word, const char *case_count, FILE *stream)
{
	fprintf(stream, ",,,,,%s,%s,,,,,,,,,,,,,,,\n", word, case_count);
}

bool fmea_write_csv(const struct run_result *run, FILE *stream)
{
	g_autoptr(GArray) rows = fmea_rows(run->fmea, FMEA_BY_VARIANT);
	g_autofree char *missing =
		g_strdup_printf("%u", run->fmea->planned_count - run->fmea->cases->len);

	/* Newer columns come last, so that the others keep their places. */
	fputs("site,target,fault,variant,second,outcome,cases,no_effect,detected,safe_undetected,"
	      "error,hazardous,latency_min_s,latency_max_s,hazards,accepted,scenario,phase,effect,"
	      "reproducer,not_provoked,new\n",
	      stream);
	for (guint i = 0; i < rows->len; i++)
		write_row(&g_array_index(rows, struct fmea_row, i), stream);
	if (run->fmea->is_quick)
		write_mark("quick", "", stream);
	if (!run->is_complete)
		write_mark("incomplete", missing, stream);
	return !ferror(stream);
}
