#include "tests/unit/support/board.h"
#include "tests/unit/support/testing.h"

/* The station's route B-P1 runs from TE over TB, which counts axles, T4 and T2. */
static uint16_t index_of(const char *name)
{
	return sites_index(sites_station(), name);
}

static enum route_status status(const struct board *board)
{
	return board->statuses[SUBJECT_ROUTE][index_of("B-P1")];
}

static void occupy(struct board *board, const char *section, bool occupied)
{
	board_occupy(board, index_of(section), occupied);
	board_run(board, board->tables->cycles.clearance + 2U);
}

static void cancel(struct board *board, enum authority authority)
{
	struct command command = command_of(VERB_CANCEL_ROUTE, SUBJECT_ROUTE, index_of("B-P1"));

	command.authority = (uint8_t)authority;
	assert_int_equal(board_command(board, command), REFUSAL_NONE);
	assert_true(board_lights(board, index_of("B"), LAMP_RED));
}

static enum refusal throw_w2(struct board *board)
{
	return board_command(board, (struct command){ VERB_THROW, SUBJECT_POINT, index_of("W2"),
						      POSITION_REVERSE, AUTHORITY_CENTRAL });
}

static struct board *board_with_route(void)
{
	struct board *board = board_new_basic(sites_tables(sites_station()));

	board_send(board, command_of(VERB_SET_ROUTE, SUBJECT_ROUTE, index_of("B-P1")));
	board_run(board, 5);
	assert_true(board_lights(board, index_of("B"), LAMP_YELLOW));
	return board;
}

TEST(rt_5_a_route_with_a_clear_approach_releases_at_once)
{
	struct board *board = board_with_route();

	cancel(board, AUTHORITY_CENTRAL);
	assert_int_equal(status(board), ROUTE_IDLE);
	board_free(board);
}

TEST(rt_5_an_approached_route_releases_after_exactly_its_time)
{
	struct board *board = board_with_route();

	occupy(board, "TE", true);
	cancel(board, AUTHORITY_CENTRAL);
	board_run(board, board->tables->cycles.approach_release - 1U);
	assert_int_equal(status(board), ROUTE_RELEASING);
	board_run(board, 1);
	assert_int_equal(status(board), ROUTE_IDLE);
	board_free(board);
}

TEST(rt_5_a_route_whose_first_section_a_train_has_disturbed_is_not_released_at_once)
{
	struct board *board = board_with_route();

	occupy(board, "TE", true);
	for (uint16_t i = 0; i < board->tables->counts.heads; i++)
		board->inputs.heads[i].impossible =
			board->tables->heads[i].side_a != index_of("TE") &&
			board->tables->heads[i].side_b != index_of("TE");
	board_cycle(board);
	occupy(board, "TE", false);
	assert_int_equal(board->statuses[SUBJECT_SECTION][index_of("TB")], SECTION_DISTURBED);
	assert_int_equal(board->statuses[SUBJECT_SECTION][index_of("TE")], SECTION_CLEAR);

	cancel(board, AUTHORITY_CENTRAL);
	assert_int_equal(throw_w2(board), REFUSAL_LOCKED);
	board_run(board, board->tables->cycles.approach_release);
	/* RT-8: it came from the approach, so it counts as a train inside. */
	assert_int_equal(throw_w2(board), REFUSAL_LOCKED);
	cancel(board, AUTHORITY_EMERGENCY);
	board_run(board, board->tables->cycles.approach_release);
	assert_int_equal(status(board), ROUTE_IDLE);
	board_free(board);
}

TEST(rt_8_only_an_emergency_cancellation_releases_a_route_with_a_train_inside)
{
	struct board *board = board_with_route();

	occupy(board, "TE", true);
	occupy(board, "TB", true);
	cancel(board, AUTHORITY_CENTRAL);
	board_run(board, board->tables->cycles.approach_release);
	assert_int_equal(status(board), ROUTE_OCCUPIED);
	cancel(board, AUTHORITY_EMERGENCY);
	board_run(board, board->tables->cycles.approach_release);
	assert_int_equal(status(board), ROUTE_IDLE);
	board_free(board);
}

TEST(rt_4_a_point_is_free_only_once_the_train_has_left_its_section)
{
	struct board *board = board_with_route();

	occupy(board, "TB", true);
	occupy(board, "T4", true);
	occupy(board, "TB", false);
	occupy(board, "T2", true);
	assert_int_equal(throw_w2(board), REFUSAL_LOCKED);
	occupy(board, "T4", false);
	assert_int_equal(throw_w2(board), REFUSAL_NONE);
	board_free(board);
}

TEST(rt_4_a_section_that_clears_before_the_next_is_occupied_releases_nothing)
{
	struct board *board = board_with_route();

	occupy(board, "TB", true);
	occupy(board, "T4", true);
	occupy(board, "TB", false);
	occupy(board, "T4", false);
	occupy(board, "T2", true);
	assert_int_equal(throw_w2(board), REFUSAL_LOCKED);
	board_free(board);
}

static void lengthen_approach(struct own_tables *own, uint16_t route, uint16_t section)
{
	struct route_row *row = &own->routes[route];
	struct need_row *needs = &own->needs[own->tables.counts.needs];

	memcpy(needs, &own->needs[row->first_need], row->need_count * sizeof(*needs));
	needs[row->need_count++] =
		(struct need_row){ section, row->steps, NEED_APPROACH_SECTION, POSITION_NONE };
	row->first_need = own->tables.counts.needs;
	own->tables.counts.needs += row->need_count;
	own->tables.checksum = site_tables_checksum(&own->tables);
}

/* A-S1 has only TA, with TW behind its signal. TE stands in for a section further back. */
TEST(rt_4_a_flicker_ahead_of_a_distant_train_does_not_release_a_route_of_one_section)
{
	const uint16_t route = index_of("A-S1");
	struct own_tables own;

	own_tables_copy(&own, sites_tables(sites_station()));
	lengthen_approach(&own, route, index_of("TE"));

	struct board *board = board_new_basic(&own.tables);

	board_command(board, command_of(VERB_SET_ROUTE, SUBJECT_ROUTE, route));
	occupy(board, "TE", true);
	occupy(board, "TA", true);
	occupy(board, "TA", false);
	assert_int_not_equal(board->statuses[SUBJECT_ROUTE][route], ROUTE_IDLE);

	occupy(board, "TW", true);
	occupy(board, "TA", true);
	occupy(board, "TW", false);
	assert_int_equal(board->statuses[SUBJECT_ROUTE][route], ROUTE_IDLE);
	board_free(board);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(rt_5_a_route_with_a_clear_approach_releases_at_once),
		cmocka_unit_test(rt_5_an_approached_route_releases_after_exactly_its_time),
		cmocka_unit_test(
			rt_5_a_route_whose_first_section_a_train_has_disturbed_is_not_released_at_once),
		cmocka_unit_test(
			rt_8_only_an_emergency_cancellation_releases_a_route_with_a_train_inside),
		cmocka_unit_test(rt_4_a_point_is_free_only_once_the_train_has_left_its_section),
		cmocka_unit_test(
			rt_4_a_section_that_clears_before_the_next_is_occupied_releases_nothing),
		cmocka_unit_test(
			rt_4_a_flicker_ahead_of_a_distant_train_does_not_release_a_route_of_one_section),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
