/* A core with its wires and serial line, cycled by hand. It decodes all that the core sends. */
#pragma once

#include "interlocking/core/interlocking.h"
#include "tests/unit/support/sites.h"

#define BOARD_FIRMWARE "a name that fills its field"
#define BOARD_UNREPORTED UINT8_MAX

enum {
	BOARD_ELEMENTS_MAX = 32,
	BOARD_SLOTS_MAX = 128,
	BOARD_ROOM_MAX = 4096,
};

struct board_inputs {
	uint8_t levels[BOARD_SLOTS_MAX];
	struct head_reading heads[BOARD_ELEMENTS_MAX]; /* each cycle uses them up */
	bool missed_cycle;
};

struct board {
	const struct site_tables *tables;
	struct interlocking core;
	uint8_t *state;
	size_t state_size;

	struct board_inputs inputs;
	uint8_t outputs[BOARD_SLOTS_MAX];
	GByteArray *received;
	uint16_t next_command; /* the sequence number that it will have */

	size_t room;
	uint8_t sent[BOARD_ROOM_MAX]; /* in the last cycle */
	size_t sent_size;
	uint16_t expected_sequence;
	uint8_t statuses[SUBJECT_COUNT][BOARD_ELEMENTS_MAX];
	struct identity identity;
	struct answer answer;
	uint16_t answered; /* the sequence number in that answer */
	unsigned int answer_count;
};

/* Just powered, in a sound and empty field with all points normal. `tables` must outlive it. */
struct board *board_new(const struct site_tables *tables);

/* The same, brought to its basic state. */
struct board *board_new_basic(const struct site_tables *tables);

void board_free(struct board *board);

void board_restart(struct board *board);
void board_cycle(struct board *board);

/* Cycles in which the points obey their motors. */
void board_run(struct board *board, unsigned int cycles);

/* These put a frame on the line and run no cycle. */
void board_send_telegram(struct board *board, const struct telegram *telegram);
void board_send(struct board *board, struct command command);

/* Sends a command, runs one cycle and returns the refusal, which must have come. */
enum refusal board_command(struct board *board, struct command command);

/* The next cycle sees these changes of the field. */
void board_occupy(struct board *board, uint16_t section, bool occupied);
void board_lay_point(struct board *board, uint16_t point, enum position position);
void board_move_point(struct board *board, uint16_t point); /* half a throw, if it is driven */
void board_mend_field(struct board *board);

/* Mends the field and gives the commands that lead to the basic state from any but halted. */
void board_tidy_up(struct board *board);

static inline bool board_drives(const struct board *board, uint16_t point, enum position position)
{
	return board->outputs[slot_point_drive(point, position)] != 0;
}

static inline bool board_lights(const struct board *board, uint16_t signal, enum lamp lamp)
{
	return board->outputs[slot_signal_lamp(&board->core.counts, signal, lamp)] != 0;
}

static inline enum system_status board_system(const struct board *board)
{
	return board->statuses[SUBJECT_SYSTEM][0];
}

static inline struct command command_of(enum verb verb, enum subject subject, uint16_t element)
{
	return (struct command){ (uint8_t)verb, (uint8_t)subject, .element = element };
}
