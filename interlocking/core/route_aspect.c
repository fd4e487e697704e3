#include "interlocking/core/route_aspect.h"

#include "interlocking/core/line.h"

static const struct signal *exit_signal(const struct route_view *view)
{
	const uint16_t index = view->row->exit_signal;

	return index == ELEMENT_NONE ? NULL : &view->core->signals[index];
}

static const struct line_side *line_side_of(const struct route_view *view)
{
	return &view->core->line->sides[route_line_heading(view->row)];
}

static bool is_entry(const struct route_view *view, const struct need_row *need)
{
	return need->element == view->row->entry_signal;
}

/* SG-2, SG-5 */
static enum aspect aspect_for(const struct route_view *view, const struct need_row *need)
{
	const struct signal *next = exit_signal(view);

	if (view->row->kind == ROUTE_KIND_SHUNT || !is_entry(view, need))
		return ASPECT_SHUNT;
	if (route_leads_onto_line(view->row)) /* LN-7 */
		return neighbour_says(&line_side_of(view)->neighbour, LINE_SIGNAL_CLEAR)
			       ? ASPECT_PROCEED
			       : ASPECT_CAUTION;
	if (next == NULL)
		return view->row->exit == EXIT_BUFFER ? ASPECT_CAUTION : ASPECT_PROCEED;
	return next->proved_clear ? ASPECT_PROCEED : ASPECT_CAUTION;
}

/* SG-4, SG-6: it has a lamp to clear with, and one that is passed can be put back to red. */
static bool can_clear(const struct route_view *view, const struct need_row *need)
{
	const struct signal *signal = &view->core->signals[need->element];

	if (!is_entry(view, need) && signal_red_has_failed(signal))
		return false;
	return signal_best_aspect(signal, aspect_for(view, need)) != ASPECT_STOP;
}

/* SG-1 */
static bool is_met(const struct route_view *view, const struct need_row *need)
{
	const struct interlocking *core = view->core;

	if (need_is_section(need))
		return section_is_clear(&core->sections[need->element]) ||
		       (view->route->onto_occupied && route_may_find_occupied(view, need));
	if (need_is_point(need))
		return point_is_in(&core->points[need->element], need->position);
	if (need->kind == NEED_PATH_SIGNAL)
		return can_clear(view, need);
	if (need->kind == NEED_FLANK_SIGNAL)
		return signal_protects(&core->signals[need->element]);
	if (need->kind == NEED_LOCK)
		return core->locks[need->element].status == LOCK_LOCKED;
	return true;
}

static bool exit_is_safe(const struct route_view *view)
{
	const struct signal *next = exit_signal(view);

	if (route_leads_onto_line(view->row))
		return line_way_is_open(view->core, route_line_heading(view->row));
	if (next == NULL)
		return true;
	if (signal_red_has_failed(next)) /* SG-4 */
		return false;
	/* SG-7: a driver would take that shunt signal for one along the train route. */
	return view->row->kind == ROUTE_KIND_SHUNT || view->row->exit != EXIT_SHUNT_SIGNAL ||
	       !next->on_sight;
}

/* The number of steps from the entry whose signals must not be clear now. */
static uint16_t unsafe_steps(const struct route_view *view)
{
	uint16_t count = 0;

	if (!exit_is_safe(view))
		return view->row->steps;
	for (uint16_t i = 0; i < view->row->need_count; i++) {
		const struct need_row *need = &view->needs[i];

		if (need->step >= count && !is_met(view, need))
			count = (uint16_t)(need->step + 1U);
	}
	return count < view->row->steps ? count : view->row->steps;
}

static void stop_signals_up_to(struct route *route, uint16_t steps)
{
	if (steps > route->stopped)
		route->stopped = steps;
}

static void ask_signals(const struct route_view *view)
{
	const struct signal *next = exit_signal(view);
	const bool on_sight = view->row->kind == ROUTE_KIND_SHUNT &&
			      (view->route->onto_occupied ||
			       (view->row->exit == EXIT_SHUNT_SIGNAL && next->on_sight));

	for (uint16_t i = 0; i < view->row->need_count; i++) {
		const struct need_row *need = &view->needs[i];

		if (need->kind == NEED_PATH_SIGNAL && need->step >= view->route->stopped)
			signal_ask(&view->core->signals[need->element], aspect_for(view, need),
				   on_sight);
	}
}

void route_work_signals(const struct route_view *view)
{
	struct route *route = view->route;
	const bool end_occupied = !section_is_clear(route_section(view, route_last_step(view)));

	/* SG-5 excuses the vehicles that were there when the signal cleared, not later ones. */
	route->onto_occupied = view->row->kind == ROUTE_KIND_SHUNT && end_occupied &&
			       (route->onto_occupied || !route->has_cleared);

	const uint16_t unsafe = unsafe_steps(view);

	/* LN-7, TG-2: a block signal has nobody to clear it again. */
	if (view->row->kind == ROUTE_KIND_BLOCK && route->reached == 0 && route->cancel_timer == 0)
		route->stopped = 0;
	if (route->reached == 0 && unsafe == 0 && route->stopped == 0)
		route->has_cleared = true;
	if (!route->has_cleared) {
		/* Something has passed the signal at stop: it must not clear behind that. */
		if (route->reached > 0)
			stop_signals_up_to(route, view->row->steps);
		return;
	}

	/* SG-1: `stopped` only grows, so nothing clears again by itself. */
	if (route->reached > 0) /* SG-3: each signal goes back as the train passes it. */
		stop_signals_up_to(route,
				   unsafe > route->left ? unsafe : (uint16_t)(route->left + 1U));
	else if (unsafe > 0)
		stop_signals_up_to(route, view->row->steps);
	ask_signals(view);
}
