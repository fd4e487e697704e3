/* One route with its table rows, as the four files of the route automaton see it. */
#pragma once

#include "interlocking/core/state.h"

struct route_view {
	const struct interlocking *core;
	const struct route_row *row;
	const struct need_row *needs;
	struct route *route;
};

static inline struct route_view route_view_of(const struct interlocking *core, uint16_t index)
{
	const struct route_row *row = &core->site->routes[index];

	return (struct route_view){ core, row, &core->site->needs[row->first_need],
				    &core->routes[index] };
}

static inline const struct section *route_section(const struct route_view *view, uint16_t step)
{
	return &view->core->sections[view->needs[step].element];
}

static inline uint16_t route_last_step(const struct route_view *view)
{
	return (uint16_t)(view->row->steps - 1U);
}

static inline bool route_holds(const struct route_view *view, const struct need_row *need)
{
	return view->route->state >= STATE_LOCKING && need->step >= view->route->released;
}

static inline bool route_leads_onto_line(const struct route_row *row)
{
	return row->exit >= EXIT_LINE_BACKWARD;
}

static inline uint8_t route_line_heading(const struct route_row *row)
{
	return row->exit == EXIT_LINE_FORWARD;
}

static inline bool need_is_section(const struct need_row *need)
{
	return need->kind == NEED_PATH_SECTION || need->kind == NEED_OVERLAP_SECTION;
}

static inline bool need_is_point(const struct need_row *need)
{
	return need->kind == NEED_PATH_POINT || need->kind == NEED_OVERLAP_POINT ||
	       need->kind == NEED_FLANK_POINT;
}

/* SG-5: the one section that a route may find occupied. */
static inline bool route_may_find_occupied(const struct route_view *view,
					   const struct need_row *need)
{
	return view->row->kind == ROUTE_KIND_SHUNT && need == &view->needs[route_last_step(view)];
}
