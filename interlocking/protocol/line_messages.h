/*
 * What neighbouring boards on a single line say to each other.
 *
 * The line's ends are 0 and 1. A side is the neighbour towards that end, and a heading is travel
 * towards it. Every telegram carries the sender's whole state, and may carry one event besides.
 */
#pragma once

#include "interlocking/protocol/messages.h"

#define LINE_PAYLOAD_SIZE 28

/* The first two are headings. */
enum direction {
	DIRECTION_BACKWARD,
	DIRECTION_FORWARD,
	DIRECTION_NONE,    /* the permission has been handed over, and nobody has used it yet */
	DIRECTION_UNKNOWN, /* since a restart */
};

/* What a train that the receiver sends to the sender would find. */
enum line_flag {
	LINE_TRACK_CLEAR = 1 << 0,  /* up to the sender's signal */
	LINE_ACCEPTS = 1 << 1,      /* the sender lets nothing come the other way */
	LINE_SIGNAL_CLEAR = 1 << 2, /* that signal shows caution or proceed */
	LINE_RED_FAILED = 1 << 3,
	LINE_ALL_CLEAR = 1 << 4,     /* the whole line, from the sender to the station behind it */
	LINE_HOLDER_BEHIND = 1 << 5, /* that station holds the permission */
};

struct line_report {
	uint32_t awaited; /* LN-5: the ticket of the train sent to the receiver, or 0 */
	uint8_t flags;    /* enum line_flag */
	uint8_t direction;
};

struct line_event {
	uint32_t ticket; /* an answer repeats that of its question */
	uint8_t kind;    /* enum message_kind; MESSAGE_LINE_STATE for no event */
	uint8_t siding;  /* the address of the siding that it is about, or 0 */
	bool emergency;  /* LN-10 */
};

/* TG-1: which start of a board, and how many cycles after it. */
struct stamp {
	uint32_t epoch;
	uint32_t clock;
};

struct line_message {
	struct stamp sent;
	struct stamp echo; /* the last that the sender has heard of the receiver */
	struct line_report report;
	struct line_event event;
};

void line_message_pack(const struct line_message *message, struct telegram *telegram);
bool line_message_unpack(const struct telegram *telegram, struct line_message *message);
