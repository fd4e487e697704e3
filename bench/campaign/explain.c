/* Turns what a campaign has found into failures, with a short scenario for each hazard. */
#include "bench/campaign/stages.h"
#include "bench/run/worker_result.h"

struct explanation {
	struct campaign *campaign;
	GPtrArray *cases;  /* one for each of the campaign's findings */
	GArray *to_shrink; /* of guint: indices into those */
	guint done_count;
	int64_t start_us;
};

static bool is_trouble(const struct campaign *campaign, const struct fault_case *it)
{
	if (!it->is_done || it->verdict.outcome != OUTCOME_HAZARDOUS)
		return it->is_done && it->verdict.outcome == OUTCOME_ERROR;

	const struct fmea_case recorded = campaign_record_case(campaign, it);

	return fmea_case_fails(&recorded);
}

/* The variants of one fault of one target have one story. */
static bool is_same_story(const struct fault_case *one, const struct fault_case *other)
{
	return one->faults[1] == NULL && other->faults[1] == NULL &&
	       one->reference->surroundings == other->reference->surroundings &&
	       one->faults[0]->fault.target == other->faults[0]->fault.target &&
	       one->faults[0]->fault.kind == other->faults[0]->fault.kind;
}

static void choose_cases(const struct explanation *explanation)
{
	const struct campaign *campaign = explanation->campaign;
	const struct fault_case *last[OUTCOME_COUNT] = { NULL };

	for (guint i = 0; i < campaign->cases->len; i++) {
		struct fault_case *it = campaign_case(campaign, i);

		if (!is_trouble(campaign, it) || (last[it->verdict.outcome] != NULL &&
						  is_same_story(last[it->verdict.outcome], it)))
			continue;
		last[it->verdict.outcome] = it;
		if (it->verdict.outcome == OUTCOME_HAZARDOUS && campaign->is_complete &&
		    explanation->to_shrink->len < campaign->options->shrink_count)
			g_array_append_vals(explanation->to_shrink, &explanation->cases->len, 1);
		g_ptr_array_add(explanation->cases, it);
		g_ptr_array_add(campaign->findings, case_failure(it));
	}
}

static bool shrink_in_worker(void *data, guint task, FILE *output)
{
	const struct explanation *explanation = data;
	const guint index = g_array_index(explanation->to_shrink, guint, task);
	struct scenario_result *result =
		case_shrink(explanation->cases->pdata[index], &explanation->campaign->setup);
	const bool is_sent = worker_result_send(result, output);

	scenario_result_free(result);
	return is_sent;
}

/* The hazard stands, whatever has become of its shrinking. */
static void restore_hazard(struct scenario_result *finding, const char *hazard)
{
	g_autofree char *message = g_strdup_printf("%s\nthere is no short scenario for it: %s",
						   hazard, finding->message);

	finding->rig_failed = false;
	scenario_result_conclude(finding, VERDICT_FAIL, message);
}

static void take_scenario(void *data, guint task, const struct pool_outcome *outcome)
{
	struct explanation *explanation = data;
	const guint index = g_array_index(explanation->to_shrink, guint, task);
	struct fault_case *it = explanation->cases->pdata[index];
	void **finding = &explanation->campaign->findings->pdata[index];
	g_autofree char *hazard = g_strdup(((struct scenario_result *)*finding)->message);
	g_autoptr(GPtrArray) results = worker_results_take(outcome, *finding);

	explanation->done_count++;
	if (results == NULL)
		restore_hazard(*finding, hazard);
	if (results == NULL || results->len != 1)
		return;

	struct scenario_result *result = results->pdata[0];

	scenario_result_free(*finding);
	*finding = result;
	it->reproducer = result->line != 0 ? g_intern_string(result->file) : NULL;
}

static void show_progress(void *data, guint task G_GNUC_UNUSED)
{
	const struct explanation *explanation = data;

	console_show_estimate(&explanation->campaign->console,
			      &(struct estimate){ "hazards shrunk", explanation->done_count,
						  explanation->to_shrink->len,
						  explanation->done_count,
						  g_get_monotonic_time() - explanation->start_us });
}

/* A shrunk scenario no longer tells which case it came from. */
static void note_novelty(const struct campaign *campaign, const struct fault_case *it,
			 struct scenario_result *finding)
{
	const struct fmea_case recorded = campaign_record_case(campaign, it);

	if (recorded.novelty == NULL)
		return;

	g_autofree char *message =
		g_strdup_printf("new hazard in \"%s\", %s: %s\n%s", recorded.scenario,
				recorded.phase, recorded.novelty, finding->message);

	scenario_result_conclude(finding, finding->verdict, message);
}

void campaign_explain(struct campaign *campaign)
{
	g_autoptr(GPtrArray) cases = g_ptr_array_new();
	g_autoptr(GArray) to_shrink = g_array_new(FALSE, FALSE, sizeof(guint));
	struct explanation explanation = { campaign, cases, to_shrink, 0, g_get_monotonic_time() };

	choose_cases(&explanation);
	pool_run(&(struct pool_work){ to_shrink->len, setup_jobs(&campaign->setup), &explanation,
				      shrink_in_worker, take_scenario, show_progress });
	for (guint i = 0; i < cases->len; i++)
		note_novelty(campaign, cases->pdata[i], campaign->findings->pdata[i]);
}
