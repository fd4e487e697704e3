#include "interlocking/protocol/telegram.h"

#include "interlocking/protocol/bytes.h"
#include "interlocking/protocol/crc32.h"

#define ESCAPE_MASK 0x20U

size_t telegram_frame(const struct telegram *telegram, uint8_t *frame)
{
	uint8_t body[TELEGRAM_BODY_MAX] = { telegram->to, telegram->from, telegram->kind };
	const size_t covered = (size_t)TELEGRAM_HEADER_SIZE + telegram->size;
	size_t size = 0;

	bytes_put16(&body[3], telegram->sequence);
	for (size_t i = 0; i < telegram->size; i++)
		body[TELEGRAM_HEADER_SIZE + i] = telegram->payload[i];
	bytes_put32(&body[covered], crc32_extend(0, body, covered));

	/* TG-3: the opening flag ends whatever garbage came before. */
	frame[size++] = TELEGRAM_FLAG;
	for (size_t i = 0; i < covered + TELEGRAM_CRC_SIZE; i++) {
		if (body[i] == TELEGRAM_FLAG || body[i] == TELEGRAM_ESCAPE) {
			frame[size++] = TELEGRAM_ESCAPE;
			frame[size++] = (uint8_t)(body[i] ^ ESCAPE_MASK);
		} else {
			frame[size++] = body[i];
		}
	}
	frame[size++] = TELEGRAM_FLAG;
	return size;
}

static enum telegram_progress unpack(const struct telegram_receiver *receiver,
				     struct telegram *telegram)
{
	const uint8_t *body = receiver->body;

	if (receiver->escaped || receiver->overflowed)
		return TELEGRAM_DAMAGED;
	if (receiver->size == 0)
		return TELEGRAM_PENDING;
	if (receiver->size < TELEGRAM_HEADER_SIZE + TELEGRAM_CRC_SIZE)
		return TELEGRAM_DAMAGED;

	const size_t covered = (size_t)receiver->size - TELEGRAM_CRC_SIZE;

	if (crc32_extend(0, body, covered) != bytes_get32(&body[covered]))
		return TELEGRAM_DAMAGED;

	*telegram = (struct telegram){
		.to = body[0],
		.from = body[1],
		.kind = body[2],
		.sequence = bytes_get16(&body[3]),
		.size = (uint8_t)(covered - TELEGRAM_HEADER_SIZE),
	};
	for (size_t i = 0; i < telegram->size; i++)
		telegram->payload[i] = body[TELEGRAM_HEADER_SIZE + i];
	return TELEGRAM_COMPLETE;
}

enum telegram_progress telegram_receive(struct telegram_receiver *receiver, uint8_t byte,
					struct telegram *telegram)
{
	if (byte == TELEGRAM_FLAG) {
		const enum telegram_progress progress = unpack(receiver, telegram);

		*receiver = (struct telegram_receiver){ .size = 0 };
		return progress;
	}
	if (receiver->size >= TELEGRAM_BODY_MAX) {
		receiver->overflowed = true;
	} else if (receiver->escaped) {
		receiver->body[receiver->size++] = (uint8_t)(byte ^ ESCAPE_MASK);
		receiver->escaped = false;
	} else if (byte == TELEGRAM_ESCAPE) {
		receiver->escaped = true;
	} else {
		receiver->body[receiver->size++] = byte;
	}
	return TELEGRAM_PENDING;
}
