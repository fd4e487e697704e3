#include "bench/world/world.h"

#include "bench/field/wiring.h"

struct rig_wire *world_rig_wires(const struct site *site)
{
	struct rig_wire *wires = g_new(struct rig_wire, site->wires->len);

	for (guint i = 0; i < site->wires->len; i++) {
		const struct site_wire *wire = &g_array_index(site->wires, struct site_wire, i);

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
	link_free(world->link);
	field_free(world->field);
	trace_free(world->trace);
	g_free(world->rig_fault);
	g_free(world);
}

static void take_event(struct world *world, const struct rig_event *event)
{
	if (event->kind == RIG_EDGE)
		wiring_drive(world->field, &world->field->wires[event->wire], event->level);
	else if (event->kind == RIG_BYTES)
		link_receive(world->link, event->bytes, event->size);
	else if (world->rig_fault == NULL)
		world->rig_fault = g_strdup(event->fault);
}

void world_settle(struct world *world)
{
	struct rig_event event;

	while (world->rig_fault == NULL && rig_wait(world->rig, world_now_ns(world), &event))
		take_event(world, &event);
	do {
		field_settle(world->field);
		agenda_run_due(&world->agenda);
	} while (world->field->unsettled->len > 0 || world->field->drivers_must_look);
	monitors_judge(world->monitors);
}

void world_step(struct world *world, int64_t deadline_ns)
{
	const int64_t timer_ns = agenda_next_ns(&world->agenda);
	const int64_t next_ns = MIN(deadline_ns, timer_ns);
	struct rig_event event;

	if (rig_wait(world->rig, next_ns, &event)) {
		world->agenda.now_ns = CLAMP(event.time_ns, world_now_ns(world), next_ns);
		take_event(world, &event);
	} else {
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
