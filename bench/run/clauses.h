/* What a run needs to say which rules it has tested. */
#pragma once

#include "bench/run/setup.h"

/*
 * Gives each site of the record its catalogue, or the reason why it has none, and says how much of
 * the generic suite the run has for it. Call it after setup_describe().
 */
void clauses_describe(struct setup *setup, struct run_result *record);
