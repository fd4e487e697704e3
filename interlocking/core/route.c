#include "interlocking/core/route.h"

#include "interlocking/core/route_aspect.h"
#include "interlocking/core/route_check.h"
#include "interlocking/core/route_release.h"

void route_lock(const struct interlocking *core, uint16_t index)
{
	const struct route_view view = route_view_of(core, index);

	for (uint16_t i = 0; i < view.row->need_count; i++) {
		const struct need_row *need = &view.needs[i];

		if (need_is_point(need))
			point_claim(&core->points[need->element],
				    point_context_of(core, need->element), need->position,
				    need->kind == NEED_PATH_POINT);
		else if (need->kind == NEED_LOCK)
			core->locks[need->element].claims++;
	}
	view.route->state = STATE_LOCKING;
}

struct answer route_examine(const struct interlocking *core, uint16_t index)
{
	const struct route_view view = route_view_of(core, index);
	const bool shunting = view.row->kind == ROUTE_KIND_SHUNT;
	struct route *route = view.route;

	if (route->state != STATE_UNLOCKED) /* RT-11 */
		return answer_of(REFUSAL_ALREADY_SET, SUBJECT_ROUTE, index);

	route->state = shunting ? STATE_SEARCH_SHUNT : STATE_SEARCH_TRAIN;
	struct answer answer = route_search(&view);

	if (answer.refusal == REFUSAL_NONE) {
		route->state = shunting ? STATE_CHECK_SHUNT : STATE_CHECK_TRAIN;
		answer = route_check(&view);
	}
	if (answer.refusal != REFUSAL_NONE)
		route->state = STATE_UNLOCKED;
	return answer;
}

struct answer route_request(const struct interlocking *core, uint16_t index)
{
	const struct answer answer = route_examine(core, index);

	if (answer.refusal == REFUSAL_NONE)
		route_lock(core, index);
	return answer;
}

bool route_withdraw(const struct interlocking *core, uint16_t index)
{
	const struct route_view view = route_view_of(core, index);

	if (route_may_release_at_once(&view))
		route_release_all(&view);
	return view.route->state == STATE_UNLOCKED;
}

enum refusal route_cancel(const struct interlocking *core, uint16_t index, bool emergency)
{
	const struct route_view view = route_view_of(core, index);

	if (view.route->state == STATE_UNLOCKED)
		return REFUSAL_NOT_SET;
	route_start_cancelling(&view, emergency);
	return REFUSAL_NONE;
}

static void await_points(const struct route_view *view)
{
	bool all_in_place = true;

	for (uint16_t i = 0; i < view->row->need_count; i++) {
		const struct need_row *need = &view->needs[i];

		if (!need_is_point(need))
			continue;

		const struct point *point = &view->core->points[need->element];

		if (point_is_in(point, need->position))
			continue;
		if (point->drive != need->position) { /* PT-7: it has turned back, or stopped. */
			route_release_all(view);
			return;
		}
		all_in_place = false;
	}
	if (all_in_place)
		view->route->state = STATE_AWAITING_RELEASE;
}

/* SY-1: a step reads no claims and no other route, so the order of routes changes nothing. */
void routes_step(const struct interlocking *core)
{
	for (uint16_t i = 0; i < core->counts.routes; i++) {
		const struct route *route = &core->routes[i];

		if (route->state < STATE_LOCKING)
			continue;

		const struct route_view view = route_view_of(core, i);

		if (route->state == STATE_LOCKING)
			await_points(&view);
		else
			route_follow_train(&view);
		if (route->state == STATE_AWAITING_RELEASE)
			route_work_signals(&view);
	}
}

enum route_status route_status(const struct interlocking *core, uint16_t index)
{
	const struct route *route = &core->routes[index];

	if (route->state == STATE_UNLOCKED)
		return ROUTE_IDLE;
	if (route->state != STATE_AWAITING_RELEASE)
		return ROUTE_SETTING;
	if (route->cancel_timer > 0 || route->released == core->site->routes[index].steps)
		return ROUTE_RELEASING;
	return route->reached > 0 ? ROUTE_OCCUPIED : ROUTE_LOCKED;
}
