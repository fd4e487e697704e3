#include "bench/site/tables.h"

#include "bench/text/duration.h"

static uint16_t cycles_of(int64_t duration_ns)
{
	const int64_t cycle_ns = CYCLE_MS * MILLISECOND;

	return (uint16_t)((duration_ns + cycle_ns - 1) / cycle_ns);
}

static uint16_t counted_section(const struct site_port *side)
{
	return side != NULL && section_counts_axles(side->piece->section)
		       ? side->piece->section->element.index
		       : ELEMENT_NONE;
}

static void build_elements(struct site *site)
{
	struct site_tables *tables = &site->tables;
	struct section_row *sections = g_new0(struct section_row, tables->counts.sections);
	struct head_row *heads = g_new0(struct head_row, tables->counts.heads);
	struct point_row *points = g_new0(struct point_row, tables->counts.points);

	for (uint16_t i = 0; i < tables->counts.sections; i++) {
		const struct site_section *section = site_at(site, ELEMENT_SECTION, i);

		sections[i].detection = (uint16_t)section->detection;
	}
	for (uint16_t i = 0; i < tables->counts.heads; i++) {
		const struct site_head *head = site->heads->pdata[i];

		heads[i] = (struct head_row){ counted_section(head->side_a),
					      counted_section(head->side_b) };
	}
	for (uint16_t i = 0; i < tables->counts.points; i++) {
		const struct site_point *point = site_at(site, ELEMENT_POINT, i);

		points[i] = (struct point_row){ point->piece->section->element.index,
						cycles_of(point->timeout_ns) };
	}
	tables->sections = sections;
	tables->heads = heads;
	tables->points = points;
}

static enum route_exit exit_of(const struct site_route *route)
{
	if (route->to_signal != NULL)
		return route->to_signal->kind == SIGNAL_SHUNT ? EXIT_SHUNT_SIGNAL
							      : EXIT_MAIN_SIGNAL;
	return route->to_end->is_buffer ? EXIT_BUFFER : EXIT_OPEN_END;
}

/* The step of a section, or `steps` if an unchecked table has left it out. */
static uint16_t step_of_section(const struct site_route *route, uint16_t steps,
				const struct site_section *section)
{
	uint16_t step = 0;

	while (step < steps && site_route_need(route, step)->element != &section->element)
		step++;
	return step;
}

static uint16_t step_of(const struct site_route *route, uint16_t steps, guint index)
{
	const struct site_need *need = site_route_need(route, index);
	uint16_t step = 0;

	switch (need->kind) {
	case NEED_PATH_SECTION:
		return (uint16_t)index;
	case NEED_PATH_POINT:
		step = step_of_section(route, steps,
				       ((const struct site_point *)need->element)->piece->section);
		return step + 1 == steps ? steps : step; /* RT-10 */
	case NEED_PATH_SIGNAL:
		step = step_of_section(
			route, steps,
			((const struct site_signal *)need->element)->port->piece->section);
		return step == steps || need->element == &route->from->element ? 0 : step;
	default:
		return steps;
	}
}

static struct route_row build_route(const struct site_route *route, GArray *needs)
{
	struct route_row row = {
		.first_need = needs->len,
		.need_count = (uint16_t)route->needs->len,
		.entry_signal = route->from->element.index,
		.exit_signal =
			route->to_signal != NULL ? route->to_signal->element.index : ELEMENT_NONE,
		.kind = (uint16_t)route->kind,
		.exit = (uint16_t)exit_of(route),
	};

	while (site_route_need(route, row.steps)->kind == NEED_PATH_SECTION)
		row.steps++;
	for (guint i = 0; i < route->needs->len; i++) {
		const struct site_need *need = site_route_need(route, i);
		const struct need_row need_row = { need->element->index,
						   step_of(route, row.steps, i),
						   (uint8_t)need->kind, (uint8_t)need->position };

		g_array_append_vals(needs, &need_row, 1);
	}
	return row;
}

void tables_build(struct site *site)
{
	struct site_tables *tables = &site->tables;
	struct route_row *routes = g_new0(struct route_row, site_count(site, ELEMENT_ROUTE));
	GArray *needs = g_array_new(FALSE, FALSE, sizeof(struct need_row));

	for (uint32_t i = 0; i < site_count(site, ELEMENT_ROUTE); i++)
		routes[i] = build_route(site_at(site, ELEMENT_ROUTE, i), needs);
	tables->counts = (struct site_counts){
		.needs = needs->len,
		.sections = (uint16_t)site_count(site, ELEMENT_SECTION),
		.heads = (uint16_t)site->heads->len,
		.points = (uint16_t)site_count(site, ELEMENT_POINT),
		.signals = (uint16_t)site_count(site, ELEMENT_SIGNAL),
		.locks = (uint16_t)site_count(site, ELEMENT_LOCK),
		.routes = (uint16_t)site_count(site, ELEMENT_ROUTE),
	};
	tables->cycles = (struct site_cycles){
		.clearance = cycles_of(site->timing.clearance_ns),
		.lamp_proving = cycles_of(site->timing.lamp_proving_ns),
		.approach_release = cycles_of(site->timing.approach_release_ns),
		.overlap_release = cycles_of(site->timing.overlap_release_ns),
		.rear_doubt = cycles_of(site->timing.rear_doubt_ns),
		.lock_release = cycles_of(site->timing.lock_release_ns),
	};
	tables->routes = routes;
	tables->needs = (void *)g_array_free(needs, FALSE);
	build_elements(site);
	tables->checksum = site_tables_checksum(tables);
}
