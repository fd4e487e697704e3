/* How a route gives up what it has claimed: behind a train, or when it is cancelled. */
#pragma once

#include "interlocking/core/route_view.h"

/* One cycle of a route that awaits release. It may leave the route unlocked. */
void route_follow_train(const struct route_view *view);

/* Gives up every claim that is left, and unlocks the route. */
void route_release_all(const struct route_view *view);

/* RT-5 */
bool route_may_release_at_once(const struct route_view *view);

/* The route must be set. */
void route_start_cancelling(const struct route_view *view, bool emergency);
