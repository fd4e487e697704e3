#include <jansson.h>

#include "reports/json.h"
#include "reports/json_value.h"

typedef bool item_reader(json_t *item, void *target);

static bool read_word(json_t *item, void *words)
{
	if (json_is_string(item))
		result_add_word(words, json_string_value(item));
	return json_is_string(item);
}

static bool read_note(json_t *item, void *notes)
{
	const char *text = json_string_value(json_object_get(item, "text"));

	if (text != NULL)
		result_add_note(notes, json_time_of(json_object_get(item, "time_s")), text);
	return text != NULL;
}

static bool read_check(json_t *item, void *result)
{
	const json_t *window = json_object_get(item, "window");
	struct check_result check = {
		.probe = json_string_value(json_object_get(item, "probe")),
		.start_ns = json_time_of(json_object_get(item, "start_s")),
		.after_ns = json_time_of(json_object_get(window, "after_s")),
		.within_ns = json_time_of(json_object_get(window, "within_s")),
		.measured_ns = json_time_of(json_object_get(item, "measured_s")),
	};
	json_int_t line = 0;
	int passed = 0;

	if (json_unpack(item, "{ss ss ss sI sb}", "kind", &check.kind, "text", &check.text, "file",
			&check.file, "line", &line, "passed", &passed) != 0)
		return false;
	g_autofree char *kind = plain_text(check.kind);

	check.kind = kind;
	check.line = (uint32_t)line;
	check.passed = passed != 0;
	scenario_result_add_check(result, &check);
	return true;
}

static bool read_hazard(json_t *item, void *result)
{
	struct hazard_result hazard = { .time_ns = json_time_of(json_object_get(item, "time_s")) };
	int expected = 0;

	if (json_unpack(item, "{ss ss sb}", "kind", &hazard.kind, "text", &hazard.text, "expected",
			&expected) != 0)
		return false;
	g_autofree char *kind = plain_text(hazard.kind);

	hazard.kind = kind;
	hazard.expected = expected != 0;
	scenario_result_add_hazard(result, &hazard);
	return true;
}

static bool read_array(const json_t *object, const char *key, item_reader *read, void *target)
{
	const json_t *array = json_object_get(object, key);

	for (size_t i = 0; i < json_array_size(array); i++)
		if (!read(json_array_get(array, i), target))
			return false;
	return json_is_array(array);
}

/* For a field that the first version did not write. */
static bool read_array_if_any(const json_t *object, const char *key, item_reader *read,
			      void *target)
{
	return json_object_get(object, key) == NULL || read_array(object, key, read, target);
}

bool json_read_words(const json_t *object, const char *key, GPtrArray *words)
{
	return read_array(object, key, read_word, words);
}

static const char *string_in(const json_t *object, const char *key)
{
	return json_string_value(json_object_get(object, key));
}

static bool read_scope(json_t *item, void *site)
{
	const json_t *count = json_object_get(item, "scenarios");
	struct suite_scope scope = { json_interned_in(item, "rig"), SUITE_NONE,
				     (uint32_t)json_integer_value(count),
				     json_interned_in(item, "narrowed_by") };

	while (scope.share < SUITE_SHARE_COUNT &&
	       g_strcmp0(string_in(item, "files"), suite_share_words[scope.share]) != 0)
		scope.share++;
	if (scope.rig == NULL || scope.share == SUITE_SHARE_COUNT || !json_is_integer(count))
		return false;
	site_result_add_scope(site, &scope);
	return true;
}

static bool read_clauses(json_t *item, struct site_result *site)
{
	json_t *clauses = json_object_get(item, "clauses");

	catalogue_unref(site->catalogue);
	site->catalogue = catalogue_new(clauses);
	site->catalogue_error = json_interned_in(item, "clauses_error");
	site->same_as = json_interned_in(item, "same_as");
	return (site->catalogue != NULL || clauses == NULL || json_is_null(clauses)) &&
	       read_array_if_any(item, "generic_suite", read_scope, site);
}

static bool read_site(json_t *item, void *run)
{
	g_autofree char *plan = json_text_of(json_object_get(item, "plan"));
	struct site_result site = { .plan = plan };

	if (json_unpack(item, "{ss ss ss}", "name", &site.name, "file", &site.file, "checksum",
			&site.checksum) != 0)
		return false;
	return read_clauses(item, run_result_add_site(run, &site));
}

bool json_read_sites(const json_t *object, struct run_result *run)
{
	run->clock = json_interned_in(object, "clock");
	return read_array(object, "sites", read_site, run) &&
	       read_array_if_any(object, "idle_sites", read_word, run->idle_sites);
}

static bool read_outcome(const json_t *object, struct scenario_result *result)
{
	const char *digest = string_in(object, "trace_digest");
	unsigned int verdict = 0;

	while (verdict < VERDICT_COUNT &&
	       g_strcmp0(string_in(object, "verdict"), verdict_words[verdict]) != 0)
		verdict++;
	if (verdict == VERDICT_COUNT || digest == NULL)
		return false;
	scenario_result_conclude(result, (enum verdict)verdict, string_in(object, "message"));
	result->firmware = plain_text(string_in(object, "firmware"));
	result->recording = plain_text(string_in(object, "recording"));
	result->trace = plain_text(string_in(object, "trace"));
	result->site_file = plain_text(string_in(object, "site_file"));
	result->command = plain_text(string_in(object, "command"));
	result->timeline = json_text_of(json_object_get(object, "timeline"));
	result->is_generic = json_is_true(json_object_get(object, "generic"));
	result->rig_failed = g_strcmp0(string_in(object, "cause"), "rig") == 0;
	result->line = (uint32_t)json_integer_value(json_object_get(object, "line"));
	result->duration_ns = json_time_of(json_object_get(object, "duration_s"));
	result->trace_digest = g_ascii_strtoull(digest, NULL, 16);
	result->check_count = (uint64_t)json_integer_value(json_object_get(object, "check_count"));
	return true;
}

static struct scenario_result *attempt_of(const json_t *object)
{
	struct scenario_result *result = scenario_result_new(
		string_in(object, "name"), string_in(object, "file"), string_in(object, "site"));
	const bool is_read = result->name != NULL && result->file != NULL &&
			     read_array(object, "tags", read_word, result->tags) &&
			     read_array(object, "covers", read_word, result->covers) &&
			     read_array_if_any(object, "warnings", read_word, result->warnings) &&
			     claims_read_json(object, &result->claims) &&
			     read_array(object, "not_observed", read_word, result->not_observed) &&
			     read_array(object, "checks", read_check, result) &&
			     read_array(object, "hazards", read_hazard, result) &&
			     read_array(object, "log", read_note, result->log) &&
			     read_array(object, "events", read_note, result->events) &&
			     read_outcome(object, result);

	if (is_read)
		return result;
	scenario_result_free(result);
	return NULL;
}

static bool read_attempt(json_t *item, void *attempts)
{
	struct scenario_result *attempt = attempt_of(item);

	if (attempt != NULL)
		g_ptr_array_add(attempts, attempt);
	return attempt != NULL;
}

static bool read_standing(const json_t *object, struct scenario_result *result)
{
	const json_t *history = json_object_get(object, "history");

	result->number = (uint32_t)json_integer_value(json_object_get(object, "number"));
	result->part = (uint32_t)json_integer_value(json_object_get(object, "part"));
	result->key = plain_text(string_in(object, "key"));
	result->rig = plain_text(string_in(object, "rig"));
	result->quarantine = plain_text(string_in(object, "quarantine"));
	result->recent = plain_text(string_in(history, "recent"));
	for (size_t i = 0; i < TREND_COUNT; i++)
		result->trends[i] = plain_text(string_in(history, trend_words[i]));
	return read_array(object, "attempts", read_attempt, result->attempts);
}

struct scenario_result *json_scenario_of(const json_t *object)
{
	struct scenario_result *result = attempt_of(object);

	if (result == NULL || read_standing(object, result))
		return result;
	scenario_result_free(result);
	return NULL;
}

struct scenario_result *json_read_scenario(const char *text)
{
	json_t *object = json_loads(text, 0, NULL);
	struct scenario_result *result = json_scenario_of(object);

	json_decref(object);
	return result;
}
