/* The state of a line point: a station, a signal point or a siding. */
#pragma once

#include "interlocking/core/neighbour.h"
#include "interlocking/protocol/site_tables.h"

#define LINE_QUEUE_SIZE 4

/* LN-6: how far the train that the neighbour awaits has come. */
enum arrival {
	ARRIVAL_AWAITED,
	ARRIVAL_PASSING,
	ARRIVAL_COMPLETE,
};

struct line_side {
	struct neighbour neighbour;
	struct line_report last_sent;
	struct line_event queue[LINE_QUEUE_SIZE];
	uint32_t awaited; /* the ticket of the train sent that way, until its return indication */
	uint32_t watched; /* the ticket of the train coming from there */
	uint16_t heartbeat_timer;
	uint8_t queued;
	uint8_t arrival;     /* enum arrival */
	bool has_route;      /* a route leads out that way */
	bool has_sent_train; /* and its train has been given a ticket */
	bool is_held;        /* LN-11: the block route that way does not set itself */
	bool was_locking;
};

/* A question to the other station, or a siding's to a station. */
struct question {
	uint32_t ticket; /* 0 if none is open */
	uint16_t timer;
	bool was_granted;
};

/* LN-8: a movement out of a siding, as the station and the siding each know it. */
struct movement {
	uint32_t ticket; /* 0 if there is none */
	uint16_t reminder_timer;
	uint8_t siding;
	uint8_t side; /* at the siding: where the station lies */
};

struct line {
	struct line_side sides[2];
	struct stamp now;
	struct question question;
	struct movement movement;
	uint16_t tickets_issued;
	uint16_t waiting_route; /* for the answer to the question; or ELEMENT_NONE */
	uint16_t settling_timers[LINE_PART_COUNT];
	uint8_t direction; /* enum direction */
	bool holds_permission;
	bool has_operator_route; /* one that uses the line, and is not a block route */
};
