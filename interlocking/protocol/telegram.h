/* Telegrams and their frames on the serial line. docs/telegrams.md gives the bytes. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
	TELEGRAM_HEADER_SIZE = 5,
	TELEGRAM_PAYLOAD_MAX = 32,
	TELEGRAM_CRC_SIZE = 4,
	TELEGRAM_BODY_MAX = TELEGRAM_HEADER_SIZE + TELEGRAM_PAYLOAD_MAX + TELEGRAM_CRC_SIZE,
	TELEGRAM_FLAG = 0x7e,
	TELEGRAM_ESCAPE = 0x7d,
};

/* The longest frame for a payload: every byte escaped, between two flags. */
#define TELEGRAM_FRAME_SIZE(payload) \
	(2U * (TELEGRAM_HEADER_SIZE + (size_t)(payload) + TELEGRAM_CRC_SIZE) + 2U)
#define TELEGRAM_FRAME_MAX TELEGRAM_FRAME_SIZE(TELEGRAM_PAYLOAD_MAX)

enum telegram_address {
	ADDRESS_OPERATOR,
	ADDRESS_FIRST_BOARD,
	ADDRESS_RADIO = 255,
};

struct telegram {
	uint8_t to;
	uint8_t from;
	uint8_t kind;
	uint8_t size;
	uint16_t sequence;
	uint8_t payload[TELEGRAM_PAYLOAD_MAX];
};

/* All zero is a receiver between frames. */
struct telegram_receiver {
	uint8_t body[TELEGRAM_BODY_MAX];
	uint8_t size;
	bool escaped;
	bool overflowed;
};

enum telegram_progress {
	TELEGRAM_PENDING,
	TELEGRAM_COMPLETE,
	TELEGRAM_DAMAGED,
};

/* Writes at most TELEGRAM_FRAME_SIZE(telegram->size) bytes and returns how many. */
size_t telegram_frame(const struct telegram *telegram, uint8_t *frame);

/* Takes one byte from the line. Fills `telegram` only when it returns TELEGRAM_COMPLETE. */
enum telegram_progress telegram_receive(struct telegram_receiver *receiver, uint8_t byte,
					struct telegram *telegram);
