#include "bench/run/run.h"

#include <signal.h>

#include "bench/run/selection.h"
#include "bench/run/worker_result.h"
#include "bench/script/script.h"
#include "drivers/sim.h"
#include "reports/console.h"
#include "reports/folder.h"
#include "reports/plain_text.h"

struct run {
	const struct run_options *options;
	struct selection *selection;
	struct run_result *record;
	struct console console;
	GArray *runnable; /* of guint: indices into the selection */
	bool *is_done;    /* for each entry */
	guint done_count;
	guint shown_count;
};

static int complain(const char *message, enum exit_status status)
{
	g_autofree char *plain = plain_text(message);

	fprintf(stderr, "%s\n", plain);
	return (int)status;
}

static struct entry *entry_of_task(const struct run *run, guint task)
{
	return selection_at(run->selection, g_array_index(run->runnable, guint, task));
}

static bool run_in_worker(void *data, guint task, FILE *output)
{
	const struct run *run = data;
	const struct entry *entry = entry_of_task(run, task);
	const struct site *site = entry->site;
	g_autofree struct rig_wire *wires = world_rig_wires(site);
	struct rig *rig =
		sim_open(&site->tables, wires, site->wires->len, run->options->runs_every_cycle);
	struct script *script = script_load(entry->path, site, run->options->seed);
	struct scenario_result *result = script_run(script, entry->index, rig);

	script_free(script);
	rig_close(rig);

	const bool is_sent = worker_result_send(result, output);

	scenario_result_free(result);
	return is_sent;
}

/* In the order of the selection, so that the output does not depend on --jobs. */
static void show_done(struct run *run, bool past_gaps)
{
	for (; run->shown_count < run->selection->entries->len; run->shown_count++) {
		struct entry *entry = selection_at(run->selection, run->shown_count);

		if (!run->is_done[run->shown_count] && !past_gaps)
			return;
		if (!run->is_done[run->shown_count])
			continue;
		console_show_scenario(&run->console, entry->result);
		g_ptr_array_add(run->record->scenarios, g_steal_pointer(&entry->result));
	}
}

static void take_result(void *data, guint task, const struct pool_outcome *outcome)
{
	struct run *run = data;
	struct entry *entry = entry_of_task(run, task);
	g_autoptr(GPtrArray) results = worker_results_take(outcome, entry->result);

	if (results != NULL) {
		struct scenario_result *result = results->len == 1 ? results->pdata[0] : NULL;

		g_ptr_array_set_free_func(results, (GDestroyNotify)scenario_result_free);
		if (result != NULL && g_str_equal(result->name, entry->result->name)) {
			results->pdata[0] = entry->result;
			entry->result = result;
		} else {
			g_autofree char *message = place_prefix((struct place){ entry->path, 0 },
								"the file changed during the run");

			scenario_result_conclude(entry->result, VERDICT_ERROR, message);
		}
	}
	run->is_done[g_array_index(run->runnable, guint, task)] = true;
	run->done_count++;
	show_done(run, false);
}

static void show_progress(void *data, guint task)
{
	struct run *run = data;

	console_show_progress(&run->console, run->done_count, run->selection->entries->len,
			      entry_of_task(run, task)->result->name);
}

static void run_selection(struct run *run)
{
	const guint count = run->selection->entries->len;
	g_autoptr(GArray) runnable = g_array_new(FALSE, FALSE, sizeof(guint));
	g_autofree bool *is_done = g_new0(bool, count);

	run->runnable = runnable;
	run->is_done = is_done;
	for (guint i = 0; i < count; i++) {
		is_done[i] = selection_at(run->selection, i)->result->message != NULL;
		if (!is_done[i])
			g_array_append_vals(runnable, &i, 1);
	}
	run->done_count = count - runnable->len;
	show_done(run, false);
	pool_run(&(struct pool_work){ runnable->len, run->options->jobs, run, run_in_worker,
				      take_result, show_progress });
	show_done(run, true);
	run->record->is_complete = pool_caught_signal() == 0;
	run->runnable = NULL;
	run->is_done = NULL;
}

/* The worst decides: a run with an error has not shown all that may be failing. */
static int status_of(const struct run_result *record)
{
	int status = EXIT_PASSED;

	for (guint i = 0; i < record->scenarios->len; i++) {
		const struct scenario_result *result = record->scenarios->pdata[i];

		if (result->verdict == VERDICT_FAIL)
			status = MAX(status, EXIT_FAILED);
		else if (result->verdict == VERDICT_ERROR)
			status = MAX(status, result->rig_failed ? EXIT_RIG_FAILED : EXIT_BAD_INPUT);
	}
	return status;
}

static int run_and_report(struct run *run)
{
	const struct run_options *options = run->options;
	const struct run_result *record = run->record;

	run_selection(run);

	g_autofree char *error = report_folder_write(options->out, record);

	console_show_summary(&run->console, record, error == NULL ? options->out : NULL);
	if (error != NULL)
		return complain(error, EXIT_BAD_INPUT);
	/* One shard among several may well hold only skips. */
	if (record->is_complete && options->shard_count == 1 &&
	    run_result_count(record, VERDICT_SKIPPED) == record->scenarios->len)
		return complain("nothing was checked: every scenario was skipped", EXIT_BAD_INPUT);
	return status_of(record);
}

static int list(const struct selection *selection)
{
	int status = EXIT_PASSED;

	for (guint i = 0; i < selection->entries->len; i++) {
		const struct scenario_result *result = selection_at(selection, i)->result;

		if (result->message != NULL) {
			status = complain(result->message, EXIT_BAD_INPUT);
			continue;
		}
		printf("%s:%u: %s", result->file, result->line, result->name);
		for (guint tag = 0; tag < result->tags->len; tag++)
			printf(" [%s]", (const char *)result->tags->pdata[tag]);
		putchar('\n');
	}
	return status;
}

static int select_and_run(struct run *run)
{
	const struct run_options *options = run->options;
	struct problems *problems = problems_new();

	run->selection = selection_make(options, problems);

	g_autofree char *errors = problems_text(problems);

	problems_free(problems);
	if (*errors != '\0')
		return complain(errors, EXIT_BAD_INPUT);
	if (run->selection->count_before_sharding == 0 && pool_caught_signal() == 0)
		return complain(options->filter != NULL || options->tags != NULL
					? "nothing to run: no scenario matches --filter and --tag"
					: "nothing to run: no scenario was found; "
					  "for a site's generic suite use --site SITE alone",
				EXIT_BAD_INPUT);
	return options->lists_only ? list(run->selection) : run_and_report(run);
}

int run_scenarios(const struct run_options *options)
{
	struct run run = { options, .record = run_result_new(options->rig, options->seed),
			   .console = console_open(stdout) };
	/* However this run ends, the reports of the one before must not stand for it. */
	g_autofree char *error =
		options->lists_only ? NULL : report_folder_write(options->out, run.record);

	pool_catch_signals();
	/* A reader that has had enough, such as head, must not cost the reports. */
	sigaction(SIGPIPE, &(struct sigaction){ .sa_handler = SIG_IGN }, NULL);

	const int status = error != NULL ? complain(error, EXIT_BAD_INPUT) : select_and_run(&run);

	selection_free(run.selection);
	run_result_free(run.record);
	return pool_caught_signal() != 0 ? EXIT_SIGNAL_BASE + pool_caught_signal() : status;
}
