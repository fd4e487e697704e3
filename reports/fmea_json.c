#include "reports/fmea_write.h"
#include "reports/json.h"
#include "reports/json_value.h"

static json_t *json_of_counts(const struct fmea_row *row)
{
	json_t *counts = json_object();

	for (size_t outcome = 0; outcome < OUTCOME_COUNT; outcome++)
		json_object_set_new(counts, outcome_words[outcome],
				    json_integer(row->counts[outcome]));
	json_object_set_new(counts, "not_accepted", json_integer(row->unaccepted_count));
	return counts;
}

/* What does not apply is left out, since there are very many. */
static json_t *json_of_case(const struct fmea_case *it)
{
	const struct fmea_verdict *verdict = &it->verdict;

	return json_pack("{sI ss ss ss so ss so* ss* ss* ss* ss* ss* ss* so* so* ss*}", "number",
			 (json_int_t)it->number, "scenario", it->scenario, "file", it->file,
			 "phase", it->phase, "injected_s", json_of_time(verdict->injected_ns),
			 "outcome", outcome_words[verdict->outcome], "latency_s",
			 verdict->report != NULL ? json_of_time(verdict->latency_ns) : NULL,
			 "report", verdict->report, "hazard", verdict->hazard, "also",
			 verdict->also, "text", verdict->text, "accepted", it->accepted,
			 "reproducer", it->reproducer, "cut_short",
			 verdict->is_cut_short ? json_true() : NULL, "had_effect",
			 it->had_effect ? json_true() : NULL, "new", it->novelty);
}

static json_t *json_of_side(enum fmea_side side, enum fmea_side least)
{
	return side != SIDE_UNKNOWN ? json_boolean(side >= least) : json_null();
}

static json_t *json_of_row(const struct fmea_row *row)
{
	const struct fmea_fault *fault = &row->worst->fault;
	json_t *cases = json_array();

	for (uint32_t i = 0; i < row->case_count; i++)
		json_array_append_new(cases, json_of_case(&row->cases[i]));
	return json_pack("{sI ss ss ss ss ss? so so ss so sI so so ss? ss? ss? so}", "number",
			 (json_int_t)fault->number, "site", fault->site, "target", fault->target,
			 "fault", fault->kind, "variant", fault->variant, "second", fault->second,
			 "wrong_side", json_of_side(fault->side, SIDE_WRONG_READING),
			 "drives_field", json_of_side(fault->side, SIDE_WRONG_DRIVING), "outcome",
			 outcome_words[row->outcome], "counts", json_of_counts(row), "new",
			 (json_int_t)row->new_count, "latency_min_s",
			 json_of_time(row->latency_min_ns), "latency_max_s",
			 json_of_time(row->latency_max_ns), "hazard", row->worst->verdict.hazard,
			 "accepted", row->worst->accepted, "reproducer", row->reproducer, "cases",
			 cases);
}

/* An older table that is written again has been rated no better, and says so by its format. */
static int format_of(const GArray *rows)
{
	for (guint i = 0; i < rows->len; i++)
		if (g_array_index(rows, struct fmea_row, i).worst->fault.side != SIDE_UNKNOWN)
			return FMEA_FORMAT;
	return rows->len > 0 ? FMEA_FORMAT_UNSIDED : FMEA_FORMAT;
}

bool fmea_write_json(const struct run_result *run, FILE *stream)
{
	g_autoptr(GArray) rows = fmea_rows(run->fmea, FMEA_BY_VARIANT);
	const struct fmea_row whole = fmea_whole(run->fmea);
	json_t *head = json_pack("{si ss sI sb so sI so sb ss? sI}", "format", format_of(rows),
				 "rig", run->rig, "seed", (json_int_t)run->seed, "complete",
				 run->is_complete, "parts", json_of_parts(run), "planned",
				 (json_int_t)run->fmea->planned_count, "counts",
				 json_of_counts(&whole), "quick", run->fmea->is_quick, "baseline",
				 run->fmea->baseline, "new", (json_int_t)whole.new_count);
	bool is_written = fputc('{', stream) != EOF && json_put(head, stream, JSON_EMBED);

	fputs(", \"faults\": [", stream);
	for (guint i = 0; i < rows->len && is_written; i++) {
		fputs(i > 0 ? ",\n" : "\n", stream);
		is_written =
			json_put(json_of_row(&g_array_index(rows, struct fmea_row, i)), stream, 0);
	}
	return is_written && fputs("\n]}\n", stream) != EOF;
}
