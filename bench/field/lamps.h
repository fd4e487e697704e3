/* A signal's lamps, and the proving wire that is live while one of them draws current. */
#pragma once

#include "bench/field/field.h"

void lamps_init(struct field *field);
void lamps_update(struct field *field, const struct site_signal *signal);

/* Whether the site has a wire for that lamp. */
bool lamps_has(const struct field *field, const struct site_signal *signal, enum lamp lamp);

/* What the signal would show if its wires and lamps were sound. */
enum lamps_state lamps_driven(const struct field *field, const struct site_signal *signal);

/* A careful driver goes only by a plain aspect. */
static inline bool lamps_permit(const struct field_signal *signal)
{
	const enum lamps_state state = signal->probe->value;

	return state == LAMPS_CAUTION || state == LAMPS_PROCEED || state == LAMPS_SHUNT;
}

/* Monitors assume the worst of a mixed one: each lamp that is lit may be believed. */
static inline bool lamps_invite_train(const struct field_signal *signal)
{
	return signal->lit[LAMP_YELLOW] || signal->lit[LAMP_GREEN];
}

static inline bool lamps_invite(const struct field_signal *signal)
{
	return lamps_invite_train(signal) || signal->lit[LAMP_WHITE];
}
