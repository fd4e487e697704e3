/* Sites and site tables for tests. */
#pragma once

#include "bench/site/site.h"

#define JUNCTION "scenarios/junction"
#define STATION "scenarios/station"

/* Fails the test if the site has errors. The caller frees it. */
struct site *sites_load(const char *path);

/* The same, but loaded only once and kept until the program ends. */
const struct site *sites_junction(void);
const struct site *sites_station(void);

uint16_t sites_index(const struct site *site, const char *name);

/* Tables that a test may change, with room for the shipped sites. They point into themselves. */
struct own_tables {
	struct site_tables tables;
	struct section_row sections[32];
	struct head_row heads[32];
	struct point_row points[32];
	struct route_row routes[32];
	struct need_row needs[256];
};

void own_tables_copy(struct own_tables *own, const struct site_tables *tables);

/* The same with times of a few cycles, so that short random runs see every timer run out. */
void own_tables_copy_hurried(struct own_tables *own, const struct site_tables *tables);

/* Those of a site with one board. */
static inline const struct site_tables *sites_tables(const struct site *site)
{
	return &site_board_at(site, 0)->tables;
}
