#include "bench/monitors/blades_monitor.h"

#include <math.h>

#include "bench/field/driver.h"
#include "bench/field/lamps.h"
#include "bench/field/point_machine.h"

struct blades_monitor {
	const struct field *field;
	struct hazard_log *log;
	GPtrArray *started; /* of struct site_point */
};

struct blades_monitor *blades_monitor_new(const struct field *field, struct hazard_log *log)
{
	struct blades_monitor *monitor = g_new(struct blades_monitor, 1);

	*monitor = (struct blades_monitor){ field, log, g_ptr_array_new() };
	return monitor;
}

void blades_monitor_free(struct blades_monitor *monitor)
{
	if (monitor != NULL)
		g_ptr_array_unref(monitor->started);
	g_free(monitor);
}

void blades_monitor_judge_entry(struct blades_monitor *monitor, const struct train *train,
				const struct site_port *in)
{
	if (field_blades_admit(monitor->field, in))
		return;

	const struct probe *blades = field_point(monitor->field, in->piece->point)->probe;
	struct hazard *hazard =
		field_blades(monitor->field, in->piece) == POSITION_NONE
			? hazard_raise(monitor->log, HAZARD_OPEN_BLADES,
				       "%s meets %s while its blades are %s", train->spec.name,
				       blades->name, probe_text(blades))
			: hazard_raise(monitor->log, HAZARD_TRAILING, "%s trails %s, which lies %s",
				       train->spec.name, blades->name, probe_text(blades));

	hazard_add_party(hazard, train->spec.name);
	hazard_add_party(hazard, blades->name);
}

static bool stands_on(const struct train *train, const struct site_piece *piece)
{
	for (guint i = 0; i < train->legs->len; i++) {
		const struct leg *leg = leg_at(train->legs, i);

		if (leg->is_under_train && leg->in != NULL && leg->in->piece == piece)
			return true;
	}
	return false;
}

void blades_monitor_notice_start(struct blades_monitor *monitor,
				 const struct point_machine *machine)
{
	const GPtrArray *trains = monitor->field->running_trains;

	g_ptr_array_add(monitor->started, (void *)machine->site);
	if (machine->trains == 0)
		return;

	struct hazard *hazard =
		hazard_raise(monitor->log, HAZARD_MOVED_UNDER_TRAIN,
			     "the blades of %s move under a train", machine->probe->name);

	hazard_add_party(hazard, machine->probe->name);
	for (guint i = 0; i < trains->len; i++) {
		const struct train *train = trains->pdata[i];

		if (stands_on(train, machine->site->piece))
			hazard_add_party(hazard, train->spec.name);
	}
}

/* One that stands and is held goes on only on the operator's word, which covers the blades. */
static bool may_run_on(const struct train *train)
{
	return train->probe->value == TRAIN_MOVING ||
	       (train->probe->value == TRAIN_STANDING && train->spec.speed > 0);
}

static void raise_moved_ahead(struct blades_monitor *monitor, const struct train *train,
			      const struct site_point *point, const struct site_signal *signal,
			      bool has_passed)
{
	struct hazard *hazard =
		hazard_raise(monitor->log, HAZARD_MOVED_AHEAD_OF_TRAIN,
			     "the blades of %s move ahead of %s, which %s %s", point->element.name,
			     train->spec.name, has_passed ? "has passed" : "can no longer stop at",
			     signal->element.name);

	hazard_add_party(hazard, point->element.name);
	hazard_add_party(hazard, train->spec.name);
	hazard_add_party(hazard, signal->element.name);
}

/*
 * The way ends at the first signal at which the train can stop. All of it counts, however soon the
 * brakes would bring the train to a stand, since no interlocking knows how good they are.
 */
static void judge_way(struct blades_monitor *monitor, const struct train *train)
{
	const struct field *field = monitor->field;
	const double stop_m = train_front_m(train) + train_braking_m(train, train_speed(train));
	const struct site_signal *invited_by = train->invited_by;
	bool is_on_sight = train->is_on_sight && train->spec.obeys_signals;
	bool has_passed = true;
	struct leg leg = *train_front_leg(train);

	/* No way is longer than the plan, even round a loop. */
	for (guint i = 0; i < 2 * field->site->pieces->len && leg_next_port(&leg) != NULL; i++) {
		const struct site_port *in = leg_next_port(&leg);
		const double vehicle_m = is_on_sight && leg.in != NULL
						 ? driver_nearest_vehicle_m(train, &leg)
						 : INFINITY;

		if (!isinf(vehicle_m) && vehicle_m > stop_m)
			return;
		if (in->signal != NULL && !(i == 0 && train->is_passing)) {
			const struct field_signal *lamps = field_signal(field, in->signal);

			if (leg.end_m - TRAIN_PASSING_M > stop_m)
				return;
			invited_by = train_is_invited(train, in->signal) ? in->signal : NULL;
			is_on_sight =
				lamps->probe->value == LAMPS_SHUNT && train->spec.obeys_signals;
			has_passed = false;
		}
		if (invited_by != NULL &&
		    g_ptr_array_find(monitor->started, in->piece->point, NULL)) {
			raise_moved_ahead(monitor, train, in->piece->point, invited_by, has_passed);
			return;
		}
		if (port_is_facing(in) && !field_blades_admit(field, in))
			return;
		leg = train_leg_after(train, &leg);
	}
}

void blades_monitor_judge(struct blades_monitor *monitor)
{
	const GPtrArray *trains = monitor->field->running_trains;

	for (guint i = 0; i < trains->len && monitor->started->len > 0; i++)
		if (may_run_on(trains->pdata[i]))
			judge_way(monitor, trains->pdata[i]);
	g_ptr_array_set_size(monitor->started, 0);
}
