#include "interlocking/core/route_check.h"

static const struct answer accepted = { .refusal = REFUSAL_NONE };

struct answer route_search(const struct route_view *view)
{
	for (uint16_t i = 0; i < view->row->need_count; i++) {
		const struct need_row *need = &view->needs[i];

		if (!need_is_point(need))
			continue;

		const enum refusal refusal =
			point_check_available(&view->core->points[need->element]);

		if (refusal != REFUSAL_NONE)
			return answer_of(refusal, SUBJECT_POINT, need->element);
	}
	return accepted;
}

/* RT-3, seen from the route that has the need `own`. Points are left to PT-10. */
static bool is_broken_by(const struct route_view *view, const struct need_row *own,
			 const struct route_view *other_view, const struct need_row *other)
{
	const bool continued = other_view->row->entry_signal == view->row->exit_signal;
	const bool continuing = view->row->entry_signal == other_view->row->exit_signal;

	switch (own->kind) {
	case NEED_PATH_SECTION:
		return other->kind == NEED_PATH_SECTION;
	case NEED_OVERLAP_SECTION:
		if (other->kind == NEED_OVERLAP_SECTION)
			return !continued && !continuing;
		return other->kind == NEED_PATH_SECTION && !continued;
	case NEED_PATH_SIGNAL:
	case NEED_FLANK_SIGNAL:
		return other->kind == NEED_PATH_SIGNAL;
	default:
		return false;
	}
}

/* What the other route has released behind its train no longer stands in the way. */
static bool conflicts_with(const struct route_view *view, const struct route_view *set)
{
	for (uint16_t i = 0; i < set->row->need_count; i++) {
		const struct need_row *held = &set->needs[i];

		if (!route_holds(set, held))
			continue;
		for (uint16_t j = 0; j < view->row->need_count; j++) {
			const struct need_row *wanted = &view->needs[j];

			if (wanted->element == held->element &&
			    (is_broken_by(view, wanted, set, held) ||
			     is_broken_by(set, held, view, wanted)))
				return true;
		}
	}
	return false;
}

static struct answer check_need(const struct route_view *view, const struct need_row *need)
{
	const struct interlocking *core = view->core;
	const uint16_t element = need->element;

	if (need_is_section(need) && !section_is_clear(&core->sections[element]) &&
	    !route_may_find_occupied(view, need))
		return answer_of(REFUSAL_OCCUPIED, SUBJECT_SECTION, element);
	if (need->kind == NEED_LOCK && core->locks[element].status != LOCK_LOCKED) /* LK-1 */
		return answer_of(REFUSAL_NOT_LOCKED, SUBJECT_LOCK, element);
	if (need_is_point(need))
		return answer_of(point_check_claim(&core->points[element],
						   point_context_of(core, element), need->position,
						   need->kind == NEED_PATH_POINT),
				 SUBJECT_POINT, element);
	return accepted;
}

struct answer route_check(const struct route_view *view)
{
	for (uint16_t i = 0; i < view->core->counts.routes; i++) {
		if (view->core->routes[i].state < STATE_LOCKING)
			continue;

		const struct route_view set = route_view_of(view->core, i);

		if (conflicts_with(view, &set))
			return answer_of(REFUSAL_CONFLICT, SUBJECT_ROUTE, i);
	}
	for (uint16_t i = 0; i < view->row->need_count; i++) {
		const struct answer answer = check_need(view, &view->needs[i]);

		if (answer.refusal != REFUSAL_NONE)
			return answer;
	}
	return accepted;
}
