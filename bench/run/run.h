/* `railbench run`: selects scenarios, runs them, and reports. */
#pragma once

#include "bench/run/options.h"

/* Returns the process's exit status. */
int run_scenarios(const struct run_options *options);
