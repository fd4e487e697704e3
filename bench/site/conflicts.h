/* RT-3: which routes exclude each other. The core decides this by itself; the two are compared. */
#pragma once

#include "bench/site/site.h"

void conflicts_build(struct site *site);

bool site_routes_conflict(const struct site *site, const struct site_route *one,
			  const struct site_route *other);
