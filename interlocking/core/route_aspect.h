/* What a locked route asks of its signals. */
#pragma once

#include "interlocking/core/route_view.h"

/* One cycle of a route that awaits release, after its train has been followed. */
void route_work_signals(const struct route_view *view);
