#include "bench/field/wiring.h"

void wiring_init(struct field *field)
{
	const GArray *wires = field->site->wires;
	const struct site_counts *counts = &field->site->counts;

	field->wires = g_new0(struct field_wire, wires->len);
	field->inputs = g_new0(struct field_wire *, slot_input_count(counts));
	field->outputs = g_new0(struct field_wire *, slot_output_count(counts));
	for (guint i = 0; i < wires->len; i++) {
		struct field_wire *wire = &field->wires[i];

		wire->site = site_wire_at(field->site, i);
		wire->probe = trace_add_wire(field->trace, wire->site->name);
		if (wire->site->slot != SITE_NO_SLOT)
			(wire->site->to_target ? field->inputs : field->outputs)[wire->site->slot] =
				wire;
	}
}

void wiring_unsettle(struct field *field, const struct site_element *element)
{
	g_ptr_array_add(field->unsettled, (void *)element);
}

static void carry(struct field *field, struct field_wire *wire)
{
	const bool level =
		wire->fault == WIRE_SOUND ? wire->driven : wire->fault == WIRE_STUCK_HIGH;

	if (!trace_set(field->trace, wire->probe, level))
		return;
	if (wire->site->to_target)
		rig_drive(field->rig, (uint32_t)(wire - field->wires), level);
	else if (wire->site->element != NULL)
		wiring_unsettle(field, wire->site->element);
}

void wiring_drive(struct field *field, struct field_wire *wire, bool level)
{
	wire->driven = level;
	carry(field, wire);
}

void wiring_set_fault(struct field *field, struct field_wire *wire, enum wire_fault fault)
{
	wire->fault = fault;
	carry(field, wire);
}
