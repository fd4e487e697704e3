/* From a running campaign to the record that its reports are made of. */
#include "bench/campaign/stages.h"
#include "reports/folder/folder.h"

/* A pair is no worse than either of its faults alone, if that one is accepted with this hazard. */
static const char *reason_for(const struct campaign *campaign, const struct fault_case *it,
			      const char *hazard)
{
	struct risks *risks = g_hash_table_lookup(campaign->risks, it->reference->entry->site);
	const char *reason = NULL;

	for (size_t i = 0; i < INJECTIONS_MAX && it->faults[i] != NULL && reason == NULL; i++)
		reason = risks_reason(risks, &it->faults[i]->fault, hazard,
				      it->reference->entry->result->name);
	return reason;
}

/* The reason for which a hazardous case is accepted, or NULL. */
static const char *acceptance_of(const struct campaign *campaign, const struct fault_case *it)
{
	if (it->verdict.outcome != OUTCOME_HAZARDOUS)
		return NULL;

	g_auto(GStrv) kinds = fmea_verdict_hazards(&it->verdict);
	const char *reason = reason_for(campaign, it, it->verdict.hazard);

	for (GStrv kind = kinds; *kind != NULL; kind++)
		if (reason_for(campaign, it, *kind) == NULL)
			return NULL;
	return reason;
}

struct fmea_case campaign_record_case(const struct campaign *campaign, const struct fault_case *it)
{
	const struct scenario_result *scenario = it->reference->entry->result;
	const struct tried_fault *first = it->faults[0], *second = it->faults[1];
	g_autofree char *other =
		second != NULL ? g_strjoin(" ", second->fault.target, second->variant, NULL) : NULL;
	g_autofree char *phases =
		second != NULL ? g_strjoin("; ", it->phases[0]->text, it->phases[1]->text, NULL)
			       : NULL;
	struct fmea_case recorded = {
		{ g_intern_string(scenario->site), first->fault.target,
		  g_intern_static_string(fault_descriptions[first->fault.kind].name),
		  first->variant, g_intern_string(other), it->fault_number,
		  second != NULL ? MAX(first->side, second->side) : first->side },
		g_intern_string(scenario->name),
		g_intern_string(scenario->file),
		second != NULL ? g_intern_string(phases) : it->phases[0]->text,
		it->number,
		it->verdict,
		.accepted = acceptance_of(campaign, it),
		.reproducer = it->reproducer,
	};

	fmea_case_rate(&recorded);
	if (campaign->baseline != NULL && it->verdict.outcome == OUTCOME_HAZARDOUS)
		recorded.novelty = baseline_novelty(campaign->baseline, &recorded);
	return recorded;
}

struct run_result *campaign_record(const struct campaign *campaign)
{
	const struct run_options *options = &campaign->options->run;
	struct run_result *record = run_options_record(options, PART_CAMPAIGN);

	run_result_part(record, 0)->selection = campaign->plan_digest;
	g_ptr_array_set_free_func(record->scenarios, NULL);
	record->is_complete = campaign->is_complete;
	record->fmea = fmea_new();
	record->fmea->is_quick = campaign->options->is_quick;
	record->fmea->baseline =
		campaign->baseline != NULL ? baseline_name(campaign->baseline) : NULL;
	for (guint i = 0; i < campaign->warnings->len; i++)
		result_add_word(record->warnings, campaign->warnings->pdata[i]);
	setup_describe(&campaign->setup, record);
	/* Every shard runs them all, and reports its share. */
	for (guint i = options->shard - 1; campaign->cases != NULL && i < campaign->references->len;
	     i += options->shard_count)
		g_ptr_array_add(record->scenarios,
				selection_at(campaign->setup.selection, i)->result);
	g_ptr_array_extend(record->scenarios, campaign->findings, NULL, NULL);
	for (guint i = 0; campaign->cases != NULL && i < campaign->cases->len; i++) {
		record->fmea->planned_count++;
		if (!campaign_case(campaign, i)->is_done)
			continue;

		const struct fmea_case it =
			campaign_record_case(campaign, campaign_case(campaign, i));

		g_array_append_vals(record->fmea->cases, &it, 1);
	}
	return record;
}

void campaign_write_reports(struct campaign *campaign)
{
	struct run_result *record = campaign_record(campaign);
	g_autofree char *error = report_folder_write(campaign->options->run.out, record);

	if (campaign->error == NULL)
		campaign->error = g_steal_pointer(&error);
	run_result_free(record);
}
