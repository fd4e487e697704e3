/* What the core tells the operator: its identity, changes of status, and answers. */
#pragma once

#include "interlocking/core/state.h"

/* Space for a cycle's telegrams. What does not fit is sent in later cycles. */
struct outbox {
	uint8_t *bytes;
	size_t room;
	size_t used;
};

/* With less room than this in every cycle, some telegrams would never be sent. */
#define OUTBOX_ROOM_MIN (TELEGRAM_FRAME_MAX + TELEGRAM_FRAME_SIZE(ANSWER_PAYLOAD_SIZE))

/* Makes the identity and every status due. */
void report_everything(const struct interlocking *core);

void report_changes(const struct interlocking *core, struct outbox *outbox);
