/*
 * The interlocking core, as a board sees it.
 *
 * It has no heap, clock, globals or I/O. All that changes is in one block of plain data, without
 * pointers, that the board owns and may copy, compare or hash between cycles.
 */
#pragma once

#include "interlocking/core/report.h"
#include "interlocking/core/state.h"

/* A constant expression, for boards that allocate statically. */
#define INTERLOCKING_STATE_SIZE(sections, points, signals, locks, routes, crossings, lines) \
	(sizeof(struct system) + 1 + (sections) * (sizeof(struct section) + 1) +            \
	 (points) * (sizeof(struct point) + 2) + (signals) * (sizeof(struct signal) + 1) +  \
	 (locks) * (sizeof(struct lock) + 1) + (routes) * (sizeof(struct route) + 1) +      \
	 (crossings) * (sizeof(struct crossing) + 2) + (lines) * (sizeof(struct line) + 6))

struct cycle_inputs {
	const uint8_t *levels;            /* by input slot */
	const struct head_reading *heads; /* by head */
	const uint8_t *received;          /* serial bytes that no cycle has taken yet */
	size_t received_size;
	bool missed_cycle; /* more than one tick has passed since the cycle before */
};

struct cycle_outputs {
	uint8_t *levels; /* by output slot; a board switches wires off before it switches any on */
	struct outbox outbox;
	size_t taken; /* how many of the received bytes the board may now drop */
};

size_t interlocking_state_size(const struct site_counts *counts);

/*
 * Starts from power-on. `state` has interlocking_state_size() bytes, aligned for uint32_t.
 * It, `site` and `firmware`, the name that the board reports, must outlive `core`.
 * TG-1: on a line point, `epoch` must differ from that of every earlier start, and from 0.
 */
void interlocking_init(struct interlocking *core, const struct site_tables *site,
		       const char *firmware, void *state, uint32_t epoch);

/* SY-1: call every CYCLE_MS. It takes one command at most. */
void interlocking_cycle(const struct interlocking *core, const struct cycle_inputs *inputs,
			struct cycle_outputs *outputs);

/*
 * For a board that is starting up or giving up: signals at red, and motors and magnets off.
 * A crossing's outputs stay as they are, since a barrier must neither rise nor fall unannounced.
 */
void interlocking_safe_outputs(const struct site_counts *counts, uint8_t *levels);
