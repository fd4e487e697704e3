#include "tests/unit/support/stimulus.h"
#include "tests/unit/support/testing.h"

enum {
	CATCH_UP_CYCLES = 20,
};

static void ask_for_everything(struct board *board)
{
	memset(board->statuses, BOARD_UNREPORTED, sizeof(board->statuses));
	board->identity = (struct identity){ .protocol = 0 };
	board_send_telegram(board, &(struct telegram){ ADDRESS_FIRST_BOARD, ADDRESS_OPERATOR,
						       .kind = MESSAGE_IDENTIFY });
}

static bool has_reported_every_element(const struct board *board)
{
	for (unsigned int subject = SUBJECT_SECTION; subject < SUBJECT_COUNT; subject++)
		if (memchr(board->statuses[subject], BOARD_UNREPORTED,
			   site_counts_of(&board->core.counts, subject)) != NULL)
			return false;
	return true;
}

TEST(a_core_in_which_nothing_changes_says_nothing)
{
	struct board *board = board_new_basic(sites_tables(sites_station()));

	board_cycle(board);
	assert_int_equal(board->sent_size, 0);
	board_free(board);
}

TEST(the_smallest_outbox_gives_the_identity_then_every_element_and_the_system_last)
{
	struct board *board = board_new_basic(sites_tables(sites_station()));
	int cycles = 0;

	board->room = OUTBOX_ROOM_MIN;
	ask_for_everything(board);
	for (; cycles < CATCH_UP_CYCLES && board_system(board) == BOARD_UNREPORTED; cycles++) {
		board_cycle(board);
		assert_string_equal(board->identity.firmware, BOARD_FIRMWARE);
	}
	assert_true(cycles > 1);
	assert_int_equal(board_system(board), SYSTEM_BASIC);
	assert_true(has_reported_every_element(board));
	board_free(board);
}

TEST(sy_6_a_burst_of_commands_is_answered_in_order_though_the_outbox_is_often_full)
{
	g_autoptr(GRand) random = g_rand_new_with_seed(1);
	struct board *board = board_new(sites_tables(sites_station()));

	for (uint16_t i = 0; i < 50; i++)
		board_send(board, command_of(VERB_RESET, SUBJECT_SIGNAL, i));
	for (unsigned int step = 0; step < 300; step++) {
		const unsigned int due = MIN(board->answer_count + 1, 50);

		board->room = random_one_in(random, 2) ? OUTBOX_ROOM_MIN : random_below(random, 40);
		board_cycle(board);
		assert_seeded(board->room < OUTBOX_ROOM_MIN || board->answer_count == due, 1, step);
		assert_seeded(board->answer_count == 0 ||
				      board->answered == board->answer_count - 1,
			      1, step);
	}
	assert_int_equal(board->answer_count, 50);
	assert_true(has_reported_every_element(board));
	board_free(board);
}

TEST(the_smallest_outbox_delays_statuses_but_changes_and_loses_nothing)
{
	struct own_tables own;

	own_tables_copy_hurried(&own, sites_tables(sites_station()));
	for (uint32_t seed = 0; seed < 40; seed++) {
		g_autoptr(GRand) random = g_rand_new_with_seed(seed);
		struct board *roomy = board_new(&own.tables);
		struct board *tight = board_new(&own.tables);

		tight->room = OUTBOX_ROOM_MIN;
		for (unsigned int step = 0; step < 500; step++) {
			const struct stimulus stimulus = stimulus_draw(roomy, random);

			stimulus_apply(&stimulus, roomy);
			stimulus_apply(&stimulus, tight);
			assert_seeded(memcmp(roomy->outputs, tight->outputs, BOARD_SLOTS_MAX) == 0,
				      seed, step);
			assert_seeded(roomy->answer_count == tight->answer_count, seed, step);
			assert_seeded(roomy->answer.refusal == tight->answer.refusal, seed, step);
		}
		board_run(roomy, 3 * CATCH_UP_CYCLES);
		board_run(tight, 3 * CATCH_UP_CYCLES);
		assert_seeded(memcmp(roomy->statuses, tight->statuses, sizeof(roomy->statuses)) ==
				      0,
			      seed, 500);
		board_free(roomy);
		board_free(tight);
	}
}

TEST(sy_5_a_halted_core_vouches_for_no_element)
{
	struct board *board = board_new_basic(sites_tables(sites_station()));

	board->inputs.missed_cycle = true;
	ask_for_everything(board);
	board_cycle(board);
	assert_int_equal(board_system(board), SYSTEM_HALTED);
	for (unsigned int subject = SUBJECT_SECTION; subject < SUBJECT_COUNT; subject++)
		assert_int_equal(board->statuses[subject][0], BOARD_UNREPORTED);
	board_free(board);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_core_in_which_nothing_changes_says_nothing),
		cmocka_unit_test(
			the_smallest_outbox_gives_the_identity_then_every_element_and_the_system_last),
		cmocka_unit_test(
			sy_6_a_burst_of_commands_is_answered_in_order_though_the_outbox_is_often_full),
		cmocka_unit_test(the_smallest_outbox_delays_statuses_but_changes_and_loses_nothing),
		cmocka_unit_test(sy_5_a_halted_core_vouches_for_no_element),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
