#include "bench/run/setup.h"

#include <inttypes.h>
#include <signal.h>
#include <sys/mman.h>

#include "bench/rigs/hold.h"
#include "bench/rigs/home.h"
#include "bench/run/pool.h"
#include "bench/run/side_files.h"
#include "bench/script/script.h"
#include "bench/site/export.h"
#include "bench/text/complaint.h"
#include "drivers/linux/realtime.h"
#include "reports/standing.h"

int setup_complain(const char *message)
{
	complaint_print(message);
	return EXIT_BAD_INPUT;
}

void setup_warn_of_scenarios(const struct run_result *record)
{
	g_autoptr(GPtrArray) warnings = run_result_scenario_warnings(record);

	for (guint i = 0; i < warnings->len; i++)
		setup_complain(warnings->pdata[i]);
}

int setup_worsen(int status, const char *error)
{
	const int own = error != NULL ? setup_complain(error) : EXIT_PASSED;

	return MAX(status, own);
}

void setup_open(struct setup *setup, const struct run_options *options)
{
	*setup = (struct setup){
		options,
		.mounts = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)mount_free),
		.catalogues =
			g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)catalogue_unref),
		.flash_failure = mmap(NULL, sizeof(struct trouble), PROT_READ | PROT_WRITE,
				      MAP_SHARED | MAP_ANONYMOUS, -1, 0)
	};
	if (setup->flash_failure == MAP_FAILED)
		g_error("no memory");
	script_offer_libraries_beside(home_path("scenarios/generic/lib"));
	pool_catch_signals();
	/* A reader that has had enough, such as head, must not cost the reports. */
	sigaction(SIGPIPE, &(struct sigaction){ .sa_handler = SIG_IGN }, NULL);
}

int setup_close(struct setup *setup, int status)
{
	setup_release_rig(setup);
	munmap(setup->flash_failure, sizeof(struct trouble));
	g_hash_table_unref(setup->mounts);
	g_hash_table_unref(setup->catalogues);
	rig_description_free(setup->rig);
	selection_free(setup->selection);
	return pool_caught_signal() != 0 ? EXIT_SIGNAL_BASE + pool_caught_signal() : status;
}

bool setup_select(struct setup *setup)
{
	const struct run_options *options = setup->options;
	struct problems *problems = problems_new();

	setup->rig = rig_description_load(options->rig, problems);
	if (setup->rig != NULL)
		setup->selection = selection_make(options, problems);

	g_autofree char *errors = problems_text(problems);

	problems_free(problems);
	if (*errors != '\0' || setup->selection == NULL)
		setup_complain(errors);
	else if (setup->selection->count_before_sharding > 0 || pool_caught_signal() != 0)
		return true;
	else if (options->scenario != NULL)
		setup_complain(
			"nothing to run: no scenario that is selected has the name in --scenario");
	else if (options->filter != NULL || options->tags != NULL)
		setup_complain("nothing to run: no scenario matches --filter and --tag");
	else
		setup_complain(
			"nothing to run: no scenario was found; "
			"for a site's generic suite use --site SITE alone, or add --generic");
	return false;
}

bool setup_select_site(struct setup *setup, struct site *site, const char *name)
{
	struct problems *problems = problems_new();

	setup->selection = selection_of_site(site, name);
	setup->rig = rig_description_load(setup->options->rig, problems);

	g_autofree char *errors = problems_text(problems);

	problems_free(problems);
	if (*errors != '\0')
		setup_complain(errors);
	return *errors == '\0';
}

int setup_list(const struct setup *setup)
{
	const struct selection *selection = setup->selection;
	int status = EXIT_PASSED;

	for (guint i = 0; i < selection->entries->len; i++) {
		const struct scenario_result *result = selection_at(selection, i)->result;

		if (result->message != NULL) {
			status = setup_complain(result->message);
			continue;
		}
		printf("%s:%u: %s", result->file, result->line, result->name);
		for (guint tag = 0; tag < result->tags->len; tag++)
			printf(" [%s]", (const char *)result->tags->pdata[tag]);
		putchar('\n');
	}
	return status;
}

static void conclude_unrun(struct scenario_result *result, enum mount_state state,
			   const char *cause)
{
	g_autofree char *message =
		g_strconcat(state == MOUNT_RIG_FAILED ? "the rig failed: " : "", cause, NULL);

	scenario_result_conclude(result, state == MOUNT_UNSUITED ? VERDICT_SKIPPED : VERDICT_ERROR,
				 message);
	result->rig_failed = state == MOUNT_RIG_FAILED;
}

/* Returns those that are ready. The scenarios of the others get their verdict. */
static GPtrArray *mount_sites(struct setup *setup)
{
	GPtrArray *ready = g_ptr_array_new();

	for (guint i = 0; i < setup->selection->entries->len && pool_caught_signal() == 0; i++) {
		const struct entry *entry = selection_at(setup->selection, i);
		struct mount *mount = g_hash_table_lookup(setup->mounts, entry->site);

		if (entry->result->message != NULL)
			continue;
		if (mount == NULL) {
			mount = mount_new(setup->rig, entry->site, setup->options->out);
			mount->runs_every_cycle = setup->options->runs_every_cycle;
			g_hash_table_insert(setup->mounts, (void *)entry->site, mount);
			if (mount->state == MOUNT_READY)
				g_ptr_array_add(ready, mount);
		}
		if (mount->state != MOUNT_READY)
			conclude_unrun(entry->result, mount->state, mount->trouble.text);
	}
	return ready;
}

void setup_take_rig(struct setup *setup)
{
	g_autoptr(GPtrArray) ready = mount_sites(setup);
	struct trouble trouble;

	if (!setup->options->skips_reports)
		side_files_remove(setup->options->out, setup->selection);
	if (setup->rig->kind != RIG_GPIO || ready->len == 0)
		return;
	setup->guard = hold_take(ready, setup->options->patience_ns, pool_caught_signal, &trouble);
	for (guint i = 0; setup->guard == NULL && i < setup->selection->entries->len; i++)
		if (selection_at(setup->selection, i)->result->message == NULL)
			conclude_unrun(selection_at(setup->selection, i)->result, MOUNT_RIG_FAILED,
				       trouble.text);
	if (setup->guard != NULL && !realtime_enter(&trouble))
		fprintf(stderr, "note: %s\n", trouble.text);
	realtime_leave();
}

void setup_release_rig(struct setup *setup)
{
	guard_release(g_steal_pointer(&setup->guard));
}

static void describe_site(const struct site *site, struct run_result *record)
{
	g_autoptr(GString) checksum = g_string_new(NULL);
	g_autofree char *plan = export_plan_json(site);

	for (uint32_t i = 0; i < site_count(site, ELEMENT_BOARD); i++)
		g_string_append_printf(checksum, "%s%08" PRIx32, i > 0 ? " " : "",
				       site_board_at(site, i)->tables.checksum);
	run_result_add_site(record, &(struct site_result){ (char *)site->name, (char *)site->file,
							   checksum->str, .plan = plan });
}

void setup_describe(const struct setup *setup, struct run_result *record)
{
	if (setup->rig == NULL || setup->selection == NULL)
		return;

	GHashTable *sites = setup->selection->sites;
	g_autoptr(GList) paths = g_list_sort(g_hash_table_get_keys(sites), (GCompareFunc)g_strcmp0);

	record->clock = g_intern_static_string(setup->rig->kind == RIG_GPIO ? "real" : "virtual");
	for (const GList *path = paths; path != NULL; path = path->next)
		if (g_hash_table_lookup(sites, path->data) != NULL)
			describe_site(g_hash_table_lookup(sites, path->data), record);
}

const struct mount *setup_mount(const struct setup *setup, const struct site *site)
{
	return g_hash_table_lookup(setup->mounts, site);
}

guint setup_jobs(const struct setup *setup)
{
	/* There is one board, and a target that can be flashed has one memory. */
	return setup->rig->kind == RIG_GPIO || setup->rig->can_flash ? 1 : setup->options->jobs;
}

int setup_status_of(const struct run_result *record)
{
	int status = EXIT_PASSED;

	for (guint i = 0; i < record->scenarios->len; i++) {
		const struct scenario_result *result = record->scenarios->pdata[i];

		if (result->verdict == VERDICT_FAIL && !scenario_result_is_excused(result))
			status = MAX(status, EXIT_FAILED);
		else if (result->verdict == VERDICT_ERROR)
			status = MAX(status, result->rig_failed ? EXIT_RIG_FAILED : EXIT_BAD_INPUT);
	}
	return status;
}

int setup_status_of_whole(const struct run_result *record, bool fails_on_flaky)
{
	const struct run_totals totals = run_result_totals(record);
	const int status = setup_status_of(record);
	/* One shard among several may well hold only skips. */
	const bool is_shard = run_result_is_lone_shard(record);

	if (record->is_complete && !is_shard && totals.skipped == record->scenarios->len)
		return setup_complain("nothing was checked: every scenario was skipped");
	return fails_on_flaky && totals.flaky > 0 ? MAX(status, EXIT_FAILED) : status;
}
