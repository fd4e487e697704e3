/* A running campaign, and the stages that campaign.c takes it through. */
#pragma once

#include "bench/campaign/baseline.h"
#include "bench/campaign/campaign.h"
#include "bench/campaign/journal.h"
#include "bench/campaign/risks.h"
#include "reports/console.h"

struct campaign {
	const struct campaign_options *options;
	struct setup setup;
	struct console console;
	GHashTable *surroundings; /* these two by site */
	GHashTable *risks;
	struct baseline *baseline; /* or NULL */
	GPtrArray *warnings;       /* about the risks */
	GPtrArray *references;     /* one for each entry of the selection */
	GPtrArray *usable;         /* those of them that take faults */
	GArray *cases;
	uint64_t plan_digest; /* of the cases of all shards */
	guint done_count;
	struct journal journal;
	GPtrArray *findings; /* of struct scenario_result: a failure for each hazard and error */
	char *error;         /* that has ended it, or NULL */
	bool is_complete;
};

/* Complains of each --target that no site has, and returns whether there was none. */
bool campaign_check_targets(const struct campaign *campaign);

/* Names each --target and --fault that none of these cases has. */
void campaign_show_idle_choices(struct campaign *campaign, const GArray *cases);

/* Runs each scenario without a fault. Its result is left in its entry. */
void campaign_survey(struct campaign *campaign);

/* Runs the cases that are not done. */
void campaign_sweep(struct campaign *campaign);

/* Fills `findings`. It shrinks hazards only if the campaign is complete. */
void campaign_explain(struct campaign *campaign);

/* A case that is done, as the table has it: rated, and judged by the risks and the baseline. */
struct fmea_case campaign_record_case(const struct campaign *campaign, const struct fault_case *it);

/* The record of all so far. Its scenarios are borrowed from the campaign. */
struct run_result *campaign_record(const struct campaign *campaign);

/* Writes the reports. A failure becomes the campaign's error. */
void campaign_write_reports(struct campaign *campaign);

static inline struct fault_case *campaign_case(const struct campaign *campaign, guint index)
{
	return &g_array_index(campaign->cases, struct fault_case, index);
}
