#include "bench/field/lamps.h"

#include "bench/field/wiring.h"

static const char *const lamps_words[] = { "stop", "caution", "proceed", "shunt",
					   "dark", "mixed",   NULL };

static const enum lamps_state shown_by[LAMP_COUNT] = {
	[LAMP_RED] = LAMPS_STOP,
	[LAMP_YELLOW] = LAMPS_CAUTION,
	[LAMP_GREEN] = LAMPS_PROCEED,
	[LAMP_WHITE] = LAMPS_SHUNT,
};

void lamps_init(struct field *field)
{
	field->signals = g_new0(struct field_signal, site_count(field->site, ELEMENT_SIGNAL));
	for (uint32_t i = 0; i < site_count(field->site, ELEMENT_SIGNAL); i++) {
		const struct site_element *signal = site_at(field->site, ELEMENT_SIGNAL, i);

		field->signals[i].probe =
			trace_add(field->trace, signal->name, NULL, lamps_words, LAMPS_DARK);
	}
}

static enum lamps_state with_lamp(enum lamps_state state, unsigned int lamp)
{
	return state == LAMPS_DARK ? shown_by[lamp] : LAMPS_MIXED;
}

static const struct field_wire *wire_of(const struct field *field, const struct site_signal *signal,
					enum lamp lamp)
{
	return field->outputs[slot_signal_lamp(&field->site->counts, signal->element.index, lamp)];
}

bool lamps_has(const struct field *field, const struct site_signal *signal, enum lamp lamp)
{
	return wire_of(field, signal, lamp) != NULL;
}

enum lamps_state lamps_driven(const struct field *field, const struct site_signal *signal)
{
	enum lamps_state state = LAMPS_DARK;

	for (unsigned int lamp = 0; lamp < LAMP_COUNT; lamp++) {
		const struct field_wire *wire = wire_of(field, signal, (enum lamp)lamp);

		if (wire != NULL && wire->driven)
			state = with_lamp(state, lamp);
	}
	return state;
}

void lamps_update(struct field *field, const struct site_signal *signal)
{
	const struct site_counts *counts = &field->site->counts;
	struct field_signal *lamps = field_signal(field, signal);
	enum lamps_state state = LAMPS_DARK;
	bool has_changed = false;

	for (unsigned int lamp = 0; lamp < LAMP_COUNT; lamp++) {
		const size_t slot =
			slot_signal_lamp(counts, signal->element.index, (enum lamp)lamp);
		const bool is_lit = wiring_lamp_is_lit(field, slot);

		has_changed |= is_lit != lamps->lit[lamp];
		lamps->lit[lamp] = is_lit;
		if (is_lit)
			state = with_lamp(state, lamp);
	}
	if (!has_changed)
		return;
	trace_set(field->trace, lamps->probe, state);
	wiring_drive_input(field, slot_signal_proved(counts, signal->element.index),
			   state != LAMPS_DARK);
	field->observer.signal_changes(field->observer.data, signal);
	field->drivers_must_look = true;
	field->revision++;
}
