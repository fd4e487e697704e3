#include "drivers/wrong_states.h"

#include "interlocking/core/line.h"
#include "interlocking/core/route_view.h"

enum wrong_state {
	WRONG_ELEMENT_COUNT,
	WRONG_RADIO_QUEUE,
	WRONG_SECTION_STATUS,
	WRONG_AXLE_COUNT,
	WRONG_ASPECT,
	WRONG_CROSSING_PHASE,
	WRONG_CROSSING_TRAINS,
	WRONG_DETECTION,
	WRONG_CONTROL,
	WRONG_UNTIMED_THROW,
	WRONG_LOCK_STATUS,
	WRONG_UNTIMED_RELEASE,
	WRONG_STRAY_CLAIM,
	WRONG_UNFINISHED_CHECK,
	WRONG_ROUTE_STATE,
	WRONG_UNSTARTED_ROUTE,
	WRONG_FRONT,
	WRONG_REAR,
	WRONG_EARLY_RELEASE,
	WRONG_CLAIMED_POSITION,
	WRONG_CLAIMED_THROW,
	WRONG_CLAIMED_LOCAL,
	WRONG_DIRECTION,
	WRONG_EVENT_QUEUE,
	WRONG_WAITING_ROUTE,
	WRONG_PERMISSION,
	WRONG_STATE_COUNT,
};

const char *const wrong_state_names[WRONG_STATE_COUNT + 1] = {
	[WRONG_ELEMENT_COUNT] = "element_count",
	[WRONG_RADIO_QUEUE] = "radio_queue",
	[WRONG_SECTION_STATUS] = "section_status",
	[WRONG_AXLE_COUNT] = "axle_count",
	[WRONG_ASPECT] = "aspect",
	[WRONG_CROSSING_PHASE] = "crossing_phase",
	[WRONG_CROSSING_TRAINS] = "crossing_trains",
	[WRONG_DETECTION] = "detection",
	[WRONG_CONTROL] = "control",
	[WRONG_UNTIMED_THROW] = "untimed_throw",
	[WRONG_LOCK_STATUS] = "lock_status",
	[WRONG_UNTIMED_RELEASE] = "untimed_release",
	[WRONG_STRAY_CLAIM] = "stray_claim",
	[WRONG_UNFINISHED_CHECK] = "unfinished_check",
	[WRONG_ROUTE_STATE] = "route_state",
	[WRONG_UNSTARTED_ROUTE] = "unstarted_route",
	[WRONG_FRONT] = "front",
	[WRONG_REAR] = "rear",
	[WRONG_EARLY_RELEASE] = "early_release",
	[WRONG_CLAIMED_POSITION] = "claimed_position",
	[WRONG_CLAIMED_THROW] = "claimed_throw",
	[WRONG_CLAIMED_LOCAL] = "claimed_local",
	[WRONG_DIRECTION] = "direction",
	[WRONG_EVENT_QUEUE] = "event_queue",
	[WRONG_WAITING_ROUTE] = "waiting_route",
	[WRONG_PERMISSION] = "permission",
};

/* Of each kind it is the last, which a check that ends too soon would miss. */
static bool plant_in_element(struct interlocking *core, enum wrong_state wrong)
{
	const struct site_counts *counts = &core->counts;

	if (wrong == WRONG_SECTION_STATUS && counts->sections > 0)
		core->sections[counts->sections - 1].status = SECTION_DISTURBED + 1;
	else if (wrong == WRONG_AXLE_COUNT && counts->sections > 0)
		core->sections[counts->sections - 1].axles = -1;
	else if (wrong == WRONG_ASPECT && counts->signals > 0)
		core->signals[counts->signals - 1].aspect = ASPECT_FAILED;
	else if (wrong == WRONG_CROSSING_PHASE && counts->crossings > 0)
		core->crossings[counts->crossings - 1].phase = PHASE_RESTARTED + 1;
	else if (wrong == WRONG_CROSSING_TRAINS && counts->crossings > 0)
		core->crossings[counts->crossings - 1].train_count = CROSSING_TRAINS_MAX + 1;
	else if (wrong == WRONG_DETECTION && counts->points > 0)
		core->points[counts->points - 1].detected = POSITION_NONE + 1;
	else if (wrong == WRONG_CONTROL && counts->points > 0)
		core->points[counts->points - 1].control = CONTROL_OUT_OF_SERVICE + 1;
	else if (wrong == WRONG_LOCK_STATUS && counts->locks > 0)
		core->locks[counts->locks - 1].status = LOCK_FAILED + 1;
	else if (wrong == WRONG_STRAY_CLAIM && counts->locks > 0)
		core->locks[counts->locks - 1].claims++;
	else if (wrong == WRONG_UNFINISHED_CHECK && counts->routes > 0)
		core->routes[counts->routes - 1].state = STATE_CHECK_TRAIN;
	else
		return false;
	return true;
}

static bool plant_without_timer(struct interlocking *core, enum wrong_state wrong)
{
	const struct site_counts *counts = &core->counts;

	if (wrong == WRONG_UNTIMED_THROW && counts->points > 0) {
		core->points[counts->points - 1].drive = POSITION_REVERSE;
		core->points[counts->points - 1].timer = 0;
	} else if (wrong == WRONG_UNTIMED_RELEASE && counts->locks > 0) {
		core->locks[counts->locks - 1].status = LOCK_RELEASED;
		core->locks[counts->locks - 1].release_timer = 0;
	} else {
		return false;
	}
	return true;
}

static bool plant_in_route(const struct route_view *view, enum wrong_state wrong)
{
	struct route *route = view->route;

	if (wrong == WRONG_ROUTE_STATE)
		route->state = STATE_AWAITING_RELEASE + 1;
	else if (wrong == WRONG_UNSTARTED_ROUTE)
		view->core->system->started = false;
	else if (wrong == WRONG_FRONT)
		route->reached = (uint16_t)(view->row->steps + 1U);
	else if (wrong == WRONG_REAR)
		route->left = (uint16_t)(route->reached + 1U);
	else if (wrong == WRONG_EARLY_RELEASE)
		route->released = (uint16_t)(route->reached + 1U);
	else
		return false;
	return true;
}

static bool plant_in_claimed_point(struct point *point, enum wrong_state wrong)
{
	const uint8_t other =
		point->claimed_position == POSITION_NORMAL ? POSITION_REVERSE : POSITION_NORMAL;

	if (wrong == WRONG_CLAIMED_POSITION) {
		point->claimed_position = other;
	} else if (wrong == WRONG_CLAIMED_THROW) {
		point->drive = other;
		point->timer = UINT16_MAX;
	} else if (wrong == WRONG_CLAIMED_LOCAL) {
		point->control = CONTROL_LOCAL;
	} else {
		return false;
	}
	return true;
}

static bool plant_in_line(struct interlocking *core, enum wrong_state wrong)
{
	struct line *line = core->line;

	if (wrong == WRONG_DIRECTION)
		line->direction = DIRECTION_UNKNOWN + 1;
	else if (wrong == WRONG_EVENT_QUEUE)
		line->sides[0].queued = LINE_QUEUE_SIZE + 1;
	else if (wrong == WRONG_WAITING_ROUTE)
		line->waiting_route = core->counts.routes;
	else if (wrong == WRONG_PERMISSION && !line_is_station(core))
		line->holds_permission = true;
	else if (wrong == WRONG_PERMISSION && line->sides[line_station_side(core)].has_route)
		line->holds_permission = false;
	else
		return false;
	return true;
}

static bool plant_in_system(struct interlocking *core, enum wrong_state wrong)
{
	if (wrong == WRONG_ELEMENT_COUNT)
		core->counts.needs++; /* the one count that says nothing of the size of the state */
	else if (wrong == WRONG_RADIO_QUEUE)
		core->system->radio_answer_count = RADIO_QUEUE_SIZE + 1;
	else
		return false;
	return true;
}

bool wrong_state_plant(struct interlocking *core, uint32_t wrong)
{
	for (uint16_t i = core->counts.routes; i-- > 0;) {
		const struct route_view view = route_view_of(core, i);

		if (view.route->state >= STATE_LOCKING && plant_in_route(&view, wrong))
			return true;
	}
	for (uint16_t i = core->counts.points; i-- > 0;)
		if (core->points[i].claims > 0 && plant_in_claimed_point(&core->points[i], wrong))
			return true;
	return plant_in_system(core, wrong) || plant_in_element(core, wrong) ||
	       plant_without_timer(core, wrong) ||
	       (core->line != NULL && plant_in_line(core, wrong));
}
