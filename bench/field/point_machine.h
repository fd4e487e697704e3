/* A point machine: a motor that takes time, and a detection contact at each end. */
#pragma once

#include "bench/field/field.h"

void point_machines_init(struct field *field);

/* Follows the drive wires. With both live the motor stalls. */
void point_machine_update(struct point_machine *machine);

/* Where the blades lie, or POSITION_NONE between the ends. */
static inline enum position point_machine_position(const struct point_machine *machine)
{
	return machine->probe->value <= BLADES_REVERSE ? (enum position)machine->probe->value
						       : POSITION_NONE;
}

/* How a piece's blades lie. POSITION_NORMAL for plain track, which port_through() then ignores. */
static inline enum position field_blades(const struct field *field, const struct site_piece *piece)
{
	return piece->point != NULL ? point_machine_position(field_point(field, piece->point))
				    : POSITION_NORMAL;
}

/* Whether a train that enters at `in` finds the blades at an end, and set for it. */
static inline bool field_blades_admit(const struct field *field, const struct site_port *in)
{
	const enum position blades = field_blades(field, in->piece);

	return blades != POSITION_NONE && (in->role == PORT_TIP || blades == port_position(in, in));
}
