#include "bench/report/report.h"

#include <sys/stat.h>

#include "bench/replay/shrink.h"
#include "bench/report/links.h"
#include "bench/run/side_files.h"
#include "reports/console.h"
#include "reports/fmea_write.h"
#include "reports/folder/folder.h"
#include "reports/folder/read.h"
#include "reports/history/history.h"
#include "reports/merge/merge.h"
#include "reports/standing.h"

struct merging {
	const struct report_options *options;
	const char *out;
	GPtrArray *records;
	GPtrArray *errors; /* of the folders that cannot be read */
	struct links *links;
	bool is_in_place; /* `out` is one of the folders */
};

static bool are_one_folder(const char *one, const char *other)
{
	struct stat first, second;

	return stat(one, &first) == 0 && stat(other, &second) == 0 &&
	       first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static void name_for_history(struct run_result *record, const char *folder)
{
	g_autofree char *path = g_build_filename(folder, "results.json", NULL);

	for (guint i = 0; i < record->parts->len; i++) {
		struct run_part *part = run_result_part(record, i);

		if (part->history_id == NULL && part->command == PART_RUN)
			part->history_id = history_id_of_file(path, i);
	}
}

static void read_folder(struct merging *merging, const char *folder)
{
	const bool is_in_place = are_one_folder(folder, merging->out);
	g_autofree char *error = NULL;
	struct run_result *record = report_folder_read(folder, &error);

	merging->is_in_place |= is_in_place;
	if (record == NULL) {
		setup_complain(error);
		result_add_word(merging->errors, error);
		return;
	}
	if (merging->options->history != NULL)
		name_for_history(record, folder);
	links_add_source(merging->links, record, folder, is_in_place);
	g_ptr_array_add(merging->records, record);
}

static void add_gap(struct run_result *merged, const char *gap)
{
	result_add_word(merged->gaps, gap);
	merged->is_complete = false;
}

static char *clear_out(const struct merging *merging, const struct run_result *merged)
{
	char *error = report_folder_clear(merging->out, merged->rig, merged->seed);
	bool has_search = false;

	side_files_remove(merging->out, NULL);
	for (guint i = 0; i < merged->parts->len; i++)
		has_search |= run_result_part(merged, i)->command != PART_RUN;
	if (has_search)
		shrink_clear_folder(merging->out);
	return error;
}

/* Returns NULL, or the first error. */
static char *write_out(const struct merging *merging, struct run_result *merged)
{
	char *error = merging->is_in_place ? NULL : clear_out(merging, merged);

	if (error == NULL)
		error = links_bring(merging->links, merged);
	return error != NULL ? error : report_folder_write(merging->out, merged);
}

static void show(const struct run_result *merged, const char *folder)
{
	struct console console = console_open(stdout);

	for (guint i = 0; i < merged->warnings->len; i++)
		setup_complain(merged->warnings->pdata[i]);
	setup_warn_of_scenarios(merged);
	for (guint i = 0; i < merged->scenarios->len; i++) {
		const struct scenario_result *result = merged->scenarios->pdata[i];

		if (result->verdict != VERDICT_SKIPPED &&
		    (result->verdict != VERDICT_PASS || scenario_result_is_flaky(result)))
			console_show_scenario(&console, result);
	}
	if (merged->fmea != NULL)
		fmea_show(merged, stdout);
	console_show_summary(&console, merged, folder);
}

static int write_and_show(const struct merging *merging, struct run_result *merged)
{
	const char *history = merging->options->history;
	g_autofree char *error = write_out(merging, merged);
	g_autofree char *history_error = history != NULL ? history_record(history, merged) : NULL;

	if (history != NULL && history_error == NULL && error == NULL)
		error = report_folder_write(merging->out, merged);
	show(merged, error == NULL ? merging->out : NULL);

	int status = setup_status_of_whole(merged, merging->options->fails_on_flaky);

	if (!merged->is_complete)
		status = MAX(status, EXIT_BAD_INPUT);
	return setup_worsen(setup_worsen(status, error), history_error);
}

static int refuse_in_place(const GPtrArray *reasons)
{
	for (guint i = 0; reasons != NULL && i < reasons->len; i++)
		setup_complain(reasons->pdata[i]);
	return setup_complain("nothing is written, since --out is one of the folders to merge");
}

static int merge_and_write(const struct merging *merging)
{
	const char *named_out = merging->options->out;

	if (merging->is_in_place && merging->errors->len > 0)
		return refuse_in_place(NULL);
	/* A slip in the only name is no reason to lose the last run's reports in the default
	 * folder. */
	if (merging->records->len == 0) {
		g_free(named_out != NULL ? report_folder_clear(named_out, "", 1) : NULL);
		return EXIT_BAD_INPUT;
	}

	g_autoptr(GPtrArray) clashes = g_ptr_array_new_with_free_func(g_free);
	struct run_result *merged =
		merge_records(merging->records, merging->options->is_across_rigs, clashes);

	for (guint i = 0; i < merging->errors->len; i++)
		add_gap(merged, merging->errors->pdata[i]);

	/* Nothing could take the folder's own record out of the mixture again. */
	const bool would_spoil =
		merging->is_in_place && merging->records->len > 1 && clashes->len > 0;
	const int status = would_spoil ? refuse_in_place(clashes) : write_and_show(merging, merged);

	run_result_free(merged);
	return status;
}

int report_merge(const struct report_options *options)
{
	const char *out = options->out != NULL ? options->out : RUN_DEFAULT_OUT;
	g_autoptr(GPtrArray) records =
		g_ptr_array_new_with_free_func((GDestroyNotify)run_result_free);
	g_autoptr(GPtrArray) errors = g_ptr_array_new_with_free_func(g_free);
	struct merging merging = { options, out, records, errors, links_new(out), false };

	for (const char *const *folder = options->folders; *folder != NULL; folder++)
		read_folder(&merging, *folder);

	const int status = merge_and_write(&merging);

	links_free(merging.links);
	return status;
}
