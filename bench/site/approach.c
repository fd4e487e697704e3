#include "bench/site/approach.h"

#include <math.h>

/* A port by which trains leave a piece for the signal, and how far they then have to go. */
struct lead {
	const struct site_port *out;
	double distance_m;
};

static bool has_approach(const struct site_route *route)
{
	for (guint i = 0; i < route->needs->len; i++)
		if (site_route_need(route, i)->kind == NEED_APPROACH_SECTION)
			return true;
	return false;
}

static struct lead take_nearest(GArray *leads)
{
	guint nearest = 0;

	for (guint i = 1; i < leads->len; i++)
		if (g_array_index(leads, struct lead, i).distance_m <
		    g_array_index(leads, struct lead, nearest).distance_m)
			nearest = i;

	const struct lead lead = g_array_index(leads, struct lead, nearest);

	g_array_remove_index_fast(leads, nearest);
	return lead;
}

static void add_lead(GArray *leads, const struct site_port *in, double distance_m)
{
	if (in->opposite != NULL)
		g_array_append_vals(leads, &(struct lead){ in->opposite, distance_m }, 1);
}

double route_approach_m(const struct site_route *route)
{
	g_autoptr(GArray) leads = g_array_new(FALSE, FALSE, sizeof(struct lead));
	g_autoptr(GHashTable) visited = g_hash_table_new(NULL, NULL);

	if (has_approach(route))
		add_lead(leads, route->from->port, 0);
	while (leads->len > 0) {
		const struct lead lead = take_nearest(leads);
		const struct site_piece *piece = lead.out->piece;
		const double far_m = lead.distance_m + piece->length_m;

		if (site_route_find_need(route, NEED_APPROACH_SECTION, &piece->section->element) ==
		    NULL)
			return lead.distance_m;
		if (!g_hash_table_add(visited, (void *)lead.out))
			continue;
		add_lead(leads, port_through(lead.out, POSITION_NORMAL), far_m);
		if (port_is_facing(lead.out))
			add_lead(leads, port_through(lead.out, POSITION_REVERSE), far_m);
	}
	return INFINITY;
}
