#include "bench/field/driver.h"

#include <math.h>

#include "bench/field/lamps.h"
#include "bench/field/point_machine.h"
#include "bench/field/train_radio.h"

double driver_nearest_vehicle_m(const struct train *train, const struct leg *leg)
{
	const struct field *field = train->field;
	const struct site_piece *piece = leg->in->piece;
	const double start_m = leg->end_m - piece->length_m;
	const double front_m = train_front_m(train);
	const double middle_m = start_m + piece->length_m / 2;
	double nearest_m = INFINITY;

	if (field_section(field, piece->section)->hand_vehicles > 0 && middle_m > front_m)
		nearest_m = middle_m;
	for (guint i = 0; i < field->running_trains->len; i++) {
		const struct train *other = field->running_trains->pdata[i];

		for (guint j = 0; j < other->legs->len && other != train; j++) {
			const struct leg *under = leg_at(other->legs, j);

			if (!under->is_under_train || under->in == NULL ||
			    under->in->piece != piece)
				continue;

			const struct span span = train_span(other, under);
			const double near_m = leg->in->role == PORT_TIP ? start_m + span.from_m
									: leg->end_m - span.to_m;

			if (near_m >= front_m)
				nearest_m = fmin(nearest_m, near_m);
		}
	}
	return nearest_m;
}

/* How far beyond the piece that it is on a train must look. */
static double sight_m(const struct train *train, double speed)
{
	const struct site *site = train->field->site;
	double farthest_m = train_braking_m(train, speed) + 2 * TRAIN_STOP_MARGIN_M;

	for (uint32_t i = 0; i < site_count(site, ELEMENT_CROSSING); i++)
		farthest_m =
			fmax(farthest_m,
			     train_radio_range_m(train, site_at(site, ELEMENT_CROSSING, i), speed));
	return farthest_m;
}

/* LC-3: it keeps a braking curve to a stop short of the sensor until it is told safe. */
static void heed_crossing(struct train *train, const struct leg *leg, double speed,
			  struct outlook *outlook)
{
	const struct site_crossing *crossing = leg->in != NULL ? leg->in->piece->crossing : NULL;

	if (crossing == NULL || leg->marks_done > 0 || speed == 0)
		return;

	const double sensor_m = train_mark_m(&train->spec, leg, 0);
	const bool is_in_range =
		sensor_m - train_front_m(train) <= train_radio_range_m(train, crossing, speed);

	outlook->may_change_unseen = true;
	if (!(is_in_range && train_radio_keep_contact(train, crossing)) &&
	    train->spec.obeys_signals)
		outlook->stop_m = fmin(outlook->stop_m, sensor_m - TRAIN_STOP_MARGIN_M);
}

struct outlook driver_look(struct train *train)
{
	const struct field *field = train->field;
	const double speed = fmax(train_speed(train), train->spec.speed);
	struct leg leg = *train_front_leg(train);
	const double horizon_m = leg.end_m + sight_m(train, speed);
	struct outlook outlook = { INFINITY, false };
	bool is_on_sight = train->is_on_sight && train->spec.obeys_signals;
	bool sees_signal = !train->is_passing;

	while (leg.exit != NULL) {
		const struct site_port *next = leg_next_port(&leg);

		if (is_on_sight && leg.in != NULL) {
			outlook.may_change_unseen |= field->running_trains->len > 1;
			outlook.stop_m =
				driver_nearest_vehicle_m(train, &leg) - TRAIN_STOP_MARGIN_M;
		}
		heed_crossing(train, &leg, speed, &outlook);
		if (next == NULL && leg.exit->is_buffer)
			outlook.stop_m = fmin(outlook.stop_m, leg.end_m - TRAIN_STOP_MARGIN_M);
		if (next == NULL || !isinf(outlook.stop_m) || leg.end_m > horizon_m)
			break;
		if (next->signal != NULL && sees_signal && train->spec.obeys_signals) {
			const struct field_signal *lamps = field_signal(field, next->signal);

			if (!lamps_permit(lamps)) {
				outlook.stop_m = leg.end_m - TRAIN_STOP_MARGIN_M;
				break;
			}
			is_on_sight = lamps->probe->value == LAMPS_SHUNT;
		}
		sees_signal = true;
		leg = train_leg_after(train, &leg);
	}
	return outlook;
}
