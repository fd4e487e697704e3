#include "bench/monitors/collision_monitor.h"

#include <math.h>

#include "bench/field/train.h"
#include "bench/text/duration.h"

#define TOUCH_M 0.01

struct body {
	struct train *train; /* NULL for a vehicle put on by hand */
	const struct leg *leg;
};

static bool is_wrecked(const struct train *train)
{
	return train == NULL || train->probe->value == TRAIN_WRECKED;
}

static struct span span_of(const struct body *body)
{
	const double middle_m = body->leg->in->piece->length_m / 2;

	return body->train != NULL ? train_span(body->train, body->leg)
				   : (struct span){ middle_m, middle_m };
}

static double gap_m(const struct body *one, const struct body *other)
{
	const struct site_piece *piece = one->leg->in->piece;
	const struct site_piece *other_piece = other->leg->in->piece;

	if (piece != other_piece) /* the two tracks of a diamond foul each other */
		return piece->strand != other_piece->strand ? 0 : INFINITY;
	if (port_position(one->leg->in, one->leg->out) !=
	    port_position(other->leg->in, other->leg->out))
		return 0; /* and so do the two legs of a point */

	const struct span a = span_of(one);
	const struct span b = span_of(other);

	return fmax(a.from_m - b.to_m, b.from_m - a.to_m);
}

/* As if both ran at each other as hard as they can; a start from rest brings a new judgement. */
static double seconds_to_close(const struct body *one, const struct body *other, double distance_m)
{
	const struct train *trains[] = { one->train, other->train };
	double speed = 0;
	double acceleration = 0;

	for (size_t i = 0; i < G_N_ELEMENTS(trains); i++) {
		if (trains[i] != NULL && trains[i]->probe->value == TRAIN_MOVING) {
			speed += train_speed(trains[i]);
			acceleration += trains[i]->spec.acceleration;
		}
	}
	if (acceleration == 0 || isinf(distance_m))
		return INFINITY;
	return 2 * distance_m / (speed + sqrt(speed * speed + 2 * acceleration * distance_m));
}

static double judge_pair(const struct body *one, const struct body *other, struct hazard_log *log)
{
	if (is_wrecked(one->train) && is_wrecked(other->train))
		return INFINITY;

	const double distance_m = gap_m(one, other);

	if (distance_m > TOUCH_M)
		return seconds_to_close(one, other, distance_m);

	struct hazard *hazard = hazard_raise(
		log, HAZARD_COLLISION, "%s collides with %s in %s", one->train->spec.name,
		other->train != NULL ? other->train->spec.name : "a vehicle put on by hand",
		one->leg->in->piece->section->element.name);

	hazard_add_party(hazard, one->train->spec.name);
	train_wreck(one->train);
	if (other->train != NULL) {
		hazard_add_party(hazard, other->train->spec.name);
		train_wreck(other->train);
	}
	return INFINITY;
}

static bool is_on_plan(const struct leg *leg)
{
	return leg->is_under_train && leg->in != NULL;
}

/* Against the hand vehicle, the trains that came before it, and its own other end on a diamond. */
static double judge_leg(const struct field *field, guint train_index, const struct leg *leg,
			struct hazard_log *log)
{
	const struct site_section *section = leg->in->piece->section;
	const struct field_section *state = field_section(field, section);
	const struct body body = { field->running_trains->pdata[train_index], leg };
	double seconds = INFINITY;

	if (state->hand_vehicles > 0)
		seconds = judge_pair(&body, &(struct body){ NULL, leg }, log);
	for (guint i = 0; i <= train_index && state->train_legs > 1; i++) {
		struct train *other = field->running_trains->pdata[i];

		for (guint j = 0; j < other->legs->len; j++) {
			const struct body other_body = { other, leg_at(other->legs, j) };

			if (is_on_plan(other_body.leg) &&
			    other_body.leg->in->piece->section == section &&
			    (i < train_index || other_body.leg->in->piece != leg->in->piece))
				seconds = fmin(seconds, judge_pair(&body, &other_body, log));
		}
	}
	return seconds;
}

int64_t collision_monitor_judge(const struct field *field, struct hazard_log *log)
{
	double seconds = INFINITY;

	for (guint i = 0; i < field->running_trains->len; i++) {
		const struct train *train = field->running_trains->pdata[i];

		for (guint j = 0; j < train->legs->len; j++)
			if (is_on_plan(leg_at(train->legs, j)))
				seconds = fmin(seconds,
					       judge_leg(field, i, leg_at(train->legs, j), log));
	}
	return isinf(seconds) ? NEVER
			      : field->agenda->now_ns + (int64_t)ceil(seconds * (double)SECOND);
}
