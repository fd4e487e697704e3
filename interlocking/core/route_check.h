/* Whether a route may be set. Neither function changes anything (RT-2). */
#pragma once

#include "interlocking/core/route_view.h"

/* RT-1: there is a way only over points that obey the interlocking. */
struct answer route_search(const struct route_view *view);

/* RT-2, RT-3 */
struct answer route_check(const struct route_view *view);
