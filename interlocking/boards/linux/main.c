/* The interlocking on a Linux board, such as a second Raspberry Pi. Starting it is a restart. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

#include "drivers/linux/realtime.h"
#include "drivers/linux/serial.h"
#include "interlocking/boards/linux/pin_table.h"
#include "interlocking/boards/site.h"

#define CYCLE_NS (CYCLE_MS * INT64_C(1000000))
#define BAUD 115200
#define BUFFER_SIZE 512

struct buffer {
	uint8_t bytes[BUFFER_SIZE];
	size_t size;
};

struct board {
	struct interlocking core;
	struct pins *pins;
	struct serial *serial;
	size_t first_sensor_slot;
	bool has_lost_edges;
	struct buffer received;
	struct buffer unsent;
	struct pin_edge edges[PIN_EDGES_MAX];
	struct trouble trouble;
};

static volatile sig_atomic_t must_end;

static void on_signal(int number)
{
	(void)number;
	must_end = 1;
}

static void complain(void *data, const char *text)
{
	(void)data;
	fprintf(stderr, "%s\n", text);
}

static void drop(struct buffer *buffer, size_t count)
{
	buffer->size -= count;
	memmove(buffer->bytes, &buffer->bytes[count], buffer->size);
}

static void sense_head_at(const struct board *board, size_t slot)
{
	const size_t head = (slot - board->first_sensor_slot) / 2;
	const uint8_t *levels = &board_inputs[board->first_sensor_slot + 2 * head];

	head_sense(&board_heads[head], levels[SENSOR_A] != 0, levels[SENSOR_B] != 0);
}

static bool is_sensor(const struct board *board, size_t wire)
{
	return board_wires[wire].is_input && board_wires[wire].slot >= board->first_sensor_slot;
}

/* At start and after lost edges, when only the levels are known. */
static bool sense_heads_afresh(struct board *board)
{
	for (size_t wire = 0; wire < board_wire_count; wire++) {
		const int level =
			is_sensor(board, wire) ? pins_get(board->pins, wire, &board->trouble) : 0;

		if (level < 0)
			return false;
		if (is_sensor(board, wire))
			board_inputs[board_wires[wire].slot] = (uint8_t)level;
	}
	for (size_t head = 0; head < site_tables.counts.heads; head++)
		sense_head_at(board, board->first_sensor_slot + 2 * head);
	return true;
}

/* SE-3: by edge, in the order of the kernel's timestamps. */
static bool sense_wheels(struct board *board)
{
	const int count = pins_read_edges(board->pins, board->edges, &board->trouble);

	for (int i = 0; i < count; i++) {
		const size_t slot = board_wires[board->edges[i].pin].slot;

		board_inputs[slot] = board->edges[i].level;
		sense_head_at(board, slot);
	}
	board->has_lost_edges |= count < 0;
	return count >= 0 || sense_heads_afresh(board);
}

static bool read_inputs(struct board *board)
{
	for (size_t wire = 0; wire < board_wire_count; wire++) {
		if (!board_wires[wire].is_input || is_sensor(board, wire))
			continue;

		const int level = pins_get(board->pins, wire, &board->trouble);

		if (level < 0)
			return false;
		board_inputs[board_wires[wire].slot] = (uint8_t)level;
	}
	for (size_t head = 0; head < site_tables.counts.heads; head++) {
		board_readings[head] = head_take(&board_heads[head]);
		board_readings[head].impossible |= board->has_lost_edges; /* SE-4 */
	}
	board->has_lost_edges = false;

	const int size = serial_read(board->serial, &board->received.bytes[board->received.size],
				     BUFFER_SIZE - board->received.size, &board->trouble);

	board->received.size += size > 0 ? (size_t)size : 0;
	return size >= 0;
}

/* PT-8: off first, so that a point's two drives are not live together even for a moment. */
static bool write_outputs(struct board *board)
{
	bool is_written = true;

	for (uint8_t level = 0; level <= 1; level++)
		for (size_t wire = 0; wire < board_wire_count; wire++)
			if (!board_wires[wire].is_input &&
			    board_outputs[board_wires[wire].slot] == level)
				is_written &=
					pins_set(board->pins, wire, level != 0, &board->trouble);
	return is_written;
}

static bool run_cycle(struct board *board, bool has_missed)
{
	struct buffer *unsent = &board->unsent;

	if (!read_inputs(board))
		return false;

	const struct cycle_inputs inputs = { board_inputs, board_readings, board->received.bytes,
					     board->received.size, has_missed };
	struct cycle_outputs outputs = { board_outputs,
					 { unsent->bytes, BUFFER_SIZE, unsent->size },
					 0 };

	interlocking_cycle(&board->core, &inputs, &outputs);
	drop(&board->received, outputs.taken);
	unsent->size = outputs.outbox.used;
	if (!write_outputs(board))
		return false;

	const int sent = unsent->size > 0 ? serial_write(board->serial, unsent->bytes, unsent->size,
							 &board->trouble)
					  : 0;

	drop(unsent, sent > 0 ? (size_t)sent : 0);
	return sent >= 0;
}

static bool run(struct board *board)
{
	struct pollfd watched[] = { { realtime_timer_open(), POLLIN, 0 },
				    { pins_descriptor(board->pins), POLLIN, 0 } };

	uint32_t epoch = 0;

	/* TG-1: at random, since a Pi has no clock that outlasts a restart. */
	if (site_tables.counts.lines > 0 && getrandom(&epoch, sizeof(epoch), 0) != sizeof(epoch))
		return trouble_set(&board->trouble, "the kernel gives no random number");
	if (!realtime_enter(&board->trouble))
		fprintf(stderr, "note: %s\n", board->trouble.text);
	interlocking_init(&board->core, &site_tables, board_identity, board_state, epoch | 1U);
	serial_drop_bytes(board->serial);

	bool is_well = sense_heads_afresh(board);

	for (int64_t due_ns = realtime_now_ns(); is_well && !must_end;) {
		realtime_wait(watched, sizeof(watched) / sizeof(watched[0]), due_ns);

		const int64_t now_ns = realtime_now_ns();
		const bool has_missed = now_ns - due_ns >= CYCLE_NS;

		is_well = sense_wheels(board);
		if (is_well && now_ns >= due_ns) {
			is_well = run_cycle(board, has_missed);
			due_ns = (has_missed ? now_ns : due_ns) + CYCLE_NS;
		}
	}
	return is_well;
}

int main(int argument_count, char **arguments)
{
	static const int ending_signals[] = { SIGINT, SIGTERM, SIGHUP };
	static struct board board;

	if (argument_count != 3) {
		fprintf(stderr, "Usage: %s PORT PIN-TABLE\nThis is \"%s\".\n", arguments[0],
			board_identity);
		return 2;
	}
	for (size_t i = 0; i < sizeof(ending_signals) / sizeof(ending_signals[0]); i++)
		sigaction(ending_signals[i], &(struct sigaction){ .sa_handler = on_signal }, NULL);
	board.first_sensor_slot = slot_head_sensor(&site_tables.counts, 0, SENSOR_A);

	const struct pin_spec *specs =
		pin_table_read(arguments[2], board.first_sensor_slot, &board.trouble);

	board.serial = specs != NULL ? serial_open(arguments[1], BAUD, &board.trouble) : NULL;
	if (board.serial == NULL) {
		complain(NULL, board.trouble.text);
		return EXIT_FAILURE;
	}
	board.pins = pins_open(specs, board_wire_count, "interlocking", complain, NULL);

	const bool is_well = pins_are_whole(board.pins) && run(&board);

	if (pins_are_whole(board.pins) && !is_well)
		complain(NULL, board.trouble.text);
	/* A Pi keeps driving what was last set. */
	interlocking_safe_outputs(&site_tables.counts, board_outputs);
	write_outputs(&board);
	pins_close(board.pins);
	serial_close(board.serial);
	return is_well ? EXIT_SUCCESS : EXIT_FAILURE;
}
