#include "interlocking/core/neighbour.h"

/* Against delay, and against all that was sent before this board's restart. */
static bool is_fresh(const struct line_message *message, struct stamp now, uint16_t silence_cycles)
{
	return message->echo.epoch == now.epoch &&
	       now.clock - message->echo.clock <= silence_cycles / 2U;
}

/* Against repetition and reordering. The clock comes first, since sequence numbers soon wrap. */
static bool is_newer(const struct neighbour *neighbour, const struct line_message *message,
		     uint16_t sequence)
{
	const uint32_t later = message->sent.clock - neighbour->accepted.clock;
	const uint16_t further = (uint16_t)(sequence - neighbour->accepted_sequence);

	return later == 0 ? further > 0 && further <= INT16_MAX : later <= INT32_MAX;
}

bool neighbour_accept(struct neighbour *neighbour, const struct line_message *message,
		      uint16_t sequence, struct stamp now, uint16_t silence_cycles)
{
	const bool is_same_start = message->sent.epoch == neighbour->accepted.epoch;

	/* Echoing a stamp that is not proved yet is harmless: at worst the neighbour finds it
	 * stale. */
	if (!neighbour_is_up(neighbour))
		neighbour->heard = message->sent;
	if (!is_fresh(message, now, silence_cycles))
		return false;
	/* Against insertion: another sender, or a restarted one, is heard only after a silence. */
	if (is_same_start ? !is_newer(neighbour, message, sequence) : neighbour_is_up(neighbour))
		return false;

	neighbour->heard = message->sent;
	neighbour->accepted = message->sent;
	neighbour->accepted_sequence = sequence;
	/* And then only from its second telegram, or a stray one would be obeyed on a dead link. */
	if (!is_same_start)
		return false;
	neighbour->report = message->report;
	neighbour->silence_timer = silence_cycles;
	return true;
}

/* TG-2, and TG-1 against deletion: every telegram has the whole state, and silence runs out. */
void neighbour_step(struct neighbour *neighbour)
{
	if (neighbour->silence_timer > 0)
		neighbour->silence_timer--;
	if (!neighbour_is_up(neighbour))
		neighbour->report = (struct line_report){ .direction = DIRECTION_UNKNOWN };
}
