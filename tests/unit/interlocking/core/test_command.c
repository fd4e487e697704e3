#include "tests/unit/support/board.h"
#include "tests/unit/support/testing.h"

/* Written out apart from the core's table of forms. */
static bool is_well_formed(const struct site_counts *counts, struct command it)
{
	const bool is_central = it.authority == AUTHORITY_CENTRAL;
	const bool is_not_local = is_central || it.authority == AUTHORITY_EMERGENCY;

	if (it.element >= site_counts_of(counts, it.subject))
		return false;
	switch (it.verb) {
	case VERB_START:
		return it.subject == SUBJECT_SYSTEM && is_central && it.argument == 0;
	case VERB_SET_ROUTE:
		return it.subject == SUBJECT_ROUTE && is_central && it.argument == 0;
	case VERB_CANCEL_ROUTE:
		return it.subject == SUBJECT_ROUTE && is_not_local && it.argument == 0;
	case VERB_THROW:
		return it.subject == SUBJECT_POINT && it.authority < 3 && it.argument < 2;
	case VERB_CONTROL:
		return it.subject == SUBJECT_POINT && is_central && it.argument < 3;
	case VERB_RESET:
		return (it.subject == SUBJECT_SECTION || it.subject == SUBJECT_POINT ||
			it.subject == SUBJECT_SIGNAL || it.subject == SUBJECT_LOCK) &&
		       is_not_local && it.argument == 0;
	case VERB_RELEASE_LOCK:
		return it.subject == SUBJECT_LOCK && is_central && it.argument == 0;
	default:
		return false;
	}
}

/* Takes one digit off `number`: the values up to `limit`, and the largest that a byte holds. */
static uint8_t take_field(unsigned int *number, unsigned int limit)
{
	const unsigned int digit = *number % (limit + 2);

	*number /= limit + 2;
	return digit <= limit ? (uint8_t)digit : UINT8_MAX;
}

TEST(sy_6_every_command_is_answered_and_just_the_malformed_ones_as_invalid)
{
	const struct site_counts *counts = &sites_tables(sites_station())->counts;
	struct board *board = board_new_basic(sites_tables(sites_station()));

	for (unsigned int number = 0;; number++) {
		unsigned int rest = number;
		struct command command;

		command.verb = take_field(&rest, VERB_COUNT);
		command.subject = take_field(&rest, SUBJECT_COUNT);
		command.argument = take_field(&rest, 3);
		command.authority = take_field(&rest, 3);

		const uint16_t count = site_counts_of(counts, command.subject);
		const uint16_t elements[] = { 0, (uint16_t)(count - 1), count, 0x100, UINT16_MAX };

		if (rest == G_N_ELEMENTS(elements))
			break;
		command.element = elements[rest];
		assert_int_equal(board_command(board, command) == REFUSAL_INVALID,
				 !is_well_formed(counts, command));
	}
	board_free(board);
}

TEST(sy_6_a_command_of_the_wrong_size_is_answered_as_invalid_and_not_obeyed)
{
	struct board *board = board_new(sites_tables(sites_junction()));

	for (uint8_t size = 0; size <= (uint8_t)TELEGRAM_PAYLOAD_MAX; size++) {
		if (size == COMMAND_PAYLOAD_SIZE)
			continue;
		/* A payload of zeros begins like "start". */
		board_send_telegram(board,
				    &(struct telegram){ ADDRESS_FIRST_BOARD, ADDRESS_OPERATOR,
							MESSAGE_COMMAND, size, .sequence = size });
		board_cycle(board);
		assert_int_equal(board->answered, size);
		assert_int_equal(board->answer.refusal, REFUSAL_INVALID);
	}
	assert_int_equal(board_system(board), SYSTEM_INITIAL);
	board_free(board);
}

TEST(a_command_with_a_wrong_address_is_neither_obeyed_nor_answered)
{
	struct board *board = board_new(sites_tables(sites_junction()));
	struct telegram to_another = { .to = ADDRESS_FIRST_BOARD + 1, .from = ADDRESS_OPERATOR };
	struct telegram from_another = { .to = ADDRESS_FIRST_BOARD,
					 .from = ADDRESS_FIRST_BOARD + 1 };
	const struct command start = command_of(VERB_START, SUBJECT_SYSTEM, 0);

	command_pack(&start, &to_another);
	command_pack(&start, &from_another);
	board_send_telegram(board, &to_another);
	board_send_telegram(board, &from_another);
	board_run(board, 3);
	assert_int_equal(board->answer_count, 0);
	assert_int_equal(board_system(board), SYSTEM_INITIAL);
	board_free(board);
}

TEST(sy_4_nothing_moves_before_the_start)
{
	const struct command commands[] = {
		{ VERB_SET_ROUTE, SUBJECT_ROUTE, .element = 0 },
		{ VERB_THROW, SUBJECT_POINT, 0, POSITION_REVERSE, AUTHORITY_EMERGENCY },
		{ VERB_RELEASE_LOCK, SUBJECT_LOCK, .element = 0 },
	};
	struct board *board = board_new(sites_tables(sites_station()));
	uint8_t safe[BOARD_SLOTS_MAX] = { 0 };

	interlocking_safe_outputs(&board->tables->counts, safe);
	for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
		assert_int_equal(board_command(board, commands[i]), REFUSAL_NOT_STARTED);
		assert_memory_equal(board->outputs, safe, sizeof(safe));
	}
	board_free(board);
}

TEST(sy_6_a_refusal_names_the_element_that_stands_in_the_way)
{
	const struct site *site = sites_station();
	struct board *board = board_new_basic(sites_tables(site));

	board_occupy(board, sites_index(site, "T3"), true);
	board_command(board, command_of(VERB_SET_ROUTE, SUBJECT_ROUTE, sites_index(site, "A-N2")));
	assert_int_equal(board->answer.refusal, REFUSAL_OCCUPIED);
	assert_int_equal(board->answer.subject, SUBJECT_SECTION);
	assert_int_equal(board->answer.element, sites_index(site, "T3"));
	assert_false(board_drives(board, sites_index(site, "W1"), POSITION_REVERSE)); /* RT-2 */
	board_free(board);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(
			sy_6_every_command_is_answered_and_just_the_malformed_ones_as_invalid),
		cmocka_unit_test(
			sy_6_a_command_of_the_wrong_size_is_answered_as_invalid_and_not_obeyed),
		cmocka_unit_test(a_command_with_a_wrong_address_is_neither_obeyed_nor_answered),
		cmocka_unit_test(sy_4_nothing_moves_before_the_start),
		cmocka_unit_test(sy_6_a_refusal_names_the_element_that_stands_in_the_way),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
