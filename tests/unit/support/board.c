#include "tests/unit/support/board.h"

#include "tests/unit/support/testing.h"

struct board *board_new(const struct site_tables *tables)
{
	struct board *board = g_new0(struct board, 1);

	assert_true(slot_input_count(&tables->counts) <= BOARD_SLOTS_MAX);
	assert_true(slot_output_count(&tables->counts) <= BOARD_SLOTS_MAX);
	board->tables = tables;
	board->state_size = interlocking_state_size(&tables->counts);
	board->state = g_malloc(board->state_size);
	board->received = g_byte_array_new();
	board->room = BOARD_ROOM_MAX;
	board_restart(board);
	board_mend_field(board);
	return board;
}

struct board *board_new_basic(const struct site_tables *tables)
{
	struct board *board = board_new(tables);

	board_tidy_up(board);
	assert_int_equal(board_system(board), SYSTEM_BASIC);
	return board;
}

void board_free(struct board *board)
{
	g_byte_array_unref(board->received);
	g_free(board->state);
	g_free(board);
}

void board_restart(struct board *board)
{
	interlocking_init(&board->core, board->tables, BOARD_FIRMWARE, board->state, 1);
	memset(board->statuses, BOARD_UNREPORTED, sizeof(board->statuses));
	memset(board->outputs, 0, sizeof(board->outputs));
	g_byte_array_set_size(board->received, 0);
	board->expected_sequence = 0;
}

static void take_telegram(struct board *board, const struct telegram *telegram)
{
	struct status status;

	assert_int_equal(telegram->to, ADDRESS_OPERATOR);
	assert_int_equal(telegram->from, ADDRESS_FIRST_BOARD);
	assert_int_equal(telegram->sequence, board->expected_sequence++);
	if (status_unpack(telegram, &status)) {
		assert_true(status.element < site_counts_of(&board->core.counts, status.subject));
		board->statuses[status.subject][status.element] = status.value;
	} else if (answer_unpack(telegram, &board->answer, &board->answered)) {
		board->answer_count++;
	} else {
		assert_true(identity_unpack(telegram, &board->identity));
	}
}

static void decode_sent(struct board *board)
{
	struct telegram_receiver receiver = { .size = 0 };

	assert_true(board->sent_size <= board->room);
	for (size_t i = 0; i < board->sent_size; i++) {
		struct telegram telegram;
		const enum telegram_progress progress =
			telegram_receive(&receiver, board->sent[i], &telegram);

		assert_int_not_equal(progress, TELEGRAM_DAMAGED);
		if (progress == TELEGRAM_COMPLETE)
			take_telegram(board, &telegram);
	}
	assert_int_equal(receiver.size, 0);
}

/* The images are exact in size and last one cycle, so the sanitizer sees any other access. */
void board_cycle(struct board *board)
{
	const struct site_counts *counts = &board->core.counts;
	g_autofree uint8_t *levels = g_memdup2(board->inputs.levels, slot_input_count(counts));
	g_autofree struct head_reading *heads =
		g_memdup2(board->inputs.heads, counts->heads * sizeof(*heads));
	g_autofree uint8_t *driven = g_memdup2(board->outputs, slot_output_count(counts));
	const struct cycle_inputs inputs = { levels, heads, board->received->data,
					     board->received->len, board->inputs.missed_cycle };
	struct cycle_outputs outputs = { driven, { board->sent, board->room, 0 }, 0 };

	interlocking_cycle(&board->core, &inputs, &outputs);
	memcpy(board->outputs, driven, slot_output_count(counts));
	memset(board->inputs.heads, 0, sizeof(board->inputs.heads));
	board->inputs.missed_cycle = false;
	if (outputs.taken > 0)
		g_byte_array_remove_range(board->received, 0, (guint)outputs.taken);
	board->sent_size = outputs.outbox.used;
	decode_sent(board);
}

void board_run(struct board *board, unsigned int cycles)
{
	while (cycles-- > 0) {
		for (uint16_t i = 0; i < board->core.counts.points; i++)
			board_move_point(board, i);
		board_cycle(board);
	}
}

void board_send_telegram(struct board *board, const struct telegram *telegram)
{
	uint8_t frame[TELEGRAM_FRAME_MAX];

	g_byte_array_append(board->received, frame, (guint)telegram_frame(telegram, frame));
}

void board_send(struct board *board, struct command command)
{
	struct telegram telegram = { ADDRESS_FIRST_BOARD, ADDRESS_OPERATOR,
				     .sequence = board->next_command++ };

	command_pack(&command, &telegram);
	board_send_telegram(board, &telegram);
}

enum refusal board_command(struct board *board, struct command command)
{
	const unsigned int answers = board->answer_count;
	const uint16_t sequence = board->next_command;

	board_send(board, command);
	board_cycle(board);
	assert_int_equal(board->answer_count, answers + 1);
	assert_int_equal(board->answered, sequence);
	return board->answer.refusal;
}

/* An axle counter is worked by a head that no other counted section shares. */
void board_occupy(struct board *board, uint16_t section, bool occupied)
{
	const int entering = occupied - board->core.sections[section].axles;

	board->inputs.levels[slot_section_clear(section)] = !occupied;
	for (uint16_t i = 0; i < board->core.counts.heads && entering != 0; i++) {
		const struct head_row *head = &board->tables->heads[i];

		if (MIN(head->side_a, head->side_b) != section ||
		    MAX(head->side_a, head->side_b) != ELEMENT_NONE)
			continue;
		board->inputs.heads[i] = (struct head_reading){
			.axles = (int8_t)(head->side_b == section ? entering : -entering),
			.touched = true,
		};
		return;
	}
}

static uint8_t *detection_of(struct board *board, uint16_t point, enum position position)
{
	return &board->inputs.levels[slot_point_detection(&board->core.counts, point, position)];
}

void board_lay_point(struct board *board, uint16_t point, enum position position)
{
	*detection_of(board, point, POSITION_NORMAL) = position == POSITION_NORMAL;
	*detection_of(board, point, POSITION_REVERSE) = position == POSITION_REVERSE;
}

void board_move_point(struct board *board, uint16_t point)
{
	const bool to_normal = board_drives(board, point, POSITION_NORMAL);
	const enum position to = to_normal ? POSITION_NORMAL : POSITION_REVERSE;
	const enum position from = to_normal ? POSITION_REVERSE : POSITION_NORMAL;

	if (board_drives(board, point, to))
		board_lay_point(board, point,
				*detection_of(board, point, from) ? POSITION_NONE : to);
}

void board_mend_field(struct board *board)
{
	const struct site_counts *counts = &board->core.counts;

	for (uint16_t i = 0; i < counts->sections; i++)
		board_occupy(board, i, false);
	for (uint16_t i = 0; i < counts->points; i++)
		if (*detection_of(board, i, POSITION_NORMAL) ==
		    *detection_of(board, i, POSITION_REVERSE))
			board_lay_point(board, i, POSITION_NORMAL);
	for (uint16_t i = 0; i < counts->signals; i++)
		board->inputs.levels[slot_signal_proved(counts, i)] = 1;
	for (uint16_t i = 0; i < counts->locks; i++)
		board->inputs.levels[slot_lock_locked(counts, i)] = 1;
}

static void command_each(struct board *board, enum verb verb, enum subject subject)
{
	for (uint16_t i = 0; i < site_counts_of(&board->core.counts, subject); i++) {
		board_command(board, command_of(verb, subject, i));
		board_run(board, 1);
	}
}

void board_tidy_up(struct board *board)
{
	const struct site_cycles *cycles = &board->tables->cycles;
	const unsigned int longest = MAX(cycles->approach_release, cycles->overlap_release) + 2U;

	board_mend_field(board);
	command_each(board, VERB_START, SUBJECT_SYSTEM);
	command_each(board, VERB_RESET, SUBJECT_SECTION);
	board_run(board, cycles->clearance + 1U);
	command_each(board, VERB_CANCEL_ROUTE, SUBJECT_ROUTE);
	command_each(board, VERB_CONTROL, SUBJECT_POINT);
	board_mend_field(board);
	command_each(board, VERB_RESET, SUBJECT_POINT);
	command_each(board, VERB_RESET, SUBJECT_SIGNAL);
	command_each(board, VERB_RESET, SUBJECT_LOCK);
	for (unsigned int i = 0; i < 2 * longest && board_system(board) != SYSTEM_BASIC; i++)
		board_run(board, 1);
}
