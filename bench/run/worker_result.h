/* Results on their way from a worker process to the run. */
#pragma once

#include "bench/run/pool.h"
#include "reports/result.h"

/* In the worker. */
bool worker_result_send(const struct scenario_result *result, FILE *output);

/*
 * Returns an array of what the worker sent, whose entries the caller frees. If it did not end well
 * it returns NULL, and concludes `stand_in` with an error that says how it ended.
 */
GPtrArray *worker_results_take(const struct pool_outcome *outcome,
			       struct scenario_result *stand_in);
