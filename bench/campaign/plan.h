/* Which cases a campaign has. */
#pragma once

#include "bench/campaign/case.h"

struct plan_options {
	bool is_quick; /* cases are left out for being like others, which can miss a hazard */
	uint32_t pair_count;
	uint32_t seed;
};

/* An array of struct fault_case, from references that are all usable. The caller frees it. */
GArray *plan_cases(const GPtrArray *references, const struct plan_options *options);
