/* The wires between the field and the target, with their faults. */
#pragma once

#include "bench/field/field.h"

void wiring_init(struct field *field);

/* Sets the level that a wire's source drives: the target for an output, the field for an input. */
void wiring_drive(struct field *field, struct field_wire *wire, bool level);

void wiring_set_fault(struct field *field, struct field_wire *wire, enum wire_fault fault);

/* Has the element look at its wires again when the field settles. */
void wiring_unsettle(struct field *field, const struct site_element *element);

static inline void wiring_drive_input(struct field *field, size_t slot, bool level)
{
	wiring_drive(field, field->inputs[slot], level);
}

static inline bool wiring_output_is_live(const struct field *field, size_t slot)
{
	return field->outputs[slot] != NULL && field->outputs[slot]->probe->value != 0;
}

static inline bool wiring_lamp_is_lit(const struct field *field, size_t slot)
{
	return wiring_output_is_live(field, slot) && !field->outputs[slot]->is_burnt_out;
}
