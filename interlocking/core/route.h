/* RT-1: the automaton of a route. */
#pragma once

#include "interlocking/core/state.h"

/* Searches, checks and claims within one cycle, so nothing can change in between. */
struct answer route_request(const struct interlocking *core, uint16_t index);

/* The two halves of that. A route that has passed stays in its check state until it is locked. */
struct answer route_examine(const struct interlocking *core, uint16_t index);
void route_lock(const struct interlocking *core, uint16_t index);

/* Unlocks the route if RT-5 allows that at once, and else leaves it alone. Returns whether it is.
 */
bool route_withdraw(const struct interlocking *core, uint16_t index);

enum refusal route_cancel(const struct interlocking *core, uint16_t index, bool emergency);

/* One cycle of every route. */
void routes_step(const struct interlocking *core);

enum route_status route_status(const struct interlocking *core, uint16_t index);
