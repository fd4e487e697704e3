#include "reports/result.h"

#include <stdlib.h>

#include "reports/fmea.h"
#include "reports/plain_text.h"

#define STORY_LOG_MAX 20
#define SCENARIO_WARNINGS_MAX 20

const char *const verdict_words[VERDICT_COUNT] = { "pass", "fail", "error", "skipped" };
const char *const part_command_words[PART_COMMAND_COUNT] = { "run", "campaign", "soak" };
const char *const suite_share_words[SUITE_SHARE_COUNT] = { "none", "some", "all" };
const char *const trend_words[TREND_COUNT] = { "new_failure", "still_failing", "no_verdict",
					       "flaky",       "drifting",      "mended" };
const char *const trend_titles[TREND_COUNT] = {
	"New failures", "Still failing", "No verdict", "Flaky", "Drifting towards a limit", "Mended"
};

static void clear_check(void *check)
{
	g_free(((struct check_result *)check)->text);
}

static void clear_hazard(void *hazard)
{
	g_free(((struct hazard_result *)hazard)->text);
}

static void clear_note(void *note)
{
	g_free(((struct note *)note)->text);
}

static GArray *array_of(guint element_size, GDestroyNotify clear)
{
	GArray *array = g_array_new(FALSE, FALSE, element_size);

	g_array_set_clear_func(array, clear);
	return array;
}

struct scenario_result *scenario_result_new(const char *name, const char *file, const char *site)
{
	struct scenario_result *result = g_new(struct scenario_result, 1);

	*result = (struct scenario_result){
		.name = plain_text(name),
		.file = plain_text(file),
		.site = plain_text(site),
		/* Nothing passes until somebody says so. */
		.verdict = VERDICT_ERROR,
		.tags = g_ptr_array_new_with_free_func(g_free),
		.attempts = g_ptr_array_new_with_free_func((GDestroyNotify)scenario_result_free),
		.covers = g_ptr_array_new_with_free_func(g_free),
		.warnings = g_ptr_array_new_with_free_func(g_free),
		.not_observed = g_ptr_array_new_with_free_func(g_free),
		.checks = array_of(sizeof(struct check_result), clear_check),
		.hazards = array_of(sizeof(struct hazard_result), clear_hazard),
		.log = array_of(sizeof(struct note), clear_note),
		.events = array_of(sizeof(struct note), clear_note),
	};
	return result;
}

void scenario_result_free(struct scenario_result *result)
{
	if (result == NULL)
		return;
	for (size_t i = 0; i < TREND_COUNT; i++)
		g_free(result->trends[i]);
	g_ptr_array_unref(result->attempts);
	g_free(result->key);
	g_free(result->rig);
	g_free(result->quarantine);
	g_free(result->recent);
	free(result->json);
	g_free(result->name);
	g_free(result->file);
	g_free(result->site);
	g_free(result->firmware);
	g_free(result->site_file);
	g_free(result->command);
	g_free(result->recording);
	g_free(result->trace);
	g_free(result->timeline);
	g_free(result->message);
	g_ptr_array_unref(result->not_observed);
	g_ptr_array_unref(result->tags);
	g_ptr_array_unref(result->covers);
	g_ptr_array_unref(result->warnings);
	claims_clear(&result->claims);
	g_array_unref(result->checks);
	g_array_unref(result->hazards);
	g_array_unref(result->log);
	g_array_unref(result->events);
	g_free(result);
}

void scenario_result_conclude(struct scenario_result *result, enum verdict verdict,
			      const char *message)
{
	char *plain = plain_text(message);

	g_free(result->message);
	result->message = plain;
	result->verdict = verdict;
}

void scenario_result_lacks_file(struct scenario_result *result, const char *what, const char *cause)
{
	g_autofree char *message = g_strdup_printf("the %s cannot be written: %s", what, cause);

	if (result->verdict == VERDICT_PASS)
		scenario_result_conclude(result, VERDICT_ERROR, message);
	else
		result_add_note(result->log, result->duration_ns, message);
}

void scenario_result_add_check(struct scenario_result *result, const struct check_result *check)
{
	result->check_count++;
	if (check->passed && result->checks->len >= RESULT_ENTRIES_MAX)
		return;

	g_autofree char *file = plain_text(check->file);
	g_autofree char *probe = plain_text(check->probe);
	struct check_result copy = *check;

	copy.kind = g_intern_string(check->kind);
	copy.file = g_intern_string(file);
	copy.probe = g_intern_string(probe);
	copy.text = plain_text(check->text);
	g_array_append_vals(result->checks, &copy, 1);
}

void scenario_result_add_hazard(struct scenario_result *result, const struct hazard_result *hazard)
{
	if (hazard->expected && result->hazards->len >= RESULT_ENTRIES_MAX)
		return;

	struct hazard_result copy = *hazard;

	copy.kind = g_intern_string(hazard->kind);
	copy.text = plain_text(hazard->text);
	g_array_append_vals(result->hazards, &copy, 1);
}

void result_add_note(GArray *notes, int64_t time_ns, const char *text)
{
	if (notes->len > RESULT_ENTRIES_MAX)
		return;
	if (notes->len == RESULT_ENTRIES_MAX)
		text = "(later lines are left out)";
	g_array_append_vals(notes, &(struct note){ time_ns, plain_text(text) }, 1);
}

void result_add_word(GPtrArray *words, const char *word)
{
	g_autofree char *plain = plain_text(word);

	if (words->len < RESULT_ENTRIES_MAX &&
	    !g_ptr_array_find_with_equal_func(words, plain, g_str_equal, NULL))
		g_ptr_array_add(words, g_steal_pointer(&plain));
}

bool check_result_margin(const struct check_result *check, int64_t *margin_ns)
{
	const bool has_after = check->after_ns != RESULT_NO_TIME;
	const bool has_within = check->within_ns != RESULT_NO_TIME;
	const int64_t early_ns = has_after ? check->measured_ns - check->after_ns : INT64_MAX;
	const int64_t late_ns = has_within ? check->within_ns - check->measured_ns : INT64_MAX;

	*margin_ns = MIN(early_ns, late_ns);
	return check->measured_ns != RESULT_NO_TIME && (has_after || has_within);
}

static void tell_notes(GString *story, const char *heading, const GArray *notes, guint most)
{
	if (notes->len > 0)
		g_string_append_printf(story, "\n%s:", heading);
	for (guint i = notes->len - MIN(notes->len, most); i < notes->len; i++) {
		const struct note *note = &g_array_index(notes, struct note, i);

		g_string_append_printf(story, "\n%11.3f s  %s", result_seconds(note->time_ns),
				       note->text);
	}
}

char *scenario_result_story(const struct scenario_result *result)
{
	GString *story = g_string_new(result->message);

	for (guint i = 0; i < result->not_observed->len; i++)
		g_string_append_printf(story, "%snot observed: %s", story->len > 0 ? "\n" : "",
				       (const char *)result->not_observed->pdata[i]);
	tell_notes(story, "log", result->log, STORY_LOG_MAX);
	tell_notes(story, "last events", result->events, G_MAXUINT);
	return g_string_free(story, FALSE);
}

static void free_site(void *data)
{
	struct site_result *site = data;

	g_free(site->name);
	g_free(site->file);
	g_free(site->checksum);
	g_free(site->plan);
	catalogue_unref(site->catalogue);
	g_array_unref(site->scopes);
	g_free(site);
}

struct site_result *run_result_site(const struct run_result *run, const char *file)
{
	for (guint i = 0; i < run->sites->len && file != NULL; i++)
		if (g_str_equal(((const struct site_result *)run->sites->pdata[i])->file, file))
			return run->sites->pdata[i];
	return NULL;
}

struct site_result *run_result_add_site(struct run_result *run, const struct site_result *site)
{
	g_autofree char *file = plain_text(site->file);
	struct site_result *copy = run_result_site(run, file);

	if (copy != NULL)
		return copy;
	copy = g_new(struct site_result, 1);
	*copy = (struct site_result){ plain_text(site->name), g_steal_pointer(&file),
				      plain_text(site->checksum), g_strdup(site->plan),
				      .scopes = g_array_new(FALSE, FALSE,
							    sizeof(struct suite_scope)) };
	g_ptr_array_add(run->sites, copy);
	return copy;
}

void site_result_add_scope(struct site_result *site, const struct suite_scope *scope)
{
	for (guint i = 0; i < site->scopes->len; i++) {
		const struct suite_scope *known =
			&g_array_index(site->scopes, struct suite_scope, i);

		if (known->rig == scope->rig && known->share == scope->share &&
		    known->count == scope->count && known->narrowed_by == scope->narrowed_by)
			return;
	}
	g_array_append_vals(site->scopes, scope, 1);
}

GPtrArray *run_result_scenario_warnings(const struct run_result *run)
{
	GPtrArray *warnings = g_ptr_array_new_with_free_func(g_free);

	for (guint i = 0; i < run->scenarios->len; i++) {
		const struct scenario_result *result = run->scenarios->pdata[i];

		for (guint j = 0;
		     j < result->warnings->len && warnings->len < SCENARIO_WARNINGS_MAX; j++)
			result_add_word(warnings, result->warnings->pdata[j]);
	}
	return warnings;
}

bool run_result_has_part(const struct run_result *run, enum part_command command)
{
	for (guint i = 0; i < run->parts->len; i++)
		if (run_result_part(run, i)->command == command)
			return true;
	return false;
}

const char *part_place(const struct run_part *part)
{
	return part->is_spread ? g_intern_static_string("several rigs") : part->rig;
}

struct run_result *run_result_new(const char *rig, uint32_t seed)
{
	struct run_result *run = g_new(struct run_result, 1);

	*run = (struct run_result){
		.rig = plain_text(rig),
		.seed = seed,
		.sites = g_ptr_array_new_with_free_func(free_site),
		.idle_sites = g_ptr_array_new_with_free_func(g_free),
		.scenarios = g_ptr_array_new_with_free_func((GDestroyNotify)scenario_result_free),
		.parts = g_array_new(FALSE, FALSE, sizeof(struct run_part)),
		.gaps = g_ptr_array_new_with_free_func(g_free),
		.warnings = g_ptr_array_new_with_free_func(g_free),
	};
	g_array_append_vals(run->parts,
			    &(struct run_part){ PART_RUN, g_intern_string(run->rig), seed,
						.shard = 1, .shard_count = 1 },
			    1);
	return run;
}

void run_result_free(struct run_result *run)
{
	if (run == NULL)
		return;
	g_ptr_array_unref(run->scenarios);
	g_array_unref(run->parts);
	g_ptr_array_unref(run->gaps);
	g_ptr_array_unref(run->warnings);
	g_ptr_array_unref(run->sites);
	g_ptr_array_unref(run->idle_sites);
	fmea_free(run->fmea);
	g_free(run->rig);
	g_free(run);
}

uint32_t run_result_count(const struct run_result *run, enum verdict verdict)
{
	uint32_t count = 0;

	for (guint i = 0; i < run->scenarios->len; i++)
		count += ((const struct scenario_result *)run->scenarios->pdata[i])->verdict ==
			 verdict;
	return count;
}
