/* `railbench campaign`: every single fault, at every distinct phase of the scenarios. */
#pragma once

#include "bench/campaign/surroundings.h"
#include "bench/run/options.h"

struct campaign_options {
	struct run_options run;
	struct fault_choice choice;
	const char *risks;    /* or NULL for each site's own */
	const char *baseline; /* an earlier fmea.json, or NULL */
	uint32_t pair_count;
	uint32_t shrink_count;
	bool is_quick;    /* also takes the short cuts that can miss a hazard */
	bool is_thorough; /* not even those that are exact */
	bool takes_faulty_scenarios;
	bool starts_afresh;
};

/* Returns the process's exit status. */
int campaign_run(const struct campaign_options *options);
