/* Builds a site's track plan from its draft. */
#pragma once

#include "bench/site/draft.h"

/* Returns whether the track is whole, so that a way that is not found is really missing. */
bool plan_build(struct draft *draft);
