#include "bench/trial/vehicles.h"

#include "bench/field/detection.h"
#include "bench/field/placement.h"
#include "bench/field/test_wheel.h"

/* For the target to see and report that a section is clear again. */
#define REPORT_NS (50 * MILLISECOND)

static bool roll_axles(struct trial *trial, const struct site_section *section, uint32_t axles,
		       bool go_in)
{
	struct test_wheel wheel;
	bool has_crossed_clear_track = false;

	test_wheel_init(&wheel, trial->world->field);
	for (uint32_t i = 0; i < axles && section_counts_axles(section) && !trial->is_over; i++) {
		if (!test_wheel_start(&wheel, section, go_in))
			trial_skip(trial,
				   "no axle can be counted into %s: counted track surrounds it "
				   "up to its buffers",
				   section->element.name);
		while (timer_is_set(&wheel.timer) && trial_step(trial, NEVER))
			continue;
		has_crossed_clear_track |= wheel.crosses_clear_track;
	}
	test_wheel_clear(&wheel);
	if (has_crossed_clear_track && !trial->is_over)
		trial_wait(trial, trial->world->site->timing.clearance_ns + REPORT_NS);
	return !trial->is_over;
}

static void set_hand_vehicles(struct field *field, const struct site_section *section,
			      uint32_t count)
{
	field_section(field, section)->hand_vehicles = count;
	detection_update(field, section);
	field->drivers_must_look = true;
}

bool vehicles_set_by_hand(struct trial *trial, const struct site_section *section, uint32_t count)
{
	struct field *field = trial->world->field;
	const uint32_t before = field_section(field, section)->hand_vehicles;

	if (count > 0 ? count <= before : before == 0)
		return true;
	trace_note(field->trace, "%s %s", count > 0 ? "occupy" : "vacate", section->element.name);
	/* The counter must never say clear while a vehicle is there. */
	if (count > 0 && !roll_axles(trial, section, count - before, true))
		return false;
	set_hand_vehicles(field, section, count);
	return trial_settle(trial) && (count > 0 || roll_axles(trial, section, before, false));
}

bool vehicles_push(struct trial *trial, const struct site_port *out)
{
	struct field *field = trial->world->field;
	const struct site_section *from = out->piece->section, *to = port_neighbour(out);

	trace_note(field->trace, "a vehicle is pushed from %s to %s", from->element.name,
		   to->element.name);
	for (unsigned int edge = 0; edge < WHEEL_EDGES && out->joint->head != NULL; edge++) {
		if (!trial_wait(trial, TEST_WHEEL_PHASE_NS))
			return false;
		detection_wheel_edge(field, out->joint->head, out, edge);
	}
	set_hand_vehicles(field, to, field_section(field, to)->hand_vehicles + 1);
	set_hand_vehicles(field, from, field_section(field, from)->hand_vehicles - 1);
	return trial_settle(trial);
}

/* A wheel that stands on a head rolls back off it, and so counts nothing there. */
static void roll_back(struct trial *trial, struct leg *leg)
{
	while (leg->edges_done % WHEEL_EDGES != 0 && trial_wait(trial, TEST_WHEEL_PHASE_NS)) {
		leg->edges_done--;
		detection_wheel_edge(trial->world->field, leg->exit->head, leg->out,
				     (leg->edges_done + WHEEL_EDGES / 2) % WHEEL_EDGES);
	}
}

/* From the rear, each stretch between two heads gives up the axles that have not left it. */
static void count_out(struct trial *trial, const struct train *train)
{
	uint32_t came = train->spec.axles;

	for (guint i = 0; i < train->legs->len; i++) {
		const struct leg *leg = leg_at(train->legs, i);
		const bool ends_at_head = leg->exit != NULL && leg->exit->head != NULL;
		const uint32_t left = ends_at_head ? leg->edges_done / WHEEL_EDGES : 0;

		if (!ends_at_head && leg != train_front_leg(train))
			continue;
		if (leg->in != NULL)
			roll_axles(trial, leg->in->piece->section, came - left, false);
		came = left;
	}
}

bool vehicles_lift_train(struct trial *trial, struct train *train)
{
	if (train->probe->value == TRAIN_GONE)
		return true;
	trace_note(trial->world->trace, "%s is lifted off", train->spec.name);
	train_lift(train);
	trial_settle(trial);
	for (guint i = 0; i < train->legs->len; i++)
		roll_back(trial, leg_at(train->legs, i));
	count_out(trial, train);
	return !trial->is_over && trial_settle(trial);
}

static struct train *start(struct trial *trial, const struct train_spec *spec, GArray *legs,
			   bool at_speed)
{
	struct train *train = train_start(trial->world->field, spec, legs, at_speed);

	return trial_settle(trial) ? train : NULL;
}

struct train *vehicles_enter_train(struct trial *trial, const struct train_spec *spec,
				   const struct site_joint *end)
{
	trace_note(trial->world->trace, "%s comes in at %s", spec->name, end->name);
	return start(trial, spec, placement_at_end(end, spec), true);
}

static GArray *plan_legs(struct trial *trial, const struct train_spec *spec,
			 const struct site_port *heading)
{
	const char *reason = NULL;
	GArray *legs = placement_behind(trial->world->field, heading, spec, &reason);

	if (legs == NULL)
		trial_conclude(trial, VERDICT_ERROR, "train: %g m do not fit on %s: %s",
			       spec->length_m, heading->piece->section->element.name, reason);
	return legs;
}

struct train *vehicles_place_train(struct trial *trial, const struct train_spec *spec,
				   const struct site_port *heading)
{
	g_autoptr(GArray) counted = plan_legs(trial, spec, heading);

	for (guint i = 0; counted != NULL && i < counted->len; i++) {
		const struct site_port *in = leg_at(counted, i)->in;

		if (in != NULL)
			roll_axles(trial, in->piece->section, placement_axles_on(counted, i, spec),
				   true);
	}

	/* Again, since blades may have moved meanwhile. */
	GArray *legs = trial->is_over ? NULL : plan_legs(trial, spec, heading);

	if (legs == NULL)
		return NULL;
	trace_note(trial->world->trace, "%s is put on %s", spec->name,
		   heading->piece->section->element.name);
	return start(trial, spec, legs, false);
}
