/* Measures a route's approach on the plan. */
#pragma once

#include "bench/site/site.h"

/*
 * From how far before the route's signal its approach sections see a train, by the worst way.
 * INFINITY if no train can come unseen: they reach the plan's ends, or there are none (RT-9).
 */
double route_approach_m(const struct site_route *route);
