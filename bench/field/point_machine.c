#include "bench/field/point_machine.h"

#include "bench/field/wiring.h"

/* A jam stops the blades with a tenth of their travel to go. */
#define JAM_DIVISOR 10

static const char *const blades_words[] = { "normal", "reverse", "moving", "open", NULL };

static int64_t end_of(const struct point_machine *machine, enum position position)
{
	return position == POSITION_NORMAL ? 0 : machine->site->throw_ns;
}

/* How far the blades can get on their present heading. */
static int64_t reach_of(const struct point_machine *machine)
{
	const int64_t gap_ns = machine->site->throw_ns / JAM_DIVISOR;

	if (machine->heading == POSITION_NONE)
		return machine->travel_ns;
	if (machine->heading != machine->obstructed)
		return end_of(machine, machine->heading);
	if (machine->heading == POSITION_NORMAL)
		return MIN(machine->travel_ns, gap_ns);
	return MAX(machine->travel_ns, machine->site->throw_ns - gap_ns);
}

static void catch_up(struct point_machine *machine)
{
	const int64_t now_ns = machine->field->agenda->now_ns;
	const int64_t elapsed_ns = now_ns - machine->travel_since_ns;

	machine->travel_ns +=
		CLAMP(reach_of(machine) - machine->travel_ns, -elapsed_ns, elapsed_ns);
	machine->travel_since_ns = now_ns;
}

static enum position driven_to(const struct point_machine *machine)
{
	const uint16_t index = machine->site->element.index;
	const bool to_normal =
		wiring_output_is_live(machine->field, slot_point_drive(index, POSITION_NORMAL));
	const bool to_reverse =
		wiring_output_is_live(machine->field, slot_point_drive(index, POSITION_REVERSE));

	if (to_normal == to_reverse)
		return POSITION_NONE;
	return to_normal ? POSITION_NORMAL : POSITION_REVERSE;
}

static enum blades_state state_of(const struct point_machine *machine)
{
	if (machine->heading != POSITION_NONE)
		return BLADES_MOVING;
	if (machine->travel_ns == end_of(machine, POSITION_NORMAL))
		return BLADES_NORMAL;
	return machine->travel_ns == end_of(machine, POSITION_REVERSE) ? BLADES_REVERSE
								       : BLADES_OPEN;
}

static void drive_contacts(struct point_machine *machine)
{
	const struct site_counts *counts = &machine->field->site->tables.counts;

	for (unsigned int end = POSITION_NORMAL; end <= POSITION_REVERSE; end++)
		wiring_drive_input(machine->field,
				   slot_point_detection(counts, machine->site->element.index,
							(enum position)end),
				   point_machine_position(machine) == end);
}

static void show(struct point_machine *machine)
{
	struct field *field = machine->field;
	const enum blades_state state = state_of(machine);
	const bool was_at_end = point_machine_position(machine) != POSITION_NONE;

	if (!trace_set(field->trace, machine->probe, state))
		return;
	if (was_at_end)
		machine->left_end_ns = field->agenda->now_ns;
	if (state == BLADES_MOVING)
		field->observer.blades_start(field->observer.data, machine);
	drive_contacts(machine);
	field->drivers_must_look = true;
	field->revision++;
}

void point_machine_update(struct point_machine *machine)
{
	const enum position driven = driven_to(machine);

	catch_up(machine);
	machine->heading = driven != POSITION_NONE && machine->travel_ns != end_of(machine, driven)
				   ? driven
				   : POSITION_NONE;
	if (machine->is_jammed && machine->obstructed == POSITION_NONE)
		machine->obstructed = machine->heading;

	const int64_t to_go_ns = ABS(reach_of(machine) - machine->travel_ns);

	agenda_set(machine->field->agenda, &machine->arrival,
		   to_go_ns > 0 ? machine->travel_since_ns + to_go_ns : NEVER);
	show(machine);
}

static void on_arrival(void *machine)
{
	point_machine_update(machine);
}

void point_machine_jam(struct point_machine *machine, bool is_jammed)
{
	catch_up(machine);
	machine->is_jammed = is_jammed;
	if (!is_jammed)
		machine->obstructed = POSITION_NONE;
	point_machine_update(machine);
}

void point_machine_trail(struct point_machine *machine)
{
	catch_up(machine);
	machine->travel_ns = machine->site->throw_ns / 2;
	point_machine_update(machine);
}

void point_machines_init(struct field *field)
{
	field->points = g_new0(struct point_machine, site_count(field->site, ELEMENT_POINT));
	for (uint32_t i = 0; i < site_count(field->site, ELEMENT_POINT); i++) {
		const struct site_point *point = site_at(field->site, ELEMENT_POINT, i);
		struct point_machine *machine = &field->points[i];

		*machine = (struct point_machine){
			.field = field,
			.site = point,
			.probe = trace_add(field->trace, point->element.name, NULL, blades_words,
					   BLADES_NORMAL),
			.heading = POSITION_NONE,
			.obstructed = POSITION_NONE,
		};
		timer_init(&machine->arrival, on_arrival, machine);
		drive_contacts(machine);
	}
}
