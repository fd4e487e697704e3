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
			state = state == LAMPS_DARK ? shown_by[lamp] : LAMPS_MIXED;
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
