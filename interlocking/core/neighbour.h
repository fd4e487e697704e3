/* TG-1, TG-2: the link to one neighbour, which lets only sound, fresh telegrams through in order.
 */
#pragma once

#include "interlocking/protocol/line_messages.h"

/* All zero is a link that is down. */
struct neighbour {
	struct stamp heard;    /* what this board echoes */
	struct stamp accepted; /* of the last telegram that was acted on */
	struct line_report
		report; /* all zero while the link is down, which is the restrictive thing */
	uint16_t accepted_sequence;
	uint16_t next_sequence;
	uint16_t silence_timer;
};

/* Returns whether the telegram may be acted on. The caller has checked its addresses. */
bool neighbour_accept(struct neighbour *neighbour, const struct line_message *message,
		      uint16_t sequence, struct stamp now, uint16_t silence_cycles);

void neighbour_step(struct neighbour *neighbour);

static inline bool neighbour_is_up(const struct neighbour *neighbour)
{
	return neighbour->silence_timer > 0;
}

static inline bool neighbour_says(const struct neighbour *neighbour, enum line_flag flag)
{
	return (neighbour->report.flags & flag) != 0;
}
