/* A route's path: found in the plan, and held against what the site file states of it. */
#pragma once

#include "bench/site/draft.h"
#include "bench/site/way.h"

/* The one way that a stated route means, or NULL after an error. The caller frees it. */
GArray *route_path_find(struct draft *draft, const struct declaration *declaration,
			const struct site_route *route, uint32_t *steps_left);

/* Gives the route its path sections, points and signals: as stated, or else those of the way. */
void route_path_fill(struct draft *draft, const struct declaration *declaration,
		     struct site_route *route, const GArray *way);

void route_add_need(struct site_route *route, enum need_kind kind, const void *element,
		    enum position position);
