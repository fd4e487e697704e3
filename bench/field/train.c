#include "bench/field/train.h"

#include <float.h>
#include <math.h>

#include "bench/field/crossing.h"
#include "bench/field/detection.h"
#include "bench/field/driver.h"
#include "bench/field/lamps.h"
#include "bench/field/point_machine.h"
#include "bench/field/train_radio.h"
#include "bench/text/duration.h"

/* How often a driver looks again at a train ahead, which may move without notice, or a crossing. */
#define LOOK_INTERVAL_NS (500 * MILLISECOND)

const char *const train_words[] = { "standing", "moving", "gone", "wrecked", NULL };

static bool can_move(const struct train *train)
{
	return train->probe->value <= TRAIN_MOVING;
}

double train_front_m(const struct train *train)
{
	return motion_position_m(&train->motion, train->field->agenda->now_ns);
}

double train_speed(const struct train *train)
{
	return motion_speed(&train->motion, train->field->agenda->now_ns);
}

double train_braking_m(const struct train *train, double speed)
{
	return speed * speed / (2 * train->spec.braking);
}

struct span train_span(const struct train *train, const struct leg *leg)
{
	const double length_m = leg->in->piece->length_m;
	const double front_m = train_front_m(train) - (leg->end_m - length_m);
	const double from_m = CLAMP(front_m - train->spec.length_m, 0, length_m);
	const double to_m = CLAMP(front_m, 0, length_m);

	if (leg->in->role == PORT_TIP)
		return (struct span){ from_m, to_m };
	return (struct span){ length_m - to_m, length_m - from_m };
}

struct leg train_leg_after(const struct train *train, const struct leg *leg)
{
	const struct site_port *in = leg_next_port(leg);
	const struct site_port *out = port_through(in, field_blades(train->field, in->piece));

	return (struct leg){ in, out, out->joint, .end_m = leg->end_m + in->piece->length_m };
}

double train_edge_m(const struct train_spec *spec, const struct leg *leg, uint32_t edge)
{
	const uint32_t axle = edge / WHEEL_EDGES;

	return leg->end_m + spec->length_m * axle / (spec->axles - 1) +
	       detection_edge_offset_m(edge % WHEEL_EDGES);
}

static double next_edge_m(const struct train *train, const struct leg *leg)
{
	if (leg->exit == NULL || leg->exit->head == NULL ||
	    leg->edges_done == train->spec.axles * WHEEL_EDGES)
		return INFINITY;
	return train_edge_m(&train->spec, leg, leg->edges_done);
}

double train_mark_m(const struct train_spec *spec, const struct leg *leg, unsigned int mark)
{
	const struct site_piece *piece = leg->in->piece;

	return leg->end_m - piece->length_m / 2 + field_crossing_mark_m(piece->crossing, mark) +
	       (mark >= 2 ? spec->length_m : 0);
}

static double next_mark_m(const struct train *train, const struct leg *leg)
{
	if (leg->in == NULL || leg->in->piece->crossing == NULL ||
	    leg->marks_done == CROSSING_MARKS)
		return INFINITY;
	return train_mark_m(&train->spec, leg, leg->marks_done);
}

/* All at once, so that a train put on beyond a crossing does not seem to pass it. */
static void make_marks(struct train *train, struct leg *leg, double reached_m)
{
	const unsigned int before = leg->marks_done;

	while (next_mark_m(train, leg) <= reached_m)
		leg->marks_done++;
	if (leg->marks_done == before)
		return;
	field_crossing_move_train(field_crossing(train->field, leg->in->piece->crossing), before,
				  leg->marks_done);
	if (leg->marks_done == CROSSING_MARKS)
		train_radio_forget(train, leg->in->piece->crossing);
}

static double rear_leaves_m(const struct train *train, const struct leg *leg)
{
	return leg->is_under_train ? leg->end_m + train->spec.length_m : INFINITY;
}

static double next_front_event_m(const struct train *train)
{
	return train_front_leg(train)->end_m - (train->is_passing ? 0 : TRAIN_PASSING_M);
}

static void set_under_train(struct train *train, struct leg *leg, bool is_under)
{
	const uint32_t change = is_under ? 1 : UINT32_MAX;

	leg->is_under_train = is_under;
	if (leg->in == NULL)
		return;

	const struct site_piece *piece = leg->in->piece;

	if (piece->point != NULL)
		field_point(train->field, piece->point)->trains += change;
	field_section(train->field, piece->section)->train_legs += change;
	detection_update(train->field, piece->section);
}

static void come_to_end(struct train *train, enum train_state state)
{
	const double front_m = train_front_m(train);

	train->motion = (struct motion){ .end_ns = NEVER, .start_m = front_m, .end_m = front_m };
	agenda_set(train->field->agenda, &train->timer, NEVER);
	trace_set(train->field->trace, train->probe, state);
	if (state == TRAIN_GONE)
		g_ptr_array_remove(train->field->running_trains, train);
}

void train_wreck(struct train *train)
{
	come_to_end(train, TRAIN_WRECKED);
}

void train_lift(struct train *train)
{
	come_to_end(train, TRAIN_GONE);
	for (guint i = 0; i < train->legs->len; i++) {
		struct leg *leg = leg_at(train->legs, i);

		make_marks(train, leg, DBL_MAX);
		if (leg->is_under_train)
			set_under_train(train, leg, false);
	}
	train->field->drivers_must_look = true;
}

static void schedule(struct train *train)
{
	train->next_event_m = next_front_event_m(train);
	for (guint i = 0; i < train->legs->len; i++) {
		const struct leg *leg = leg_at(train->legs, i);

		train->next_event_m = fmin(train->next_event_m, next_mark_m(train, leg));
		train->next_event_m = fmin(train->next_event_m, fmin(next_edge_m(train, leg),
								     rear_leaves_m(train, leg)));
	}

	const int64_t event_ns = motion_time_at(&train->motion, train->next_event_m);
	const int64_t change_ns = MIN(train->motion.end_ns, train->next_look_ns);

	agenda_set(train->field->agenda, &train->timer, MIN(event_ns, change_ns));
}

void train_replan(struct train *train)
{
	if (!can_move(train))
		return;

	const int64_t now_ns = train->field->agenda->now_ns;
	const struct outlook outlook = driver_look(train);
	const struct motion_goal goal = { train->spec.speed, outlook.stop_m,
					  train->spec.acceleration, train->spec.braking };

	train->motion = motion_plan(now_ns, train_front_m(train), train_speed(train), &goal);
	train->next_look_ns = outlook.may_change_unseen ? now_ns + LOOK_INTERVAL_NS : NEVER;
	if (trace_set(train->field->trace, train->probe,
		      motion_is_still(&train->motion) ? TRAIN_STANDING : TRAIN_MOVING))
		train->field->revision++;
	if (train->is_overrunning && train->probe->value == TRAIN_STANDING)
		train->invited_by = NULL;
	schedule(train);
}

/* A driver who obeys brakes in time for every signal but one that is put back. */
bool train_is_invited(const struct train *train, const struct site_signal *signal)
{
	return train->spec.obeys_signals || lamps_permit(field_signal(train->field, signal));
}

static void pass_signal(struct train *train)
{
	const struct site_port *next = leg_next_port(train_front_leg(train));

	train->is_passing = true;
	if (next == NULL || next->signal == NULL)
		return;

	const struct field_signal *lamps = field_signal(train->field, next->signal);

	train->is_on_sight = lamps->probe->value == LAMPS_SHUNT;
	train->invited_by = train_is_invited(train, next->signal) ? next->signal : NULL;
	train->is_overrunning = !lamps_permit(lamps);
	if (!train->is_overrunning)
		return;
	trace_note(train->field->trace, "%s passes %s, which is %s", train->spec.name,
		   next->signal->element.name, probe_text(lamps->probe));
	/* The driver has no authority from here on, and stays wherever the brakes bring the train.
	 */
	if (train->spec.obeys_signals)
		train->spec.speed = 0;
}

static void enter_piece(struct train *train, const struct site_port *in)
{
	struct field *field = train->field;
	const enum position blades = field_blades(field, in->piece);
	const bool is_admitted = field_blades_admit(field, in);
	const struct leg leg = train_leg_after(train, train_front_leg(train));

	field->observer.train_enters(field->observer.data, train, in);
	g_array_append_vals(train->legs, &leg, 1);
	set_under_train(train, train_front_leg(train), true);
	if (blades == POSITION_NONE)
		train_wreck(train);
	else if (!is_admitted)
		stroke_force_halfway(&field_point(field, in->piece->point)->stroke);
}

static void cross_joint(struct train *train)
{
	const struct leg *leg = train_front_leg(train);
	const struct site_port *next = leg_next_port(leg);

	train->is_passing = false;
	if (next != NULL) {
		enter_piece(train, next);
	} else if (leg->exit->is_buffer) {
		train->field->observer.train_hits_buffer(train->field->observer.data, train,
							 leg->exit);
		train_wreck(train);
	} else {
		g_array_append_vals(train->legs,
				    &(struct leg){ .end_m = INFINITY, .is_under_train = true }, 1);
	}
}

static void move_wheels_and_rear(struct train *train, double reached_m)
{
	for (guint i = 0; i < train->legs->len; i++) {
		struct leg *leg = leg_at(train->legs, i);

		if (next_edge_m(train, leg) <= reached_m)
			detection_wheel_edge(train->field, leg->exit->head, leg->out,
					     leg->edges_done++ % WHEEL_EDGES);
		/* With a little more, for a mark that falls on the piece's very end. */
		make_marks(train, leg, reached_m + 1e-6);
		if (rear_leaves_m(train, leg) <= reached_m)
			set_under_train(train, leg, false);
	}
	while (!leg_at(train->legs, 0)->is_under_train &&
	       isinf(next_edge_m(train, leg_at(train->legs, 0))))
		g_array_remove_index(train->legs, 0);
	if (leg_at(train->legs, 0)->exit == NULL)
		come_to_end(train, TRAIN_GONE);
}

static void on_timer(void *owner)
{
	struct train *train = owner;
	const int64_t now_ns = train->field->agenda->now_ns;
	bool must_look = now_ns >= train->motion.end_ns || now_ns >= train->next_look_ns;

	if (motion_time_at(&train->motion, train->next_event_m) <= now_ns) {
		if (next_front_event_m(train) <= train->next_event_m) {
			(train->is_passing ? cross_joint : pass_signal)(train);
			must_look = true;
		}
		move_wheels_and_rear(train, train->next_event_m);
	}
	if (must_look)
		train_replan(train);
	else if (can_move(train))
		schedule(train);
}

struct train *train_start(struct field *field, const struct train_spec *spec, GArray *legs,
			  bool at_speed)
{
	struct train *train = g_new0(struct train, 1);

	*train = (struct train){
		.field = field,
		.spec = *spec,
		.probe = trace_add(field->trace, spec->name, NULL, train_words, TRAIN_STANDING),
		.legs = legs,
		.contacts = g_array_new(FALSE, FALSE, sizeof(struct contact)),
		.number = (uint16_t)(RADIO_HAND_TRAINS + 1 +
				     field->trains->len % (UINT16_MAX - RADIO_HAND_TRAINS)),
		.motion = { .start_ns = field->agenda->now_ns, .end_ns = NEVER },
		.entry = at_speed ? leg_at(legs, 0)->exit : NULL,
		.is_on_sight = spec->starts_on_sight,
	};
	timer_init(&train->timer, on_timer, train);
	g_ptr_array_add(field->trains, train);
	g_ptr_array_add(field->running_trains, train);
	for (guint i = 0; i < legs->len; i++) {
		set_under_train(train, leg_at(legs, i), true);
		make_marks(train, leg_at(legs, i), 0);
	}

	/* A driver who comes in from outside has already begun to brake for what lies ahead. */
	if (at_speed)
		train->motion.start_speed = fmin(
			spec->speed, sqrt(2 * spec->braking * fmax(0, driver_look(train).stop_m)));
	train_replan(train);
	field->drivers_must_look = true;
	return train;
}

void train_free(struct train *train)
{
	if (train == NULL)
		return;
	g_array_unref(train->legs);
	g_array_unref(train->contacts);
	g_free(train);
}

void train_set_speed(struct train *train, double speed)
{
	train->spec.speed = speed;
	train_replan(train);
}

/* The legs for the other direction, with the old rear at odometer zero. */
static GArray *mirror_legs(const struct train *train)
{
	const double rear_m = train_front_m(train) - train->spec.length_m;
	GArray *mirrored = g_array_new(FALSE, FALSE, sizeof(struct leg));

	for (guint i = train->legs->len; i-- > 0;) {
		const struct leg *old = leg_at(train->legs, i);
		const struct leg *behind = i > 0 ? leg_at(train->legs, i - 1) : NULL;
		struct leg leg = { old->out, old->in, .end_m = INFINITY, .is_under_train = true };

		leg.marks_done = (uint8_t)(CROSSING_MARKS - old->marks_done);
		if (behind != NULL) {
			leg.exit = behind->exit;
			leg.end_m = rear_m - behind->end_m;
			leg.edges_done = train->spec.axles * WHEEL_EDGES - behind->edges_done;
		} else if (old->in != NULL) {
			leg.exit = old->in->joint;
			leg.end_m = rear_m - (old->end_m - old->in->piece->length_m);
		}
		g_array_append_vals(mirrored, &leg, 1);
	}
	return mirrored;
}

const char *train_why_not_reverse(const struct train *train)
{
	if (train->probe->value != TRAIN_STANDING)
		return "it is not standing";
	if (!leg_at(train->legs, 0)->is_under_train || train_front_leg(train)->edges_done > 0)
		return "a wheel at one of its ends stands on an axle counter head";
	if (train->legs->len == 1 && train_front_leg(train)->in == NULL)
		return "it has not come onto the plan yet";
	return NULL;
}

const char *train_reverse(struct train *train)
{
	if (train_why_not_reverse(train) != NULL)
		return train_why_not_reverse(train);

	GArray *mirrored = mirror_legs(train);

	train->earlier_m += train_front_m(train);
	g_array_unref(train->legs);
	train->legs = mirrored;
	train->motion =
		(struct motion){ .start_ns = train->field->agenda->now_ns, .end_ns = NEVER };
	train->is_passing = false;
	train->is_on_sight = false;
	train->invited_by = NULL;
	train->entry = NULL;
	train_radio_forget(train, NULL);
	trace_note(train->field->trace, "%s changes ends", train->spec.name);
	train_replan(train);
	return NULL;
}
