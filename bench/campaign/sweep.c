/* Runs the cases in workers, a batch to each. */
#include "bench/campaign/branches.h"
#include "bench/campaign/stages.h"

/* On sim a process would cost more than its case. */
#define BATCH_SIZE_ON_SIM 64
/* A rig that fails so often in a row will not mend itself. */
#define ERRORS_IN_A_ROW_MAX 10
/* Reports are renewed each second, unless that would take more than this share of the time. */
#define REPORT_SHARE_DIVISOR 20

struct sweep {
	struct campaign *campaign;
	GPtrArray *batches; /* each an array of struct fault_case, of one scenario */
	guint batch_size;
	guint errors_in_a_row;
	bool has_stopped;
	int64_t start_us;
	int64_t report_due_us;
	guint done_before;
};

/* A process is copied in a time that grows with its memory, so this worker drops all other cases.
 */
static bool run_as_branches(const struct campaign *campaign, const GPtrArray *batch, FILE *output)
{
	g_autofree struct fault_case *own = g_new(struct fault_case, batch->len);

	for (guint i = 0; i < batch->len; i++) {
		own[i] = *(const struct fault_case *)batch->pdata[i];
		batch->pdata[i] = &own[i];
	}
	g_free(g_array_steal(campaign->cases, NULL));
	return branches_run(batch, &campaign->setup, output);
}

static bool run_in_worker(void *data, guint task, FILE *output)
{
	const struct sweep *sweep = data;
	const struct campaign *campaign = sweep->campaign;
	const GPtrArray *batch = sweep->batches->pdata[task];
	const struct fault_case *first = batch->pdata[0];
	bool is_sent = true;

	if (batch->len > 1 && first->reference->is_costly && first->faults[1] == NULL &&
	    !campaign->options->is_thorough)
		return run_as_branches(campaign, batch, output);
	for (guint i = 0; i < batch->len && is_sent; i++) {
		const struct fault_case *it = batch->pdata[i];
		const struct fmea_verdict verdict = case_run(it, &campaign->setup);

		/* At once, so that a crash is laid to its own case. */
		is_sent = journal_write_line(it->id, &verdict, output) && fflush(output) == 0;
	}
	return is_sent;
}

static void finish_case(struct sweep *sweep, struct fault_case *it)
{
	struct campaign *campaign = sweep->campaign;
	const bool is_error = it->verdict.outcome == OUTCOME_ERROR;

	it->is_done = true;
	campaign->done_count++;
	sweep->errors_in_a_row = is_error ? sweep->errors_in_a_row + 1 : 0;
	if (!is_error && campaign->error == NULL)
		campaign->error = journal_add(&campaign->journal, it);
	sweep->has_stopped |=
		campaign->error != NULL || sweep->errors_in_a_row >= ERRORS_IN_A_ROW_MAX;
}

static struct fault_case *open_case(const GPtrArray *batch, const uint64_t *id)
{
	for (guint i = 0; i < batch->len; i++) {
		struct fault_case *it = batch->pdata[i];

		if (!it->is_done && (id == NULL || it->id == *id))
			return it;
	}
	return NULL;
}

/* The cases after one that took its worker with it stay open for the next round. */
static void take_verdicts(void *data, guint task, const struct pool_outcome *outcome)
{
	struct sweep *sweep = data;
	const GPtrArray *batch = sweep->batches->pdata[task];
	g_auto(GStrv) lines = g_strsplit(outcome->output, "\n", -1);
	struct pool_outcome rest = { outcome->status, "" };
	struct fault_case *it = NULL;

	for (size_t i = 0; lines[i] != NULL; i++) {
		struct fmea_verdict verdict;
		uint64_t id = 0;

		if (journal_read_line(lines[i], &id, &verdict) &&
		    (it = open_case(batch, &id)) != NULL) {
			it->verdict = verdict;
			finish_case(sweep, it);
		} else if (*lines[i] != '\0') {
			rest.output = lines[i];
		}
	}
	if ((it = open_case(batch, NULL)) != NULL) {
		it->verdict = case_death(it, &rest);
		finish_case(sweep, it);
	}
}

static void show_progress(void *data, guint task G_GNUC_UNUSED)
{
	struct sweep *sweep = data;
	struct campaign *campaign = sweep->campaign;
	const int64_t now_us = g_get_monotonic_time();

	console_show_estimate(&campaign->console,
			      &(struct estimate){ "cases", campaign->done_count,
						  campaign->cases->len,
						  campaign->done_count - sweep->done_before,
						  now_us - sweep->start_us });
	if (now_us < sweep->report_due_us)
		return;
	campaign_write_reports(campaign);
	sweep->has_stopped |= campaign->error != NULL;
	sweep->report_due_us =
		now_us +
		MAX(G_USEC_PER_SEC, REPORT_SHARE_DIVISOR * (g_get_monotonic_time() - now_us));
}

/* In the order of their first cases' ids, which is as good as random and keeps the estimate even.
 */
static int compare_batches(const void *one, const void *other)
{
	const struct fault_case *first = (*(GPtrArray *const *)one)->pdata[0];
	const struct fault_case *second = (*(GPtrArray *const *)other)->pdata[0];

	return (first->id > second->id) - (first->id < second->id);
}

static void make_batches(const struct sweep *sweep)
{
	const struct campaign *campaign = sweep->campaign;
	g_autoptr(GHashTable) filling = g_hash_table_new(NULL, NULL); /* by reference */

	g_ptr_array_set_size(sweep->batches, 0);
	for (guint i = 0; i < campaign->cases->len; i++) {
		struct fault_case *it = campaign_case(campaign, i);
		GPtrArray *batch = g_hash_table_lookup(filling, it->reference);

		if (it->is_done)
			continue;
		if (batch == NULL || batch->len == sweep->batch_size ||
		    (((struct fault_case *)batch->pdata[0])->faults[1] == NULL) !=
			    (it->faults[1] == NULL)) {
			batch = g_ptr_array_new();
			g_ptr_array_add(sweep->batches, batch);
			g_hash_table_insert(filling, (void *)it->reference, batch);
		}
		g_ptr_array_add(batch, it);
	}
	g_ptr_array_sort(sweep->batches, compare_batches);
}

void campaign_sweep(struct campaign *campaign)
{
	g_autoptr(GPtrArray) batches =
		g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
	struct sweep sweep = {
		campaign,
		batches,
		campaign->setup.rig->kind == RIG_IN_PROCESS ? BATCH_SIZE_ON_SIM : 1,
		.start_us = g_get_monotonic_time(),
		.done_before = campaign->done_count,
	};

	while (campaign->done_count < campaign->cases->len && !sweep.has_stopped &&
	       pool_caught_signal() == 0) {
		make_batches(&sweep);
		pool_run_until(&(struct pool_work){ batches->len, setup_jobs(&campaign->setup),
						    &sweep, run_in_worker, take_verdicts,
						    show_progress },
			       &sweep.has_stopped);
	}
}
