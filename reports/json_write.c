#include <inttypes.h>
#include <stdlib.h>

#include "reports/coverage.h"
#include "reports/json.h"
#include "reports/json_value.h"
#include "reports/standing.h"

static json_t *json_of_check(const void *item)
{
	const struct check_result *check = item;
	int64_t margin_ns = 0;
	const bool has_margin = check_result_margin(check, &margin_ns);

	return json_pack("{ss ss ss sI sb ss? so s{so so} so so}", "kind", check->kind, "text",
			 check->text, "file", check->file, "line", (json_int_t)check->line,
			 "passed", check->passed, "probe", check->probe, "start_s",
			 json_of_time(check->start_ns), "window", "after_s",
			 json_of_time(check->after_ns), "within_s", json_of_time(check->within_ns),
			 "measured_s", json_of_time(check->measured_ns), "margin_s",
			 has_margin ? json_real(result_seconds(margin_ns)) : json_null());
}

static json_t *json_of_hazard(const void *item)
{
	const struct hazard_result *hazard = item;

	return json_pack("{ss so sb ss}", "kind", hazard->kind, "time_s",
			 json_of_time(hazard->time_ns), "expected", hazard->expected, "text",
			 hazard->text);
}

static json_t *json_of_note(const void *item)
{
	const struct note *note = item;

	return json_pack("{so ss}", "time_s", json_of_time(note->time_ns), "text", note->text);
}

static json_t *json_of_array(GArray *items, json_t *(*convert)(const void *item))
{
	json_t *array = json_array();

	for (size_t i = 0; i < items->len; i++)
		json_array_append_new(array,
				      convert(items->data + i * g_array_get_element_size(items)));
	return array;
}

/* Writes and frees the object, with one more member whose value is JSON already, or NULL. */
static bool put_with(json_t *object, const char *key, const char *value, FILE *stream)
{
	fputc('{', stream);
	return json_put(object, stream, JSON_EMBED) &&
	       fprintf(stream, ", \"%s\": %s}", key, value != NULL ? value : "null") > 0;
}

static json_t *json_of_site(const struct site_result *site)
{
	return json_pack("{ss ss ss}", "name", site->name, "file", site->file, "checksum",
			 site->checksum);
}

bool json_write_site(const struct site_result *site, FILE *stream)
{
	return put_with(json_of_site(site), "plan", site->plan, stream);
}

static json_t *json_of_scope(const void *item)
{
	const struct suite_scope *scope = item;

	return json_pack("{ss ss sI ss?}", "rig", scope->rig, "files",
			 suite_share_words[scope->share], "scenarios", (json_int_t)scope->count,
			 "narrowed_by", scope->narrowed_by);
}

static bool write_site_with_clauses(const struct site_result *site, FILE *stream)
{
	json_t *object = json_of_site(site);
	const bool is_whole =
		json_object_update_new(
			object,
			json_pack("{ss* so sO? ss?}", "same_as", site->same_as, "generic_suite",
				  json_of_array(site->scopes, json_of_scope), "clauses",
				  site->catalogue != NULL ? site->catalogue->json : NULL,
				  "clauses_error", site->catalogue_error)) == 0;

	return put_with(object, "plan", site->plan, stream) && is_whole;
}

static bool write_sites(const struct run_result *run, FILE *stream)
{
	bool is_written = fputs(", \"clock\": ", stream) != EOF &&
			  json_put(json_of_text(run->clock), stream, JSON_ENCODE_ANY);

	fputs(", \"sites\": [", stream);
	for (guint i = 0; i < run->sites->len && is_written; i++) {
		fputs(i > 0 ? ",\n" : "\n", stream);
		is_written = write_site_with_clauses(run->sites->pdata[i], stream);
	}
	return is_written && fputc(']', stream) != EOF;
}

static json_t *json_of_attempt(const struct scenario_result *result)
{
	const char *cause = result->rig_failed ? "rig" : "input";
	char digest[17];

	g_snprintf(digest, sizeof(digest), "%016" PRIx64, result->trace_digest);

	json_t *object = json_pack(
		"{ss ss sI ss? ss? ss ss? so so so ss? ss sI so so so so so ss? ss? ss? ss?}",
		"name", result->name, "file", result->file, "line", (json_int_t)result->line,
		"site", result->site, "firmware", result->firmware, "verdict",
		verdict_words[result->verdict], "cause",
		result->verdict == VERDICT_ERROR ? cause : NULL, "tags",
		json_of_words(result->tags), "covers", json_of_words(result->covers), "duration_s",
		json_of_time(result->duration_ns), "message", result->message, "trace_digest",
		digest, "check_count", (json_int_t)result->check_count, "checks",
		json_of_array(result->checks, json_of_check), "hazards",
		json_of_array(result->hazards, json_of_hazard), "log",
		json_of_array(result->log, json_of_note), "events",
		json_of_array(result->events, json_of_note), "not_observed",
		json_of_words(result->not_observed), "recording", result->recording, "trace",
		result->trace, "site_file", result->site_file, "command", result->command);

	claims_write_json(&result->claims, object);
	if (result->warnings->len > 0)
		json_object_set_new(object, "warnings", json_of_words(result->warnings));
	if (result->is_generic)
		json_object_set_new(object, "generic", json_true());
	return object;
}

static json_t *json_of_history(const struct scenario_result *result)
{
	if (result->recent == NULL)
		return json_null();

	json_t *history = json_pack("{ss}", "recent", result->recent);

	for (size_t i = 0; i < TREND_COUNT; i++)
		if (result->trends[i] != NULL)
			json_object_set_new(history, trend_words[i],
					    json_string(result->trends[i]));
	return history;
}

static json_t *json_of_standing(const struct scenario_result *result)
{
	json_t *attempts = json_array();

	for (guint i = 0; i < result->attempts->len; i++) {
		const struct scenario_result *earlier = result->attempts->pdata[i];
		json_t *attempt = json_of_attempt(earlier);

		json_object_set_new(attempt, "timeline",
				    earlier->timeline != NULL
					    ? json_loads(earlier->timeline, 0, NULL)
					    : json_null());
		json_array_append_new(attempts, attempt);
	}
	return json_pack("{sI sI ss? ss* sb so ss? sb so}", "number", (json_int_t)result->number,
			 "part", (json_int_t)result->part, "key", result->key, "rig", result->rig,
			 "flaky", scenario_result_is_flaky(result), "attempts", attempts,
			 "quarantine", result->quarantine, "excused",
			 scenario_result_is_excused(result), "history", json_of_history(result));
}

bool json_write_scenario(const struct scenario_result *result, FILE *stream)
{
	if (result->json != NULL)
		return fputs(result->json, stream) != EOF;

	json_t *object = json_of_attempt(result);
	const bool is_whole = json_object_update_new(object, json_of_standing(result)) == 0;

	return put_with(object, "timeline", result->timeline, stream) && is_whole;
}

void json_keep_scenario(struct scenario_result *result)
{
	char *text = NULL;
	size_t size = 0;
	FILE *stream = result->json == NULL ? open_memstream(&text, &size) : NULL;

	if (stream == NULL)
		return;

	const bool is_written = json_write_scenario(result, stream);

	if (fclose(stream) == 0 && is_written)
		result->json = text;
	else
		free(text);
}

void json_forget_scenario(struct scenario_result *result)
{
	g_clear_pointer(&result->json, free);
}

json_t *json_of_parts(const struct run_result *run)
{
	json_t *parts = json_array();

	for (guint i = 0; i < run->parts->len; i++) {
		const struct run_part *part = run_result_part(run, i);
		char selection[17];

		g_snprintf(selection, sizeof(selection), "%016" PRIx64, part->selection);
		json_array_append_new(parts,
				      json_pack("{ss ss sI ss sI sI sb ss? sb}", "command",
						part_command_words[part->command], "rig", part->rig,
						"seed", (json_int_t)part->seed, "selection",
						selection, "shard", (json_int_t)part->shard,
						"shards", (json_int_t)part->shard_count, "complete",
						run_result_part_is_complete(run, i), "history_id",
						part->history_id, "spread", part->is_spread));
	}
	return parts;
}

/* A scenario at a time, so that a large run never stands in memory twice. */
bool json_write_run(const struct run_result *run, FILE *stream)
{
	json_t *head = json_pack("{si ss sI sb so so so so}", "format", RESULT_FORMAT, "rig",
				 run->rig, "seed", (json_int_t)run->seed, "complete",
				 run->is_complete, "gaps", json_of_words(run->gaps), "warnings",
				 json_of_words(run->warnings), "parts", json_of_parts(run),
				 "idle_sites", json_of_words(run->idle_sites));
	bool is_written = fputc('{', stream) != EOF && json_put(head, stream, JSON_EMBED) &&
			  write_sites(run, stream) && coverage_write_json(run, stream);

	fputs(", \"scenarios\": [", stream);
	for (guint i = 0; i < run->scenarios->len && is_written; i++) {
		fputs(i > 0 ? ",\n" : "\n", stream);
		is_written = json_write_scenario(run->scenarios->pdata[i], stream);
	}
	return is_written && fputs("\n]}\n", stream) != EOF;
}
