#include "interlocking/core/permission.h"

#include "interlocking/core/route_view.h"

/* A station reminds a siding of its consent, and so learns if the siding has forgotten it. */
#define REMINDER_CYCLES (1000 / CYCLE_MS)

static void answer(const struct interlocking *core, uint8_t side, struct line_event event,
		   enum message_kind kind)
{
	event.kind = (uint8_t)kind;
	line_send_event(core, side, event);
}

static struct line_event event_of(const struct movement *movement)
{
	return (struct line_event){ .ticket = movement->ticket, .siding = movement->siding };
}

static bool is_asking(const struct line *line)
{
	return line->question.ticket != 0 && !line->question.was_granted;
}

static bool answers_question(const struct line *line, struct line_event event)
{
	return is_asking(line) && event.ticket == line->question.ticket;
}

/* LN-5 */
enum permission_status permission_status(const struct interlocking *core)
{
	const struct line *line = core->line;
	const struct line_side *side = &line->sides[line_station_side(core)];

	if (!line->holds_permission)
		return line_is_station(core) && is_asking(line) ? PERMISSION_REQUESTING
								: PERMISSION_NONE;
	if (line->movement.ticket != 0)
		return PERMISSION_SIDING;
	return side->has_route || side->awaited != 0 || line->waiting_route != ELEMENT_NONE
		       ? PERMISSION_DEPARTURE
		       : PERMISSION_IDLE;
}

void permission_drop_question(const struct interlocking *core)
{
	struct line *line = core->line;

	/* LN-8: a siding for which the station was asking is refused. */
	if (line_is_station(core) && !line->holds_permission && line->movement.ticket != 0) {
		answer(core, line_station_side(core), event_of(&line->movement),
		       MESSAGE_LINE_REFUSE);
		line->movement = (struct movement){ .ticket = 0 };
	}
	line->question = (struct question){ .ticket = 0 };
}

/* LN-2, LN-3: one whose red has failed is not at stop, though no route is set. */
static bool departure_signals_are_at_stop(const struct interlocking *core)
{
	for (uint16_t i = 0; i < core->counts.routes; i++) {
		const struct route_row *row = &core->site->routes[i];

		if (route_leads_onto_line(row) &&
		    !signal_protects(&core->signals[row->entry_signal]))
			return false;
	}
	return true;
}

/* LN-2 */
enum refusal permission_request(const struct interlocking *core, bool emergency)
{
	struct line *line = core->line;

	if (permission_status(core) != PERMISSION_NONE)
		return REFUSAL_BLOCKED;
	if (!emergency && !line_is_clear(core))
		return REFUSAL_LINE_NOT_CLEAR;
	if (!emergency && !departure_signals_are_at_stop(core))
		return REFUSAL_FAILED;
	line->question =
		(struct question){ line_new_ticket(core), core->site->cycles.line_answer, false };
	line_send_event(
		core, line_station_side(core),
		(struct line_event){ line->question.ticket, MESSAGE_LINE_REQUEST, 0, emergency });
	return REFUSAL_NONE;
}

/* LN-3: a train that has passed its signal is not on the line yet, and a restart forgets it. */
static bool departure_paths_are_clear(const struct interlocking *core)
{
	for (uint16_t i = 0; i < core->counts.routes; i++) {
		const struct route_view view = route_view_of(core, i);

		for (uint16_t step = 0; step < view.row->steps; step++)
			if (route_leads_onto_line(view.row) &&
			    !section_is_clear(route_section(&view, step)))
				return false;
	}
	return true;
}

/* LN-3 */
static bool may_grant(const struct interlocking *core, bool emergency)
{
	const enum permission_status status = permission_status(core);
	const uint8_t side = line_station_side(core);

	if (!core->system->started || core->line->sides[side].has_route)
		return false;
	/* LN-9: of two that ask at once, the station at the line's start wins. */
	if (status == PERMISSION_REQUESTING && side == 1)
		return false;
	if (emergency) /* LN-10: the operator vouches for the trains that are on the line. */
		return core->line->waiting_route == ELEMENT_NONE && status != PERMISSION_SIDING;
	return status != PERMISSION_DEPARTURE && status != PERMISSION_SIDING &&
	       line_is_clear(core) && departure_signals_are_at_stop(core) &&
	       departure_paths_are_clear(core);
}

static void take_request(const struct interlocking *core, struct line_event event, uint8_t side)
{
	struct line *line = core->line;

	if (!may_grant(core, event.emergency)) {
		answer(core, side, event, MESSAGE_LINE_DENY);
		return;
	}
	/* LN-1, LN-3: it gives up the permission, and its own claim to it, before it says so. */
	line->holds_permission = false;
	line->sides[side].awaited = 0;
	line->direction = DIRECTION_NONE;
	permission_drop_question(core);
	answer(core, side, event, MESSAGE_LINE_GRANT);
}

/* LN-8 */
static void take_siding_question(const struct interlocking *core, struct line_event event,
				 uint8_t side)
{
	if (core->system->started && (permission_status(core) == PERMISSION_IDLE ||
				      permission_request(core, false) == REFUSAL_NONE))
		core->line->movement =
			(struct movement){ .ticket = event.ticket, .siding = event.siding };
	else
		answer(core, side, event, MESSAGE_LINE_REFUSE);
}

static void take_at_station(const struct interlocking *core, struct line_event event, uint8_t side)
{
	struct line *line = core->line;

	if (event.kind == MESSAGE_LINE_REQUEST) {
		take_request(core, event, side);
	} else if (event.kind == MESSAGE_LINE_GRANT && answers_question(line, event)) { /* LN-4 */
		line->holds_permission = true;
		line->direction = side;
		line->question.was_granted = true;
	} else if (event.kind == MESSAGE_LINE_DENY && answers_question(line, event)) {
		permission_drop_question(core);
	} else if (event.kind == MESSAGE_LINE_ASK) {
		take_siding_question(core, event, side);
	} else if (event.kind == MESSAGE_LINE_RETURN && event.siding == line->movement.siding &&
		   event.ticket == line->movement.ticket) { /* LN-5 */
		line->movement = (struct movement){ .ticket = 0 };
	}
}

void permission_ask_station(const struct interlocking *core, uint8_t heading)
{
	struct line *line = core->line;

	/* Twice the time, since the station may have to ask for the permission first. */
	line->question =
		(struct question){ line_new_ticket(core),
				   (uint16_t)(2U * core->site->cycles.line_answer), false };
	/* The station behind the train: its permission sets the line that way. */
	line_send_event(core, line_other(heading),
			(struct line_event){ line->question.ticket, MESSAGE_LINE_ASK, core->address,
					     false });
}

static void take_at_siding(const struct interlocking *core, struct line_event event, uint8_t side)
{
	struct line *line = core->line;

	if (event.kind == MESSAGE_LINE_REFUSE && answers_question(line, event)) {
		permission_drop_question(core);
	} else if (event.kind == MESSAGE_LINE_CONSENT && answers_question(line, event)) {
		line->question.was_granted = true;
		line->movement = (struct movement){ event.ticket, 0, core->address, side };
	} else if (event.kind == MESSAGE_LINE_CONSENT && event.ticket != line->movement.ticket &&
		   line_is_quiet_here(core)) {
		/* LN-9: it came late, or the return indication was lost. Nothing is using it. */
		answer(core, side, event, MESSAGE_LINE_RETURN);
	}
}

/* LN-2: from line point to line point. */
static void pass_on(const struct interlocking *core, struct line_event event, uint8_t side)
{
	/* LN-3: the granting station's view of this board may be out of date. */
	if (event.kind == MESSAGE_LINE_GRANT && !event.emergency && !line_is_clear_here(core))
		event.kind = MESSAGE_LINE_DENY;
	/* LN-7: every block signal is back before the new holder can clear one the other way. */
	if (event.kind == MESSAGE_LINE_GRANT) {
		core->line->direction = DIRECTION_NONE;
		core->line->sides[0].awaited = 0;
		core->line->sides[1].awaited = 0;
	}
	line_send_event(core, line_other(side), event);
}

void permission_take_event(const struct interlocking *core, struct line_event event, uint8_t side)
{
	struct line_side *it = &core->line->sides[side];

	if (event.kind == MESSAGE_LINE_STATE)
		return;
	if (event.kind == MESSAGE_LINE_RETURN && event.siding == 0) {
		if (event.ticket == it->awaited) /* LN-5: only the matching one. */
			it->awaited = 0;
	} else if (line_is_station(core)) {
		take_at_station(core, event, side);
	} else if (event.siding == core->address) {
		take_at_siding(core, event, side);
	} else {
		pass_on(core, event, side);
	}
}

static void step_station(const struct interlocking *core)
{
	struct movement *movement = &core->line->movement;

	if (movement->ticket == 0 || !core->line->holds_permission)
		return;
	if (movement->reminder_timer > 0) {
		movement->reminder_timer--;
		return;
	}
	movement->reminder_timer = REMINDER_CYCLES;
	answer(core, line_station_side(core), event_of(movement), MESSAGE_LINE_CONSENT);
}

/* LN-8: the return indication, when the siding's own part of the line is clear again. */
static void step_siding(const struct interlocking *core)
{
	struct line *line = core->line;

	if (line->movement.ticket == 0 || line->waiting_route != ELEMENT_NONE ||
	    !line_is_quiet_here(core))
		return;
	answer(core, line->movement.side, event_of(&line->movement), MESSAGE_LINE_RETURN);
	line->movement = (struct movement){ .ticket = 0 };
}

void permission_step(const struct interlocking *core)
{
	struct question *question = &core->line->question;

	if (is_asking(core->line) && --question->timer == 0) /* LN-4 */
		permission_drop_question(core);
	if (line_is_station(core))
		step_station(core);
	else
		step_siding(core);
}
