/* The standing of each rule in results.json. It is made from the rest, and never read back. */
#include "reports/coverage.h"
#include "reports/json_value.h"

static json_t *json_of_omission(const struct omission *omission)
{
	return json_pack("{ss ss ss ss so}", "site", omission->where->site->name, "site_file",
			 omission->where->site->file, "rig", omission->where->rig, "reason",
			 omission->reason, "elements", json_of_words(omission->elements));
}

static json_t *json_of_clause(const struct clause_coverage *clause)
{
	json_t *omissions = json_array();

	for (guint i = 0; i < clause->omissions->len; i++)
		json_array_append_new(omissions, json_of_omission(clause_omission(clause, i)));
	return json_pack("{ss sI sI so}", "id", clause->clause->id, "elements",
			 (json_int_t)clause->element_count, "tried",
			 (json_int_t)clause->tried_count, "not_tried", omissions);
}

static json_t *json_of_rule(const struct rule_coverage *rule)
{
	g_autofree char *standing =
		g_strdelimit(g_strdup(rule_standing_titles[rule->standing]), " ", '_');
	json_t *clauses = json_array();

	for (guint i = 0; i < rule->clauses->len; i++)
		json_array_append_new(clauses, json_of_clause(rule_clause(rule, i)));
	return json_pack("{ss sb ss so so}", "id", rule->id, "manual", rule->text != NULL,
			 "standing", standing, "doubts", json_of_words(rule->doubts), "clauses",
			 clauses);
}

bool coverage_write_json(const struct run_result *run, FILE *stream)
{
	struct coverage *coverage = coverage_new(run);
	bool is_written = fputs(", \"rule_doubts\": ", stream) != EOF &&
			  json_put(json_of_words(coverage->doubts), stream, 0);

	fputs(", \"rules\": [", stream);
	for (guint i = 0; i < coverage->rules->len && is_written; i++) {
		fputs(i > 0 ? ",\n" : "\n", stream);
		is_written = json_put(json_of_rule(coverage->rules->pdata[i]), stream, 0);
	}
	coverage_free(coverage);
	return is_written && fputc(']', stream) != EOF;
}
