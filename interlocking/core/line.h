/* A line point's view of the line: its own sections and signals, and what its neighbours say. */
#pragma once

#include "interlocking/core/outbox.h"
#include "interlocking/core/state.h"

void line_init(const struct interlocking *core, uint32_t epoch);

/* The start of a cycle, after sections and signals have sensed. */
void line_sense(const struct interlocking *core);

/*
 * Takes a telegram if it is a neighbour's and may be acted on. Returns false, or else gives its
 * event and the side that it came from.
 */
bool line_receive(const struct interlocking *core, const struct telegram *telegram,
		  struct line_event *event, uint8_t *side);

/* If there is no room the event is lost, as it could be on the wire. */
void line_send_event(const struct interlocking *core, uint8_t side, struct line_event event);

void line_transmit(const struct interlocking *core, struct outbox *outbox, size_t reserved);

/* Never 0, and not the same after a restart. */
uint32_t line_new_ticket(const struct interlocking *core);

/* This board's own part of the line is clear, with no route of the operator's on it. */
bool line_is_quiet_here(const struct interlocking *core);

/* That, and no train that it has sent on is still unaccounted for (LN-5). */
bool line_is_clear_here(const struct interlocking *core);

/* At a station: the whole line is. */
bool line_is_clear(const struct interlocking *core);

/* The track up to the next line point's signal. */
bool line_block_is_clear(const struct interlocking *core, uint8_t heading);

/* SG-1 for the part of a route that lies beyond this board. */
bool line_way_is_open(const struct interlocking *core, uint8_t heading);

static inline uint8_t line_other(uint8_t side)
{
	return side == 0;
}

static inline bool line_is_station(const struct interlocking *core)
{
	return core->site->lines->neighbours[0] == 0 || core->site->lines->neighbours[1] == 0;
}

/* At a station: the side on which the line lies, and so the heading of its departures. */
static inline uint8_t line_station_side(const struct interlocking *core)
{
	return core->site->lines->neighbours[0] == 0;
}
