/* RT-1: the automaton of a route. */
#pragma once

#include "interlocking/core/state.h"

/* Searches, checks and claims within one cycle, so nothing can change in between. */
struct answer route_request(const struct interlocking *core, uint16_t index);

enum refusal route_cancel(const struct interlocking *core, uint16_t index, bool emergency);

/* One cycle of every route. */
void routes_step(const struct interlocking *core);

enum route_status route_status(const struct interlocking *core, uint16_t index);
