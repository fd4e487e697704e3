#include "bench/world/world.h"

#include "bench/field/wiring.h"

_Static_assert(SITE_NO_SLOT == RIG_NO_SLOT, "slots pass unchanged");

struct rig_wire *world_rig_wires(const struct site *site)
{
	struct rig_wire *wires = g_new(struct rig_wire, site->wires->len);

	for (guint i = 0; i < site->wires->len; i++) {
		const struct site_wire *wire = site_wire_at(site, i);

		wires[i] = (struct rig_wire){ wire->name, wire->to_target, wire->slot };
	}
	return wires;
}

struct world *world_new(const struct site *site, struct rig *rig, uint32_t seed)
{
	struct world *world = g_new0(struct world, 1);

	world->site = site;
	world->rig = rig;
	world->trace = trace_new(&world->agenda);
	world->field = field_new(site, &world->agenda, world->trace, rig);
	world->link = link_new(site, world->trace, rig, seed);
	world->raw_serial = raw_serial_new();
	world->injector = injector_new(world->field, world->link);
	hazard_log_init(&world->hazard_log, &world->agenda, world->trace);
	world->monitors = monitors_new(world->field, &world->hazard_log);
	return world;
}

void world_free(struct world *world)
{
	if (world == NULL)
		return;
	monitors_free(world->monitors);
	hazard_log_clear(&world->hazard_log);
	injector_free(world->injector);
	raw_serial_free(world->raw_serial);
	link_free(world->link);
	field_free(world->field);
	trace_free(world->trace);
	g_free(world->rig_fault);
	g_free(world);
}

static bool hold_next_event(struct world *world, int64_t deadline_ns)
{
	if (!world->holds_event && world->rig_fault == NULL)
		world->holds_event = rig_wait(world->rig, deadline_ns, &world->held_event);
	if (world->holds_event && world->held_event.kind == RIG_FAULT) {
		world->rig_fault = g_strdup(world->held_event.fault);
		world->holds_event = false;
	}
	return world->holds_event;
}

static void take_held_event(struct world *world)
{
	const struct rig_event *event = &world->held_event;

	world->holds_event = false;
	if (event->kind == RIG_EDGE) {
		wiring_drive(world->field, &world->field->wires[event->wire], event->level);
	} else {
		raw_serial_add(world->raw_serial, world_now_ns(world), event->bytes, event->size);
		link_receive(world->link, event->bytes, event->size);
	}
}

/* The second edge of a pulse waits for a step of its own, or the pulse would never be seen. */
static bool ends_pulse(const struct world *world)
{
	const struct rig_event *event = &world->held_event;
	const struct probe *wire =
		event->kind == RIG_EDGE ? world->field->wires[event->wire].probe : NULL;

	return wire != NULL && wire->change_count > 0 && wire->since_ns == world_now_ns(world);
}

void world_settle(struct world *world)
{
	while (hold_next_event(world, world_now_ns(world)) && !ends_pulse(world))
		take_held_event(world);
	do {
		field_settle(world->field);
		agenda_run_due(&world->agenda);
	} while (world->field->unsettled->len > 0 || world->field->drivers_must_look);
	monitors_judge(world->monitors);
	/* A stimulus that came late must be known before anything is judged by it. */
	hold_next_event(world, world_now_ns(world));
}

void world_step(struct world *world, int64_t deadline_ns)
{
	const int64_t timer_ns = agenda_next_ns(&world->agenda);
	const int64_t next_ns = MIN(deadline_ns, timer_ns);

	if (hold_next_event(world, next_ns)) {
		world->agenda.now_ns =
			CLAMP(world->held_event.time_ns, world_now_ns(world), next_ns);
		take_held_event(world);
	} else if (world->rig_fault == NULL) {
		world->agenda.now_ns = next_ns;
	}
	world_settle(world);
}

void world_power(struct world *world, bool on)
{
	if (on == world->link->is_powered)
		return;
	link_power(world->link, on);
	rig_power(world->rig, on);
	trace_note(world->trace, "power %s", on ? "on" : "off");
}
