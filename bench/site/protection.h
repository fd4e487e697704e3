/* What a route needs beside its path: overlap, flank protection, key locks and approach. */
#pragma once

#include "bench/site/draft.h"

/* The route must have its path. `way` is that path in the plan. */
void protection_fill(struct draft *draft, const struct declaration *declaration,
		     struct site_route *route, const GArray *way);
