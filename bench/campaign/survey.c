/* The runs without a fault. */
#include <string.h>

#include "bench/campaign/foresight.h"
#include "bench/campaign/stages.h"
#include "bench/run/attempt.h"
#include "bench/run/worker_result.h"

struct survey {
	struct campaign *campaign;
	GPtrArray *runnable; /* of struct reference */
	guint done_count;
};

/* First as `run` would, since a scenario that fails by itself can judge no fault. */
static bool run_in_worker(void *data, guint task, FILE *output)
{
	const struct survey *survey = data;
	const struct campaign_options *options = survey->campaign->options;
	const struct setup *setup = &survey->campaign->setup;
	struct reference *reference = survey->runnable->pdata[task];
	struct scenario_result *result = attempt_scenario(setup, reference->entry);

	if (result->verdict == VERDICT_PASS)
		reference_run(reference, setup, options->is_quick, result);

	bool is_sent = worker_result_send(result, output);

	if (result->verdict == VERDICT_PASS) {
		/* In real time no two runs are the same, so nothing can be foreseen. */
		if (!options->is_thorough && setup->rig->kind != RIG_GPIO &&
		    reference->left_out == NULL && !reference->has_own_faults)
			foresight_fill(reference, setup);
		/* An empty line ends the results. */
		is_sent &= fputc('\n', output) != EOF && reference_send(reference, output);
	}
	scenario_result_free(result);
	return is_sent;
}

static void take_result(void *data, guint task, const struct pool_outcome *outcome)
{
	struct survey *survey = data;
	struct reference *reference = survey->runnable->pdata[task];
	struct entry *entry = (struct entry *)reference->entry;
	const char *rest = strstr(outcome->output, "\n\n");

	survey->done_count++;
	worker_result_replace(outcome, &entry->result, entry->path);
	if (entry->result->verdict != VERDICT_PASS)
		return;
	if (rest == NULL || !reference_take(reference, rest + 2))
		reference->left_out = g_intern_static_string(REFERENCE_IS_UNSTEADY);
	if (g_strcmp0(reference->left_out, REFERENCE_IS_UNSTEADY) == 0)
		scenario_result_conclude(entry->result, VERDICT_FAIL, REFERENCE_IS_UNSTEADY);
	else if (reference->left_out == NULL && reference->has_own_faults &&
		 !survey->campaign->options->takes_faulty_scenarios)
		reference->left_out = "it has faults of its own; --on-top takes it in";
}

static void show_progress(void *data, guint task)
{
	const struct survey *survey = data;
	const struct reference *reference = survey->runnable->pdata[task];

	console_show_progress(&survey->campaign->console, survey->done_count, survey->runnable->len,
			      reference->entry->result->name);
}

static bool takes_faults(const struct campaign *campaign, const struct site *site)
{
	for (guint i = 0; i < campaign->usable->len; i++)
		if (((const struct reference *)campaign->usable->pdata[i])->entry->site == site)
			return true;
	return false;
}

/* Or the cases of the other sites would seem to speak for it. */
static void blame_untried_sites(const struct campaign *campaign)
{
	g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);

	for (guint i = 0; i < campaign->references->len && campaign->usable->len > 0; i++) {
		const struct reference *reference = campaign->references->pdata[i];
		const struct entry *entry = reference->entry;

		if (entry->result->verdict != VERDICT_PASS ||
		    reference->surroundings->faults->len == 0 ||
		    !g_hash_table_add(seen, (void *)entry->site) ||
		    takes_faults(campaign, entry->site))
			continue;

		g_autofree char *message = g_strdup_printf(
			"no scenario of site \"%s\" can take a fault. This one is left out: %s",
			entry->site->name, reference->left_out);

		scenario_result_conclude(entry->result, VERDICT_ERROR, message);
	}
}

void campaign_survey(struct campaign *campaign)
{
	const struct selection *selection = campaign->setup.selection;
	g_autoptr(GPtrArray) runnable = g_ptr_array_new();
	struct survey survey = { campaign, runnable, 0 };

	for (guint i = 0; i < selection->entries->len; i++) {
		const struct entry *entry = selection_at(selection, i);
		struct reference *reference = reference_new(
			entry, g_hash_table_lookup(campaign->surroundings, entry->site));

		g_ptr_array_add(campaign->references, reference);
		if (entry->result->message == NULL)
			g_ptr_array_add(runnable, reference);
	}
	pool_run(&(struct pool_work){ runnable->len, setup_jobs(&campaign->setup), &survey,
				      run_in_worker, take_result, show_progress });
	for (guint i = 0; i < runnable->len; i++) {
		struct reference *reference = runnable->pdata[i];

		if (reference->entry->result->verdict == VERDICT_PASS &&
		    reference->left_out == NULL)
			g_ptr_array_add(campaign->usable, reference);
	}
	blame_untried_sites(campaign);
}
