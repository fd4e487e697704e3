/* One target on its rig, with the field, link, faults and monitors around it, moving in time. */
#pragma once

#include "bench/faults/injector.h"
#include "bench/field/field.h"
#include "bench/link/link.h"
#include "bench/link/raw_serial.h"
#include "bench/monitors/monitors.h"

struct world {
	const struct site *site;
	struct rig *rig;
	struct agenda agenda;
	struct trace *trace;
	struct field *field;
	struct link *link;
	struct raw_serial *raw_serial;
	struct injector *injector;
	struct hazard_log hazard_log;
	struct monitors *monitors;
	struct rig_event held_event; /* taken from the rig, and left for the next step */
	bool holds_event;
	char *rig_fault; /* the first, or NULL */
};

/* The wires to open a rig with. The caller frees the array. */
struct rig_wire *world_rig_wires(const struct site *site);

/* The rig is newly opened and outlives the world. The target stays off. */
struct world *world_new(const struct site *site, struct rig *rig, uint32_t seed);
void world_free(struct world *world);

/* Moves to the next instant at which anything happens, or to the deadline, and settles there. */
void world_step(struct world *world, int64_t deadline_ns);

/* Lets all that follows at once from a stimulus happen, and has the monitors judge it. */
void world_settle(struct world *world);

void world_power(struct world *world, bool on);

static inline int64_t world_now_ns(const struct world *world)
{
	return world->agenda.now_ns;
}
