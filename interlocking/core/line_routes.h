/*
 * The routes of a line point that use the line: departures, a siding's entries and exits, and block
 * routes, which set themselves.
 */
#pragma once

#include "interlocking/core/state.h"

/* These two take any route of a line point. */
struct answer line_routes_request(const struct interlocking *core, uint16_t index);
enum refusal line_routes_cancel(const struct interlocking *core, uint16_t index, bool emergency);

/* LN-10, LN-11: the operator's reset of the board itself. */
enum refusal line_routes_reset(const struct interlocking *core, bool emergency);

/* Before and after the routes' own step. */
void line_routes_prepare(const struct interlocking *core);
void line_routes_follow(const struct interlocking *core);

enum block_status line_routes_block_status(const struct interlocking *core, uint8_t heading);
