#include "bench/campaign/reference.h"

#include <time.h>

#include "bench/diagram/load.h"
#include "bench/field/train.h"
#include "bench/run/attempt.h"
#include "bench/text/source.h"
#include "reports/json_value.h"

#define COSTLY_CLOCKS (CLOCKS_PER_SEC / 1000)

struct survey {
	struct reference *reference;
	uint32_t seed;
	struct phase_log *log;
	struct watcher *watcher;
};

struct reference *reference_new(const struct entry *entry, const struct surroundings *surroundings)
{
	struct reference *reference = g_new(struct reference, 1);

	*reference = (struct reference){
		entry,
		surroundings,
		.conduct.alarms = g_hash_table_new(NULL, NULL),
		.reckless = g_ptr_array_new(),
		.phases = g_array_new(FALSE, FALSE, sizeof(struct phase)),
		.impossible = g_array_new(FALSE, FALSE, sizeof(guint)),
	};
	return reference;
}

void reference_free(struct reference *reference)
{
	if (reference == NULL)
		return;
	g_hash_table_unref(reference->conduct.alarms);
	g_ptr_array_unref(reference->reckless);
	g_array_unref(reference->phases);
	g_array_unref(reference->impossible);
	g_free(reference);
}

static void on_begin(void *data, struct trial *trial)
{
	const struct survey *survey = data;
	const struct reference *reference = survey->reference;

	phase_log_begin(survey->log, trial);
	for (guint i = 0; i < reference->surroundings->faults->len; i++)
		if (!injector_can(trial->world->injector,
				  &surroundings_fault(reference->surroundings, i)->fault))
			g_array_append_vals(reference->impossible, &i, 1);
}

static void on_event(void *data, const struct trace_event *event)
{
	phase_log_event(((const struct survey *)data)->log, event);
}

static void on_stimulus(void *data, const struct call *call)
{
	const struct survey *survey = data;

	survey->reference->has_own_faults |= g_str_equal(call->reader.owner, "inject") ||
					     g_str_equal(call->reader.owner, "power");
	phase_log_stimulus(survey->log, call);
}

static void on_end(void *data, struct trial *trial)
{
	const struct survey *survey = data;
	const GPtrArray *trains = trial->world->field->trains;

	for (guint i = 0; i < trains->len; i++)
		survey->reference->has_own_faults |=
			!((const struct train *)trains->pdata[i])->spec.obeys_signals;
	phase_log_cut(survey->log, trial, survey->reference->phases);
}

static struct script *load(void *data)
{
	struct survey *survey = data;
	const struct entry *entry = survey->reference->entry;
	const uint64_t sources_before = source_digest();
	struct script *script = diagram_load_any(entry->path, entry->site, survey->seed);

	survey->reference->loaded = source_digest() - sources_before;
	watcher_free(survey->watcher);
	survey->watcher = watcher_attach(
		script, &(struct watching){ .hooks = { survey, on_event, on_begin, on_stimulus,
						       NULL, on_end } });
	return script;
}

struct script *reference_load(const struct reference *reference, uint32_t seed)
{
	const struct entry *entry = reference->entry;
	const uint64_t sources_before = source_digest();
	struct script *script = diagram_load_any(entry->path, entry->site, seed);

	if (source_digest() - sources_before != reference->loaded)
		problems_error(script->problems, (struct place){ entry->path, 0 },
			       "it, or a file that it reads, changed during the campaign");
	return script;
}

/* Past its end, a scenario is not to blame for where its own faults and reckless steps lead. */
static void fail_on_new_hazard(const struct reference *reference,
			       const struct supervisor *supervisor, struct scenario_result *first)
{
	const struct finding *finding = &supervisor->finding;
	const bool is_late = finding->time_ns > first->duration_ns;

	if (finding->kind == NULL || first->hazards->len > 0 ||
	    (is_late && (reference->has_own_faults || supervisor->reckless->len > 0)))
		return;

	g_autofree char *message = g_strdup_printf(
		"%s:%u: hazard %s at %s, with no fault of the campaign's, %s: %s", first->file,
		first->line, finding->kind, duration_format_clock(finding->time_ns).text,
		is_late ? "just after the scenario's end" : "in a second run", finding->text);

	scenario_result_conclude(first, VERDICT_FAIL, message);
}

void reference_run(struct reference *reference, const struct setup *setup, bool is_quick,
		   struct scenario_result *first)
{
	const struct entry *entry = reference->entry;
	const uint64_t sources_before = source_digest();
	struct survey survey = { reference, setup->options->seed,
				 phase_log_new(reference->surroundings, !is_quick), NULL };
	const clock_t start = clock();
	struct scenario_result *result = attempt_run(
		&(struct attempt){ setup, entry->site, entry->index, &survey, load, NULL });
	const struct watcher *watcher = survey.watcher;
	const struct supervisor *supervisor = watcher->supervisor;

	fail_on_new_hazard(reference, supervisor, first);
	if (supervisor->finding.kind != NULL || supervisor->was_stopped)
		reference->left_out = "it has a hazard of its own";
	else if (result->verdict != VERDICT_PASS || watcher->miss_count > 0)
		reference->left_out = REFERENCE_IS_UNSTEADY;
	reference->is_costly = clock() - start > COSTLY_CLOCKS;
	reference->sources = source_digest() - sources_before;
	g_hash_table_unref(reference->conduct.alarms);
	reference->conduct = watcher->conduct;
	g_hash_table_ref(reference->conduct.alarms);
	g_ptr_array_extend(reference->reckless, supervisor->reckless, NULL, NULL);
	watcher_free(survey.watcher);
	phase_log_free(survey.log);
	scenario_result_free(result);
}

static json_t *json_of_phase(const struct phase *phase)
{
	return json_pack("[iIIsbiIiIs?]", phase->group, (json_int_t)phase->key,
			 (json_int_t)phase->story, phase->text, phase->is_first,
			 phase->middle.stimulus, (json_int_t)phase->middle.offset_ns,
			 phase->late.stimulus, (json_int_t)phase->late.offset_ns, phase->foresight);
}

bool reference_send(const struct reference *reference, FILE *output)
{
	json_t *alarms = json_object(), *reckless = json_array();
	json_t *phases = json_array(), *impossible = json_array();
	GHashTableIter walk;
	void *alarm = NULL, *count = NULL;

	g_hash_table_iter_init(&walk, reference->conduct.alarms);
	while (g_hash_table_iter_next(&walk, &alarm, &count))
		json_object_set_new(alarms, alarm, json_integer(GPOINTER_TO_UINT(count)));
	for (guint i = 0; i < reference->reckless->len; i++)
		json_array_append_new(reckless, json_string(reference->reckless->pdata[i]));
	for (guint i = 0; i < reference->phases->len; i++)
		json_array_append_new(
			phases, json_of_phase(&g_array_index(reference->phases, struct phase, i)));
	for (guint i = 0; i < reference->impossible->len; i++)
		json_array_append_new(impossible,
				      json_integer(g_array_index(reference->impossible, guint, i)));
	return json_put(json_pack("[s?bbIIIIIoooo]", reference->left_out, reference->has_own_faults,
				  reference->is_costly, (json_int_t)reference->sources,
				  (json_int_t)reference->loaded,
				  (json_int_t)reference->conduct.digest,
				  (json_int_t)reference->conduct.duration_ns,
				  (json_int_t)reference->conduct.stillness_ns, alarms, reckless,
				  phases, impossible),
			output, JSON_COMPACT) &&
	       fputc('\n', output) != EOF;
}

static bool take_phase(struct reference *reference, json_t *value)
{
	json_int_t key = 0, story = 0, middle_ns = 0, late_ns = 0;
	int group = 0, is_first = 0, middle = 0, late = 0;
	const char *text = NULL;
	json_t *foresight = NULL;

	if (json_unpack(value, "[iIIsbiIiIo]", &group, &key, &story, &text, &is_first, &middle,
			&middle_ns, &late, &late_ns, &foresight) != 0)
		return false;
	g_array_append_vals(reference->phases,
			    &(struct phase){ (guint)group,
					     (uint64_t)key,
					     (uint64_t)story,
					     g_intern_string(text),
					     is_first != 0,
					     .middle = { (uint32_t)middle, middle_ns },
					     { (uint32_t)late, late_ns },
					     g_intern_string(json_string_value(foresight)) },
			    1);
	return true;
}

bool reference_take(struct reference *reference, const char *line)
{
	json_t *root = json_loads(line, 0, NULL);
	json_t *left_out = NULL, *alarms = NULL, *reckless = NULL, *phases = NULL;
	json_t *impossible = NULL, *value = NULL;
	json_int_t sources = 0, loaded = 0, digest = 0, duration_ns = 0, stillness_ns = 0;
	int has_own_faults = 0, is_costly = 0;
	const char *alarm = NULL;
	bool is_whole = json_unpack(root, "[obbIIIIIoooo]", &left_out, &has_own_faults, &is_costly,
				    &sources, &loaded, &digest, &duration_ns, &stillness_ns,
				    &alarms, &reckless, &phases, &impossible) == 0;

	reference->left_out = g_intern_string(json_string_value(left_out));
	reference->has_own_faults = has_own_faults != 0;
	reference->is_costly = is_costly != 0;
	reference->conduct.stillness_ns = stillness_ns;
	reference->sources = (uint64_t)sources;
	reference->loaded = (uint64_t)loaded;
	reference->conduct.digest = (uint64_t)digest;
	reference->conduct.duration_ns = duration_ns;
	json_object_foreach(alarms, alarm, value)
		g_hash_table_insert(reference->conduct.alarms, (void *)g_intern_string(alarm),
				    GUINT_TO_POINTER((guint)json_integer_value(value)));
	for (size_t i = 0; i < json_array_size(reckless); i++)
		g_ptr_array_add(reference->reckless, (void *)g_intern_string(json_string_value(
							     json_array_get(reckless, i))));
	for (size_t i = 0; i < json_array_size(phases); i++)
		is_whole &= take_phase(reference, json_array_get(phases, i));
	for (size_t i = 0; i < json_array_size(impossible); i++)
		g_array_append_vals(
			reference->impossible,
			&(guint){ (guint)json_integer_value(json_array_get(impossible, i)) }, 1);
	json_decref(root);
	return is_whole;
}
