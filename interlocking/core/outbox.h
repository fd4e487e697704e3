/* Space for a cycle's telegrams. What does not fit is sent in a later cycle. */
#pragma once

#include "interlocking/protocol/messages.h"

struct outbox {
	uint8_t *bytes;
	size_t room;
	size_t used;
};

/* With less room than this in every cycle, some telegrams would never be sent. */
#define OUTBOX_ROOM_MIN (TELEGRAM_FRAME_MAX + TELEGRAM_FRAME_SIZE(ANSWER_PAYLOAD_SIZE))

/* Returns false, and sends nothing, unless `reserved` bytes would still be free. */
static inline bool outbox_put(struct outbox *outbox, const struct telegram *telegram,
			      size_t reserved)
{
	if (outbox->used + TELEGRAM_FRAME_SIZE(telegram->size) + reserved > outbox->room)
		return false;
	outbox->used += telegram_frame(telegram, &outbox->bytes[outbox->used]);
	return true;
}
