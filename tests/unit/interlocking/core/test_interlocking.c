/* The whole core under random commands, inputs and restarts, held against the rules each cycle. */
#include "bench/site/conflicts.h"
#include "tests/unit/support/stimulus.h"
#include "tests/unit/support/testing.h"

enum {
	SEEDS = 40,
	STEPS = 4000,
};

enum entry_history {
	NOT_YET_CLEARED,
	CLEARED,
	PUT_BACK,
};

struct run {
	const struct site *site;
	struct board *board;
	struct stimulus stimulus;
	uint8_t outputs_before[BOARD_SLOTS_MAX];
	enum entry_history entries[BOARD_ELEMENTS_MAX];
	uint32_t seed;
	unsigned int step;

	/* What all seeds have reached, lest the rules hold only because nothing happens. */
	bool has_cleared[BOARD_ELEMENTS_MAX];
	bool has_seen[SUBJECT_COUNT][8];
	bool has_released_behind_train;
};

#define require(run, condition) assert_seeded(condition, (run)->seed, (run)->step)

static bool is_live(const struct run *run, size_t slot)
{
	return run->stimulus.inputs.levels[slot] != 0;
}

static bool is_clear(const struct run *run, uint16_t section)
{
	return run->board->statuses[SUBJECT_SECTION][section] == SECTION_CLEAR &&
	       (run->board->tables->sections[section].detection == DETECTION_AXLE_COUNTER ||
		is_live(run, slot_section_clear(section)));
}

static enum route_status status_of(const struct run *run, uint16_t route)
{
	return run->board->statuses[SUBJECT_ROUTE][route];
}

static const struct need_row *need_of(const struct run *run, uint16_t route, uint16_t index)
{
	return &run->board->tables->needs[run->board->tables->routes[route].first_need + index];
}

static bool holds(const struct run *run, uint16_t route, const struct need_row *need)
{
	return status_of(run, route) != ROUTE_IDLE &&
	       need->step >= run->board->core.routes[route].released;
}

static void check_pt_2_and_pt_8(const struct run *run, uint16_t point)
{
	const struct command *command = &run->stimulus.command;
	const bool is_emergency = run->stimulus.has_command && command->verb == VERB_THROW &&
				  command->element == point &&
				  command->authority == AUTHORITY_EMERGENCY;

	require(run, !board_drives(run->board, point, POSITION_NORMAL) ||
			     !board_drives(run->board, point, POSITION_REVERSE));
	for (enum position to = POSITION_NORMAL; to <= POSITION_REVERSE; to++) {
		if (!board_drives(run->board, point, to))
			continue;
		require(run, run->board->statuses[SUBJECT_POINT][point] != POINT_FAILED);
		if (run->outputs_before[slot_point_drive(point, to)] == 0)
			require(run,
				is_emergency ||
					is_clear(run, run->board->tables->points[point].section));
	}
}

static void check_pt_1(const struct run *run, uint16_t route)
{
	for (uint16_t i = 0; i < run->board->tables->routes[route].need_count; i++) {
		const struct need_row *need = need_of(run, route, i);

		if (need->position == POSITION_NONE || !holds(run, route, need))
			continue;
		require(run, !board_drives(run->board, need->element, !need->position));
		require(run, status_of(run, route) == ROUTE_SETTING ||
				     !board_drives(run->board, need->element, need->position));
	}
}

static bool is_met(const struct run *run, const struct route_row *row, const struct need_row *need)
{
	const struct site_counts *counts = &run->board->tables->counts;
	const uint16_t element = need->element;

	switch (need->kind) {
	case NEED_PATH_SECTION:
	case NEED_OVERLAP_SECTION:
		return is_clear(run, element) ||
		       (row->kind == ROUTE_KIND_SHUNT && need->step + 1 == row->steps);
	case NEED_PATH_POINT:
	case NEED_OVERLAP_POINT:
	case NEED_FLANK_POINT:
		return is_live(run, slot_point_detection(counts, element, need->position)) &&
		       !is_live(run, slot_point_detection(counts, element, !need->position));
	case NEED_FLANK_SIGNAL:
		return board_lights(run->board, element, LAMP_RED);
	case NEED_LOCK:
		return is_live(run, slot_lock_locked(counts, element));
	default:
		return true;
	}
}

/* Whether the route holds the signal, and all that lies beyond it is in order. */
static bool justifies(const struct run *run, uint16_t route, uint16_t signal)
{
	const struct route_row *row = &run->board->tables->routes[route];
	const struct need_row *own = NULL;

	for (uint16_t i = 0; i < row->need_count; i++)
		if (need_of(run, route, i)->kind == NEED_PATH_SIGNAL &&
		    need_of(run, route, i)->element == signal)
			own = need_of(run, route, i);
	if (own == NULL || !holds(run, route, own) ||
	    (status_of(run, route) != ROUTE_LOCKED && status_of(run, route) != ROUTE_OCCUPIED))
		return false;
	for (uint16_t i = 0; i < row->need_count; i++)
		if (need_of(run, route, i)->step >= own->step &&
		    !is_met(run, row, need_of(run, route, i)))
			return false;
	return true;
}

static void check_sg_1(const struct run *run, uint16_t signal)
{
	unsigned int lit = 0;
	unsigned int reasons = 0;

	for (enum lamp lamp = LAMP_RED; lamp < LAMP_COUNT; lamp++)
		lit += board_lights(run->board, signal, lamp);
	require(run, lit == 1);
	if (board_lights(run->board, signal, LAMP_RED))
		return;
	for (uint16_t route = 0; route < run->board->tables->counts.routes; route++)
		reasons += justifies(run, route, signal);
	require(run, reasons == 1);
}

static void check_sg_1_clears_only_once(struct run *run, uint16_t route)
{
	const uint16_t signal = run->board->tables->routes[route].entry_signal;

	if (!holds(run, route, need_of(run, route, 0))) {
		run->entries[route] = NOT_YET_CLEARED;
	} else if (!board_lights(run->board, signal, LAMP_RED)) {
		require(run, run->entries[route] != PUT_BACK);
		run->entries[route] = CLEARED;
		run->has_cleared[route] = true;
	} else if (run->entries[route] == CLEARED) {
		run->entries[route] = PUT_BACK;
	}
}

static bool conflict(const struct site *site, uint16_t one, uint16_t other)
{
	return site_routes_conflict(site, site_at(site, ELEMENT_ROUTE, one),
				    site_at(site, ELEMENT_ROUTE, other));
}

/* A route that has released behind its train may have made room, but never on what it holds. */
static void check_rt_3(const struct run *run, uint16_t one, uint16_t other)
{
	const struct route_row *rows = run->board->tables->routes;

	if (holds(run, one, need_of(run, one, 0)) && holds(run, other, need_of(run, other, 0)))
		require(run, !conflict(run->site, one, other));
	for (uint16_t i = 0; i < rows[one].steps; i++)
		for (uint16_t j = 0; j < rows[other].steps; j++)
			if (need_of(run, one, i)->element == need_of(run, other, j)->element)
				require(run, !holds(run, one, need_of(run, one, i)) ||
						     !holds(run, other, need_of(run, other, j)));
}

static void check_cycle(struct run *run)
{
	const struct board *board = run->board;
	const struct site_counts *counts = &board->tables->counts;

	require(run, board_system(board) != SYSTEM_HALTED);
	for (uint16_t i = 0; i < counts->points; i++)
		check_pt_2_and_pt_8(run, i);
	for (uint16_t i = 0; i < counts->signals; i++)
		check_sg_1(run, i);
	for (uint16_t i = 0; i < counts->routes; i++) {
		check_pt_1(run, i);
		check_sg_1_clears_only_once(run, i);
		for (uint16_t j = 0; j < i && status_of(run, i) != ROUTE_IDLE; j++)
			check_rt_3(run, i, j);
		run->has_released_behind_train |= board->core.routes[i].released > 0;
	}
	for (unsigned int subject = 0; subject < SUBJECT_COUNT; subject++)
		for (uint16_t i = 0; i < site_counts_of(counts, subject); i++)
			run->has_seen[subject][board->statuses[subject][i]] = true;
}

static void run_seed(struct run *run, const struct site_tables *tables)
{
	g_autoptr(GRand) random = g_rand_new_with_seed(run->seed);

	run->board = board_new(tables);
	for (run->step = 0; run->step < STEPS; run->step++) {
		const unsigned int answers = run->board->answer_count;

		run->stimulus = stimulus_draw(run->board, random);
		memcpy(run->outputs_before, run->board->outputs, BOARD_SLOTS_MAX);
		stimulus_apply(&run->stimulus, run->board);
		require(run, run->board->answer_count == answers + run->stimulus.has_command);
		check_cycle(run);
	}
	board_tidy_up(run->board);
	require(run, board_system(run->board) == SYSTEM_BASIC);
	board_free(run->board);
}

static void run_site(const struct site *site)
{
	struct run run = { .site = site };
	struct own_tables own;

	own_tables_copy_hurried(&own, sites_tables(site));
	for (run.seed = 0; run.seed < SEEDS; run.seed++)
		run_seed(&run, &own.tables);

	for (uint16_t i = 0; i < sites_tables(site)->counts.routes; i++)
		assert_true(run.has_cleared[i]);
	for (enum point_status status = POINT_NORMAL; status <= POINT_FAILED; status++)
		assert_true(run.has_seen[SUBJECT_POINT][status]);
	for (enum route_status status = ROUTE_IDLE; status <= ROUTE_RELEASING; status++)
		assert_true(run.has_seen[SUBJECT_ROUTE][status]);
	assert_true(run.has_seen[SUBJECT_SECTION][SECTION_DISTURBED]);
	assert_true(run.has_seen[SUBJECT_SIGNAL][ASPECT_FAILED]);
	assert_true(site != sites_station() || run.has_released_behind_train);
}

TEST(the_junction_keeps_the_rules_whatever_happens_and_returns_to_basic)
{
	run_site(sites_junction());
}

TEST(the_station_keeps_the_rules_whatever_happens_and_returns_to_basic)
{
	run_site(sites_station());
}

TEST(rt_3_a_second_route_is_refused_exactly_where_the_site_sees_a_conflict)
{
	const struct site *site = sites_station();
	struct own_tables own;

	own_tables_copy_hurried(&own, sites_tables(site));
	for (uint16_t one = 0; one < sites_tables(site)->counts.routes; one++) {
		for (uint16_t other = 0; other < sites_tables(site)->counts.routes; other++) {
			struct board *board = board_new_basic(&own.tables);

			board_send(board, command_of(VERB_SET_ROUTE, SUBJECT_ROUTE, one));
			board_run(board, 5);
			board_command(board, command_of(VERB_SET_ROUTE, SUBJECT_ROUTE, other));
			assert_int_equal(board->answer.refusal != REFUSAL_NONE,
					 one == other || conflict(site, one, other));
			board_free(board);
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(
			the_junction_keeps_the_rules_whatever_happens_and_returns_to_basic),
		cmocka_unit_test(the_station_keeps_the_rules_whatever_happens_and_returns_to_basic),
		cmocka_unit_test(
			rt_3_a_second_route_is_refused_exactly_where_the_site_sees_a_conflict),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
