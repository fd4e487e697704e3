#include "tests/unit/support/stimulus.h"

#include "tests/unit/support/testing.h"

static struct command draw_any_bytes(GRand *random)
{
	const size_t limit = random_one_in(random, 4) ? UINT8_MAX + 1 : SUBJECT_COUNT + 1;
	struct command command;

	command.verb = (uint8_t)random_below(random, limit);
	command.subject = (uint8_t)random_below(random, limit);
	command.element = random_below(random, limit * limit);
	command.argument = (uint8_t)random_below(random, 4);
	command.authority = (uint8_t)random_below(random, 4);
	return command;
}

/* Whether the route begins where one that is set ends. Only then do two routes work together. */
static bool continues_a_set_route(const struct board *board, uint16_t route)
{
	const struct route_row *rows = board->tables->routes;

	for (uint16_t i = 0; i < board->core.counts.routes; i++)
		if (board->statuses[SUBJECT_ROUTE][i] == ROUTE_LOCKED &&
		    rows[i].exit_signal == rows[route].entry_signal)
			return true;
	return false;
}

/* Left to chance, faults would pile up until hardly any route could be set. */
static bool find_repair(const struct board *board, struct command *command)
{
	static const struct {
		enum subject subject;
		uint8_t status;
		struct command cure;
	} faults[] = {
		{ SUBJECT_SYSTEM, SYSTEM_INITIAL, { VERB_START, .subject = SUBJECT_SYSTEM } },
		{ SUBJECT_SECTION, SECTION_DISTURBED, { VERB_RESET, .subject = SUBJECT_SECTION } },
		{ SUBJECT_POINT, POINT_TRAILED, { VERB_RESET, .subject = SUBJECT_POINT } },
		{ SUBJECT_POINT, POINT_FAILED, { VERB_RESET, .subject = SUBJECT_POINT } },
		{ SUBJECT_SIGNAL, ASPECT_FAILED, { VERB_RESET, .subject = SUBJECT_SIGNAL } },
	};

	for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
		const uint8_t *statuses = board->statuses[faults[i].subject];
		const uint8_t *found = memchr(statuses, faults[i].status, BOARD_ELEMENTS_MAX);

		if (found != NULL) {
			*command = faults[i].cure;
			command->element = (uint16_t)(found - statuses);
			return true;
		}
	}
	return false;
}

static struct command draw_command(const struct board *board, GRand *random)
{
	static const struct command kinds[] = {
		{ VERB_SET_ROUTE, SUBJECT_ROUTE, 0, 0, AUTHORITY_CENTRAL },
		{ VERB_CANCEL_ROUTE, SUBJECT_ROUTE, 0, 0, AUTHORITY_CENTRAL },
		{ VERB_RESET, SUBJECT_POINT, 0, 0, AUTHORITY_CENTRAL },
		{ VERB_RESET, SUBJECT_SECTION, 0, 0, AUTHORITY_EMERGENCY },
		{ VERB_CONTROL, SUBJECT_POINT, 0, CONTROL_CENTRAL, AUTHORITY_CENTRAL },
		{ VERB_RESET, SUBJECT_SIGNAL, 0, 0, AUTHORITY_CENTRAL },
		{ VERB_CANCEL_ROUTE, SUBJECT_ROUTE, 0, 0, AUTHORITY_EMERGENCY },
		{ VERB_THROW, SUBJECT_POINT, 0, POSITION_NORMAL, AUTHORITY_CENTRAL },
		{ VERB_THROW, SUBJECT_POINT, 0, POSITION_REVERSE, AUTHORITY_CENTRAL },
		{ VERB_THROW, SUBJECT_POINT, 0, POSITION_REVERSE, AUTHORITY_EMERGENCY },
		{ VERB_THROW, SUBJECT_POINT, 0, POSITION_NORMAL, AUTHORITY_LOCAL },
		{ VERB_RELEASE_LOCK, SUBJECT_LOCK, 0, 0, AUTHORITY_CENTRAL },
		{ VERB_CONTROL, SUBJECT_POINT, 0, CONTROL_LOCAL, AUTHORITY_CENTRAL },
		{ VERB_CONTROL, SUBJECT_POINT, 0, CONTROL_OUT_OF_SERVICE, AUTHORITY_CENTRAL },
	};

	struct command command;

	if (random_one_in(random, 2) && find_repair(board, &command))
		return command;
	if (random_one_in(random, 10))
		return draw_any_bytes(random);

	const uint16_t route = random_below(random, board->core.counts.routes);

	if (continues_a_set_route(board, route))
		return command_of(VERB_SET_ROUTE, SUBJECT_ROUTE, route);

	/* The earlier in the list, the likelier. */
	const size_t choices = 1U + random_below(random, G_N_ELEMENTS(kinds));

	command = kinds[random_below(random, choices)];

	const uint16_t count = site_counts_of(&board->core.counts, command.subject);

	command.element = random_below(random, MAX(count, 1));
	return command;
}

/* Moves the front or the rear of a train along a route, if that is set. */
static void move_train(struct board *board, GRand *random)
{
	const uint16_t index = random_below(random, board->core.counts.routes);
	const struct route *route = &board->core.routes[index];
	const struct route_row *row = &board->tables->routes[index];
	const struct need_row *path = &board->tables->needs[row->first_need];

	if (route->state != STATE_AWAITING_RELEASE || !random_one_in(random, 2))
		return;
	if (route->left + 1 < route->reached)
		board_occupy(board, path[route->left].element, false);
	else if (route->reached < row->steps)
		board_occupy(board, path[route->reached].element, true);
}

static void disturb_head(struct board *board, GRand *random)
{
	struct head_reading *head =
		&board->inputs.heads[random_below(random, board->core.counts.heads)];

	head->axles = (int8_t)(random_below(random, 3) - 1);
	head->touched = true;
	head->covered = random_one_in(random, 2);
	head->impossible = random_one_in(random, 4);
}

struct stimulus stimulus_draw(struct board *board, GRand *random)
{
	const struct site_counts *counts = &board->core.counts;
	struct stimulus stimulus = { .restarts = random_one_in(random, 1000) };

	for (uint16_t i = 0; i < counts->points; i++)
		if (random_one_in(random, 2))
			board_move_point(board, i);
	move_train(board, random);
	if (random_one_in(random, 35))
		board->inputs.levels[random_below(random, slot_input_count(counts))] ^= 1;
	if (counts->heads > 0 && random_one_in(random, 300))
		disturb_head(board, random);
	if (random_one_in(random, 25))
		board_mend_field(board);

	stimulus.inputs = board->inputs;
	stimulus.has_command = random_one_in(random, 3);
	if (stimulus.has_command)
		stimulus.command = draw_command(board, random);
	return stimulus;
}

void stimulus_apply(const struct stimulus *stimulus, struct board *board)
{
	if (stimulus->restarts)
		board_restart(board);
	board->inputs = stimulus->inputs;
	if (stimulus->has_command)
		board_send(board, stimulus->command);
	board_cycle(board);
}
