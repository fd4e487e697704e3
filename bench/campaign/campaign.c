#include "bench/campaign/campaign.h"

#include "bench/campaign/plan.h"
#include "bench/campaign/stages.h"
#include "bench/replay/shrink.h"
#include "bench/run/pool.h"
#include "bench/text/complaint.h"
#include "bench/text/digest.h"
#include "bench/text/source.h"
#include "reports/fmea_write.h"

/* Prints and frees them, and keeps them for the reports if none is an error. */
static bool tell_problems(struct campaign *campaign, struct problems *problems)
{
	g_autofree char *text = problems_text(problems);
	g_auto(GStrv) lines = g_strsplit(text, "\n", -1);

	for (GStrv line = lines; *line != NULL && problems_error_count(problems) == 0; line++)
		result_add_word(campaign->warnings, *line);
	return complaint_print_problems(problems);
}

static bool prepare_sites(struct campaign *campaign)
{
	const struct selection *selection = campaign->setup.selection;
	struct problems *problems = problems_new();

	for (guint i = 0; i < selection->entries->len; i++) {
		void *site = (void *)selection_at(selection, i)->site;

		if (site == NULL || g_hash_table_contains(campaign->risks, site))
			continue;
		g_hash_table_insert(campaign->risks, site,
				    risks_load(campaign->options->risks, site, problems));
		g_hash_table_insert(campaign->surroundings, site,
				    surroundings_new(site, &campaign->options->choice));
	}
	return tell_problems(campaign, problems);
}

/* With no site at all, its own errors say more. */
static bool baseline_fits(const struct campaign *campaign)
{
	g_autoptr(GList) sites = g_hash_table_get_keys(campaign->surroundings);

	if (campaign->baseline == NULL || sites == NULL)
		return true;
	for (const GList *each = sites; each != NULL; each = each->next)
		if (baseline_has_site(campaign->baseline, ((const struct site *)each->data)->name))
			return true;

	g_autofree char *message = g_strdup_printf("--baseline: %s: it is the table of another "
						   "site, and has no case of this campaign's",
						   baseline_name(campaign->baseline));

	setup_complain(message);
	return false;
}

static void show_survey(struct campaign *campaign)
{
	g_autoptr(GPtrArray) reasons = g_ptr_array_new();
	g_autoptr(GArray) counts = g_array_new(FALSE, TRUE, sizeof(guint));

	for (guint i = 0; i < campaign->references->len; i++) {
		const struct reference *reference = campaign->references->pdata[i];
		guint index = reasons->len;

		if (reference->entry->result->verdict != VERDICT_PASS) {
			console_show_scenario(&campaign->console, reference->entry->result);
		} else if (reference->left_out != NULL) {
			if (!g_ptr_array_find_with_equal_func(reasons, reference->left_out,
							      g_str_equal, &index))
				g_ptr_array_add(reasons, (void *)reference->left_out);
			g_array_index(g_array_set_size(counts, reasons->len), guint, index)++;
		}
	}
	console_say(&campaign->console, "%u of %u scenarios take faults.", campaign->usable->len,
		    campaign->references->len);
	for (guint i = 0; i < reasons->len; i++)
		console_say(&campaign->console, "  %u left out: %s",
			    g_array_index(counts, guint, i), (const char *)reasons->pdata[i]);
}

static void show_impossible(struct campaign *campaign)
{
	g_autoptr(GHashTable) kinds = g_hash_table_new(NULL, NULL);
	g_autoptr(GString) names = g_string_new(NULL);

	for (guint i = 0; i < campaign->usable->len; i++) {
		const struct reference *reference = campaign->usable->pdata[i];

		for (guint j = 0; j < reference->impossible->len; j++) {
			const struct tried_fault *tried =
				surroundings_fault(reference->surroundings,
						   g_array_index(reference->impossible, guint, j));
			const char *name = fault_descriptions[tried->fault.kind].name;

			if (g_hash_table_add(kinds, (void *)name))
				g_string_append_printf(names, " %s", name);
		}
	}
	if (names->len > 0)
		console_say(&campaign->console, "This rig cannot inject:%s", names->str);
}

/* Returns how many the whole campaign has. */
static guint plan_shard(struct campaign *campaign)
{
	const struct campaign_options *options = campaign->options;
	g_autoptr(GArray) all = plan_cases(
		campaign->usable, &(struct plan_options){ options->is_quick, options->pair_count,
							  options->run.seed });

	campaign->cases = g_array_new(FALSE, FALSE, sizeof(struct fault_case));
	campaign->plan_digest = campaign->setup.selection->digest;
	/* Shards that were held against different baselines do not make one table. */
	if (campaign->baseline != NULL)
		campaign->plan_digest =
			digest_number(campaign->plan_digest, baseline_digest(campaign->baseline));
	if (all->len > 0)
		campaign_show_idle_choices(campaign, all);
	for (guint i = 0; i < all->len; i++) {
		const struct fault_case *it = &g_array_index(all, struct fault_case, i);

		campaign->plan_digest = digest_number(campaign->plan_digest, it->id);
		if (it->id % options->run.shard_count == options->run.shard - 1)
			g_array_append_vals(campaign->cases, it, 1);
	}
	return all->len;
}

/* Of all that a verdict depends on. The risks and the baseline judge verdicts afterwards. */
static uint64_t fingerprint_of(const struct campaign *campaign, uint64_t site_and_rig)
{
	const struct run_options *options = &campaign->options->run;
	g_autoptr(GMappedFile) program = g_mapped_file_new("/proc/self/exe", FALSE, NULL);
	g_autofree char *checksum =
		program != NULL ? g_compute_checksum_for_data(
					  G_CHECKSUM_SHA1,
					  (const guchar *)g_mapped_file_get_contents(program),
					  g_mapped_file_get_length(program))
				: g_uuid_string_random();
	uint64_t digest = digest_text(digest_text(site_and_rig, checksum), options->rig);

	digest = digest_number(digest_number(digest, options->seed), options->is_unchecked);
	digest = digest_number(digest, options->runs_every_cycle);
	/* It takes no verdict that a short cut gave. */
	digest = digest_number(digest, campaign->options->is_thorough);
	for (guint i = 0; i < campaign->usable->len; i++) {
		const struct reference *reference = campaign->usable->pdata[i];
		const struct scenario_result *result = reference->entry->result;

		digest = digest_text(digest, result->firmware != NULL ? result->firmware : "");
		digest = digest_number(digest, reference->sources);
		if (campaign->setup.rig->kind != RIG_GPIO)
			digest = digest_number(digest, result->trace_digest);
	}
	return digest;
}

static void sweep_and_explain(struct campaign *campaign, uint64_t site_and_rig)
{
	const struct campaign_options *options = campaign->options;
	const struct journal *journal = &campaign->journal;

	campaign->error = journal_open(&campaign->journal, options->run.out,
				       fingerprint_of(campaign, site_and_rig),
				       options->starts_afresh, campaign->cases);
	if (campaign->error != NULL)
		return;
	for (guint i = 0; i < campaign->cases->len; i++)
		campaign->done_count += campaign_case(campaign, i)->is_done;
	if (journal->was_stale)
		console_say(
			&campaign->console,
			"The unfinished campaign here had other inputs, so this starts afresh.");
	console_say(&campaign->console,
		    journal->resumed_count > 0 ? "%u cases; resuming after %u." : "%u cases.",
		    campaign->cases->len, journal->resumed_count);
	campaign_sweep(campaign);
	campaign->is_complete = campaign->done_count == campaign->cases->len;
	campaign_explain(campaign);
}

static void warn_of_unused_risks(const struct campaign *campaign)
{
	const struct campaign_options *options = campaign->options;
	struct problems *problems = problems_new();
	const bool is_whole = options->run.shard_count == 1 && options->run.filter == NULL &&
			      options->run.scenario == NULL && options->run.tags == NULL &&
			      options->choice.targets == NULL && options->choice.kinds == NULL &&
			      campaign->is_complete && !options->is_quick &&
			      options->choice.modes == (1U << MODE_COUNT) - 1;
	g_autoptr(GList) all = g_hash_table_get_values(campaign->risks);
	g_autoptr(GPtrArray) scenarios = g_ptr_array_new();

	for (guint i = 0; i < campaign->references->len; i++)
		g_ptr_array_add(scenarios,
				selection_at(campaign->setup.selection, i)->result->name);
	for (const GList *each = all; each != NULL && is_whole; each = each->next)
		risks_warn_of_unused(each->data, scenarios, problems);
	complaint_print_problems(problems);
}

/* The scenarios of other shards count too, since this one's cases are missing without them. */
static int report(struct campaign *campaign)
{
	const char *out = campaign->options->run.out;

	campaign_write_reports(campaign);

	struct run_result *record = campaign_record(campaign);

	warn_of_unused_risks(campaign);
	console_end_progress(&campaign->console);
	fmea_show(record, stdout);
	if (fmea_whole(record->fmea).new_count > 0 && !campaign->options->is_quick &&
	    baseline_is_quick(campaign->baseline))
		console_say(&campaign->console, "The baseline is of --quick or of format 1, so it "
						"may have left out cases that "
						"are not new. Compare with --quick, or renew it.");
	if (campaign->error == NULL)
		console_say(&campaign->console, "Reports: %s/index.html and %s/fmea.csv", out, out);
	if (!campaign->is_complete)
		console_say(&campaign->console,
			    "The campaign is incomplete. The same command goes on from here.");
	for (guint i = 0; i < campaign->references->len; i++) {
		struct scenario_result *result = selection_at(campaign->setup.selection, i)->result;

		g_ptr_array_add(record->scenarios, result);
		if (result->verdict == VERDICT_FAIL || result->verdict == VERDICT_ERROR)
			console_say(&campaign->console, "Not passed without any fault: %s (%s)",
				    result->name, result->file);
	}

	const int status = setup_status_of(record);

	run_result_free(record);
	return setup_worsen(status, campaign->error);
}

static int run_stages(struct campaign *campaign)
{
	if (!setup_select(&campaign->setup))
		return EXIT_BAD_INPUT;

	const uint64_t site_and_rig = source_digest();

	if (!prepare_sites(campaign) || !campaign_check_targets(campaign) ||
	    !baseline_fits(campaign))
		return EXIT_BAD_INPUT;
	if (campaign->options->run.lists_only)
		return setup_list(&campaign->setup);
	shrink_clear_folder(campaign->options->run.out);
	setup_take_rig(&campaign->setup);
	campaign_survey(campaign);
	if (pool_caught_signal() != 0)
		return EXIT_BAD_INPUT;
	show_survey(campaign);
	show_impossible(campaign);
	if (plan_shard(campaign) > 0)
		sweep_and_explain(campaign, site_and_rig);
	setup_release_rig(&campaign->setup);
	if (campaign->journal.path != NULL)
		return report(campaign);

	campaign_write_reports(campaign);

	struct run_result *record = campaign_record(campaign);
	const int status = setup_status_of(record);

	run_result_free(record);
	setup_complain(campaign->usable->len == 0
			       ? "nothing to run: no scenario can take a fault"
			       : "nothing to run: this rig and site have no such fault");
	return status != EXIT_PASSED ? status : EXIT_BAD_INPUT;
}

int campaign_run(const struct campaign_options *options)
{
	/* Shards divide the cases, and each needs every scenario to know them. */
	struct run_options whole = options->run;
	struct campaign campaign = {
		options,
		.console = console_open(stdout),
		.surroundings =
			g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)surroundings_free),
		.risks = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)risks_free),
		.references = g_ptr_array_new_with_free_func((GDestroyNotify)reference_free),
		.usable = g_ptr_array_new(),
		.warnings = g_ptr_array_new_with_free_func(g_free),
		.findings = g_ptr_array_new_with_free_func((GDestroyNotify)scenario_result_free),
	};

	whole.shard = whole.shard_count = 1;
	setup_open(&campaign.setup, &whole);
	if (options->baseline != NULL && !whole.lists_only)
		campaign.baseline = baseline_load(options->baseline, whole.rig, &campaign.error);
	/* However this one ends, the reports of the one before must not stand for it. */
	if (!whole.lists_only)
		campaign_write_reports(&campaign);

	const int status =
		campaign.error != NULL ? setup_complain(campaign.error) : run_stages(&campaign);

	/* After an error or a signal the same command need only do the rest. */
	journal_close(&campaign.journal,
		      campaign.is_complete && status <= EXIT_FAILED && pool_caught_signal() == 0);
	if (campaign.cases != NULL)
		g_array_unref(campaign.cases);
	baseline_free(campaign.baseline);
	g_ptr_array_unref(campaign.warnings);
	g_ptr_array_unref(campaign.findings);
	g_ptr_array_unref(campaign.usable);
	g_ptr_array_unref(campaign.references);
	g_hash_table_unref(campaign.risks);
	g_hash_table_unref(campaign.surroundings);
	g_free(campaign.error);
	return setup_close(&campaign.setup, status);
}
