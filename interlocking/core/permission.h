/* The line's permission, and a siding's consent: who asks whom, and what the answer is. */
#pragma once

#include "interlocking/core/line.h"

/* Acts on a neighbour's event, or passes it on. */
void permission_take_event(const struct interlocking *core, struct line_event event, uint8_t side);

/* The timeouts, and what follows when a siding's movement is over. */
void permission_step(const struct interlocking *core);

/* At a station, with no permission. The answer shows in the line's `question`. */
enum refusal permission_request(const struct interlocking *core, bool emergency);

/* At a siding, for a train that is to leave with this heading. */
void permission_ask_station(const struct interlocking *core, uint8_t heading);

/* LN-4: whatever answer comes after this grants nothing. */
void permission_drop_question(const struct interlocking *core);

enum permission_status permission_status(const struct interlocking *core);
