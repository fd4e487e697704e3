/*
 * Switches a board off, or on and through its reset to an open port with no old bytes.
 *
 * It works in steps that never block, since the field must go on answering a board that starts.
 */
#pragma once

#include "drivers/command.h"
#include "drivers/gpio/setup.h"
#include "drivers/linux/serial.h"

#define BOARD_COMMAND_LIMIT_NS INT64_C(30000000000)

enum board_step {
	BOARD_IDLE,
	BOARD_SWITCH_OFF,
	BOARD_STAY_OFF,
	BOARD_IS_OFF,
	BOARD_SWITCH_ON,
	BOARD_BEGIN_RESET,
	BOARD_END_RESET,
	BOARD_OPEN_PORT,
	BOARD_RAISE_DTR,
};

struct board_control {
	const struct board_setup *setup;
	struct pins *pins;
	struct serial *serial; /* NULL while the board is off or starting */
	struct running_command *command;
	enum board_step step;
	int64_t resume_ns; /* on the monotonic clock: when to call board_control_advance() next */
	int64_t port_deadline_ns;
	bool is_fresh; /* what its outputs do now comes from this start, not from before */
};

void board_control_switch(struct board_control *control, bool on);

/* Takes the steps that are due. */
bool board_control_advance(struct board_control *control, struct trouble *trouble);

/* Both in one, for when there is no field to answer. It leaves the port closed. */
bool board_control_switch_and_wait(struct board_control *control, bool on, struct trouble *trouble);

/* Ends whatever is under way, and closes the port. */
void board_control_abandon(struct board_control *control);
