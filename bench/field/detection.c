#include "bench/field/detection.h"

#include "bench/field/head.h"
#include "bench/field/wiring.h"

/* SE-3 */
#define SENSOR_LENGTH_M 0.150
#define SENSOR_SPACING_M 0.075

static const char *const track_words[] = { "clear", "occupied", NULL };

void detection_init(struct field *field)
{
	const struct site_counts *counts = &field->site->counts;

	field->sections = g_new0(struct field_section, counts->sections);
	for (uint16_t i = 0; i < counts->sections; i++) {
		const struct site_section *section = site_at(field->site, ELEMENT_SECTION, i);

		field->sections[i].probe = trace_add(field->trace, section->element.name, NULL,
						     track_words, TRACK_CLEAR);
		detection_update(field, section);
	}
	for (uint16_t i = 0; i < counts->heads; i++)
		field_head_update(&field->heads[i]);
}

void detection_update(struct field *field, const struct site_section *section)
{
	const struct field_section *state = field_section(field, section);
	const bool is_occupied = state->train_legs > 0 || state->hand_vehicles > 0;

	trace_set(field->trace, state->probe, is_occupied ? TRACK_OCCUPIED : TRACK_CLEAR);
	if (!section_counts_axles(section))
		wiring_drive_input(field, slot_section_clear(section->element.index),
				   !is_occupied || state->has_lost_shunt);
	field->revision++;
}

double detection_edge_offset_m(unsigned int edge)
{
	const double sensor_centre_m = (edge % 2 == 0 ? -SENSOR_SPACING_M : SENSOR_SPACING_M) / 2;

	return sensor_centre_m + (edge < 2 ? -SENSOR_LENGTH_M : SENSOR_LENGTH_M) / 2;
}

void detection_wheel_edge(struct field *field, const struct site_head *head,
			  const struct site_port *from, unsigned int edge)
{
	const bool is_first_sensor = edge % 2 == 0;
	const enum sensor sensor = is_first_sensor == (from == head->side_a) ? SENSOR_A : SENSOR_B;

	field_head_move_wheel(&field->heads[head->index], sensor, edge < 2);
}
