#include "bench/field/stroke.h"

/* A jam stops it with a tenth of its travel to go. */
#define JAM_DIVISOR 10

static int64_t travel_at(const struct stroke *stroke, enum stroke_end end)
{
	return end == STROKE_HOME ? 0 : stroke->whole_ns;
}

/* How far it can get on its present heading. */
static int64_t reach_of(const struct stroke *stroke)
{
	const int64_t gap_ns = stroke->whole_ns / JAM_DIVISOR;

	if (stroke->heading == STROKE_NEITHER)
		return stroke->travel_ns;
	if (stroke->heading != stroke->obstructed)
		return travel_at(stroke, stroke->heading);
	if (stroke->heading == STROKE_HOME)
		return MIN(stroke->travel_ns, gap_ns);
	return MAX(stroke->travel_ns, stroke->whole_ns - gap_ns);
}

static void catch_up(struct stroke *stroke)
{
	const int64_t elapsed_ns = stroke->agenda->now_ns - stroke->travel_since_ns;

	stroke->travel_ns += CLAMP(reach_of(stroke) - stroke->travel_ns, -elapsed_ns, elapsed_ns);
	stroke->travel_since_ns = stroke->agenda->now_ns;
}

void stroke_drive(struct stroke *stroke, enum stroke_end driven)
{
	catch_up(stroke);
	stroke->driven = driven;
	stroke->heading = driven != STROKE_NEITHER && stroke->travel_ns != travel_at(stroke, driven)
				  ? driven
				  : STROKE_NEITHER;
	if (stroke->is_jammed && stroke->obstructed == STROKE_NEITHER)
		stroke->obstructed = stroke->heading;

	const int64_t to_go_ns = ABS(reach_of(stroke) - stroke->travel_ns);

	agenda_set(stroke->agenda, &stroke->arrival,
		   to_go_ns > 0 ? stroke->travel_since_ns + to_go_ns : NEVER);
	stroke->show(stroke->owner);
}

static void on_arrival(void *owner)
{
	struct stroke *stroke = owner;

	stroke_drive(stroke, stroke->driven);
}

void stroke_init(struct stroke *stroke, struct agenda *agenda, int64_t whole_ns,
		 void (*show)(void *owner), void *owner)
{
	*stroke = (struct stroke){ .agenda = agenda,
				   .show = show,
				   .owner = owner,
				   .whole_ns = whole_ns,
				   .driven = STROKE_NEITHER,
				   .heading = STROKE_NEITHER,
				   .obstructed = STROKE_NEITHER };
	timer_init(&stroke->arrival, on_arrival, stroke);
}

void stroke_jam(struct stroke *stroke, bool is_jammed)
{
	catch_up(stroke);
	stroke->is_jammed = is_jammed;
	if (!is_jammed)
		stroke->obstructed = STROKE_NEITHER;
	stroke_drive(stroke, stroke->driven);
}

void stroke_force_halfway(struct stroke *stroke)
{
	catch_up(stroke);
	stroke->travel_ns = stroke->whole_ns / 2;
	stroke_drive(stroke, stroke->driven);
}

enum stroke_end stroke_end(const struct stroke *stroke)
{
	if (stroke->heading != STROKE_NEITHER)
		return STROKE_NEITHER;
	if (stroke->travel_ns == 0)
		return STROKE_HOME;
	return stroke->travel_ns == stroke->whole_ns ? STROKE_FAR : STROKE_NEITHER;
}
