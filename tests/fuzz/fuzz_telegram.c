/* The telegram decoder: the receiver of frames, and the unpacking of what it lets through. */
#include <glib.h>
#include <string.h>

#include "interlocking/protocol/line_messages.h"
#include "interlocking/protocol/radio_messages.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void unpack(const struct telegram *telegram)
{
	struct identity identity;
	struct command command;
	struct answer answer;
	struct status status;
	struct line_message message;
	struct radio_call call;
	struct radio_answer radio_answer;
	uint16_t sequence = 0;
	const bool is_identity = identity_unpack(telegram, &identity);

	g_assert(telegram->size <= TELEGRAM_PAYLOAD_MAX);
	g_assert(!is_identity ||
		 memchr(identity.firmware, '\0', sizeof(identity.firmware)) != NULL);
	/* A telegram is never two things. */
	g_assert(is_identity + command_unpack(telegram, &command) +
			 answer_unpack(telegram, &answer, &sequence) +
			 status_unpack(telegram, &status) +
			 line_message_unpack(telegram, &message) +
			 radio_call_unpack(telegram, &call) +
			 radio_answer_unpack(telegram, &radio_answer) <=
		 1);
}

/* Returns what the last byte did. */
static enum telegram_progress receive(struct telegram_receiver *receiver, const uint8_t *bytes,
				      size_t size, struct telegram *telegram)
{
	enum telegram_progress progress = TELEGRAM_PENDING;

	for (size_t i = 0; i < size; i++)
		if ((progress = telegram_receive(receiver, bytes[i], telegram)) ==
		    TELEGRAM_COMPLETE)
			unpack(telegram);
	return progress;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct telegram_receiver receiver = { .size = 0 };
	struct telegram sent = { .size = 0 };
	struct telegram received;
	uint8_t frame[TELEGRAM_FRAME_MAX];

	receive(&receiver, data, size, &received);

	/* Chance finds no CRC, so the input is also framed as a telegram. */
	if (size > 0)
		memcpy(&sent, data, MIN(size, sizeof(sent)));
	sent.size %= TELEGRAM_PAYLOAD_MAX + 1;

	const size_t frame_size = telegram_frame(&sent, frame);

	/* TG-3: it arrives whole, whatever came before. */
	g_assert(receive(&receiver, frame, frame_size, &received) == TELEGRAM_COMPLETE);
	g_assert(received.to == sent.to && received.from == sent.from &&
		 received.kind == sent.kind && received.sequence == sent.sequence &&
		 received.size == sent.size &&
		 memcmp(received.payload, sent.payload, sent.size) == 0);
	return 0;
}
