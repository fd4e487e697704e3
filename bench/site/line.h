/* A single line in the plan: its track, its line points in order, and their signals. */
#pragma once

#include "bench/site/draft.h"
#include "bench/site/way.h"

/* Every section must have its board. */
void lines_build(struct draft *draft);

/* Whether a way is the one from a block signal straight on to the next line point. */
bool line_is_block_way(const GArray *way);

/* Holds a route's needs against who owns them, and finds out whether it leads onto a line. */
void line_check_route(struct draft *draft, const struct declaration *declaration,
		      struct site_route *route, const GArray *way);

/* The heading, 0 or 1, of a train that enters a piece of a line at this port. */
static inline unsigned int line_heading_at(const struct site_port *in)
{
	return (in->role == PORT_TIP) == in->piece->is_tip_first;
}
