/* A random operator and a random field, with enough order in them that routes do get used. */
#pragma once

#include "tests/unit/support/board.h"

struct stimulus {
	struct board_inputs inputs;
	struct command command;
	bool has_command;
	bool restarts;
};

/* Draws the next cycle's stimulus to suit what the board is doing. It runs no cycle. */
struct stimulus stimulus_draw(struct board *board, GRand *random);

/* Runs that cycle, on any board with as many elements. */
void stimulus_apply(const struct stimulus *stimulus, struct board *board);
