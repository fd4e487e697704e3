#include "bench/run/run.h"

#include "bench/run/clauses.h"
#include "bench/run/retry.h"
#include "bench/run/worker_result.h"
#include "reports/console.h"
#include "reports/folder/folder.h"
#include "reports/folder/live.h"
#include "reports/history/history.h"
#include "reports/standing.h"

struct run {
	const struct run_options *options;
	struct setup setup;
	struct selection *selection;
	struct run_result *record;
	struct console console;
	GArray *runnable; /* of guint: indices into the selection */
	bool *is_done;    /* for each entry */
	guint done_count;
	guint shown_count;
	struct live_reports live;
	bool has_stopped; /* by --fail-fast, or by reports that cannot be written */
};

static struct entry *entry_of_task(const struct run *run, guint task)
{
	return selection_at(run->selection, g_array_index(run->runnable, guint, task));
}

static bool run_in_worker(void *data, guint task, FILE *output)
{
	const struct run *run = data;
	const struct entry *entry = entry_of_task(run, task);
	struct scenario_result *result = retry_scenario(&run->setup, entry);
	const bool is_sent = worker_result_send(result, output);

	scenario_result_free(result);
	return is_sent;
}

/* In the order of the selection, so that the output does not depend on --jobs. */
static void show_done(struct run *run, bool past_gaps)
{
	for (; run->shown_count < run->selection->entries->len && !run->has_stopped;
	     run->shown_count++) {
		struct entry *entry = selection_at(run->selection, run->shown_count);

		if (!run->is_done[run->shown_count] && !past_gaps)
			return;
		if (!run->is_done[run->shown_count])
			continue;
		console_show_scenario(&run->console, entry->result);
		run->has_stopped =
			run->options->fails_fast && scenario_result_fails_run(entry->result);
		g_ptr_array_add(run->record->scenarios, g_steal_pointer(&entry->result));
	}
}

/* With those that have finished out of turn. */
static void save(struct run *run)
{
	GPtrArray *scenarios = run->record->scenarios;
	const guint shown_count = scenarios->len;

	if (run->options->skips_reports)
		return;
	for (guint i = run->shown_count; i < run->selection->entries->len; i++)
		if (run->is_done[i])
			g_ptr_array_add(scenarios, selection_at(run->selection, i)->result);
	run->has_stopped |= !live_reports_write(&run->live, run->record);
	while (scenarios->len > shown_count)
		g_ptr_array_steal_index(scenarios, scenarios->len - 1);
}

/* A real rig's reports are written between its scenarios, and never while one runs. */
static bool is_real_time(const struct run *run)
{
	return run->setup.rig->kind == RIG_GPIO;
}

static void take_result(void *data, guint task, const struct pool_outcome *outcome)
{
	struct run *run = data;
	struct entry *entry = entry_of_task(run, task);

	worker_result_replace(outcome, &entry->result, entry->path);
	run->is_done[g_array_index(run->runnable, guint, task)] = true;
	run->done_count++;
	show_done(run, false);
	live_reports_outdate(&run->live);
	if (is_real_time(run) || live_reports_are_due(&run->live))
		save(run);
}

static void show_progress(void *data, guint task)
{
	struct run *run = data;

	console_show_progress(&run->console, run->done_count, run->selection->entries->len,
			      entry_of_task(run, task)->result->name);
	if (!is_real_time(run) && live_reports_are_due(&run->live))
		save(run);
}

static void run_selection(struct run *run)
{
	const guint count = run->selection->entries->len;
	g_autoptr(GArray) runnable = g_array_new(FALSE, FALSE, sizeof(guint));
	g_autofree bool *is_done = g_new0(bool, count);

	run->runnable = runnable;
	run->is_done = is_done;
	run->live.is_eager = is_real_time(run);
	for (guint i = 0; i < count; i++) {
		is_done[i] = selection_at(run->selection, i)->result->message != NULL;
		if (!is_done[i])
			g_array_append_vals(runnable, &i, 1);
	}
	run->done_count = count - runnable->len;
	show_done(run, false);
	/* From here on the reports say which shard of what they are. */
	save(run);
	pool_run_until(&(struct pool_work){ runnable->len, setup_jobs(&run->setup), run,
					    run_in_worker, take_result, show_progress },
		       &run->has_stopped);
	/* What has finished is kept, if there is room for it after all. */
	run->has_stopped &= run->live.error == NULL;
	show_done(run, true);
	run->record->is_complete = pool_caught_signal() == 0 && run->shown_count == count;
	run->runnable = NULL;
	run->is_done = NULL;
}

/* Returns NULL, or the error. */
static char *write_folder(const struct run *run)
{
	return run->options->skips_reports ? NULL
					   : report_folder_write(run->options->out, run->record);
}

/* The reports come first, since the history may keep a run waiting. Returns their error. */
static char *write_reports(struct run *run, char **history_error)
{
	const struct run_options *options = run->options;
	char *error = write_folder(run);

	if (options->history != NULL)
		*history_error = history_record(options->history, run->record);
	if (options->history != NULL && *history_error == NULL && error == NULL)
		error = write_folder(run);
	return error;
}

static int run_and_report(struct run *run)
{
	g_autofree char *history_error = NULL;

	setup_describe(&run->setup, run->record);
	clauses_describe(&run->setup, run->record);
	setup_take_rig(&run->setup);
	run_selection(run);
	setup_release_rig(&run->setup);

	g_autofree char *error = write_reports(run, &history_error);

	console_end_progress(&run->console);
	setup_warn_of_scenarios(run->record);
	console_show_summary(&run->console, run->record,
			     error == NULL && !run->options->skips_reports ? run->options->out
									   : NULL);

	const int status = setup_status_of_whole(run->record, run->options->fails_on_flaky);

	return setup_worsen(setup_worsen(status, error != NULL ? error : run->live.error),
			    history_error);
}

static int select_and_run(struct run *run)
{
	if (!setup_select(&run->setup))
		return EXIT_BAD_INPUT;
	run->selection = run->setup.selection;
	run_result_part(run->record, 0)->selection = run->selection->digest;
	for (guint i = 0; i < run->selection->warnings->len; i++) {
		setup_complain(run->selection->warnings->pdata[i]);
		result_add_word(run->record->warnings, run->selection->warnings->pdata[i]);
	}
	return run->options->lists_only ? setup_list(&run->setup) : run_and_report(run);
}

/* Returns NULL, or why the run would be for nothing. */
static char *prepare_output(struct run *run)
{
	const struct run_options *options = run->options;

	if (options->history != NULL)
		run_result_part(run->record, 0)->history_id = history_id_new();

	/* However this run ends, the reports of the one before must not stand for it. */
	char *error = write_folder(run);

	return error == NULL && options->history != NULL ? history_prepare(options->history)
							 : error;
}

int run_scenarios(const struct run_options *options)
{
	struct run run = { options, .record = run_options_record(options, PART_RUN),
			   .console = console_open(stdout), .live = { .folder = options->out } };
	g_autofree char *error = options->lists_only ? NULL : prepare_output(&run);

	setup_open(&run.setup, options);

	const int status = error != NULL ? setup_complain(error) : select_and_run(&run);

	run_result_free(run.record);
	g_free(run.live.error);
	return setup_close(&run.setup, status);
}
