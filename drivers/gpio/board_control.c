#include "drivers/gpio/board_control.h"

#include <glib.h>

#include "drivers/linux/realtime.h"

#define MS INT64_C(1000000)
#define COMMAND_POLL_NS (2 * MS)
#define PORT_POLL_NS (50 * MS)
/* Also long enough for a USB adapter to hand over what it still holds. */
#define RESET_PULSE_NS (100 * MS)

static void go_to(struct board_control *control, enum board_step step, int64_t delay_ns)
{
	control->step = step;
	control->resume_ns = realtime_now_ns() + delay_ns;
}

void board_control_abandon(struct board_control *control)
{
	command_free(control->command);
	control->command = NULL;
	serial_close(control->serial);
	control->serial = NULL;
	control->step = BOARD_IDLE;
}

void board_control_switch(struct board_control *control, bool on)
{
	board_control_abandon(control);
	go_to(control, on ? BOARD_SWITCH_ON : BOARD_SWITCH_OFF, 0);
}

/* Sets the line or starts the command, whichever the rig has. */
static bool act(struct board_control *control, size_t pin, bool level, const char *purpose,
		char *const *command, struct trouble *trouble)
{
	if (pin != GPIO_NO_PIN)
		return pins_set(control->pins, pin, level, trouble);
	if (command != NULL)
		control->command = command_start(purpose, command, control->setup->folder,
						 BOARD_COMMAND_LIMIT_NS, trouble);
	return command == NULL || control->command != NULL;
}

static bool open_port(struct board_control *control, struct trouble *trouble)
{
	const struct board_setup *setup = control->setup;
	struct trouble cause;

	control->is_fresh |= !setup->resets_by_dtr;
	if (control->port_deadline_ns == 0)
		control->port_deadline_ns = realtime_now_ns() + setup->boot_ns;
	if (setup->port != NULL)
		control->serial = serial_open(setup->port, setup->baud, &cause);
	if (setup->port != NULL && control->serial == NULL) {
		go_to(control, BOARD_OPEN_PORT, PORT_POLL_NS);
		return realtime_now_ns() < control->port_deadline_ns ||
		       trouble_set(trouble, "the port did not come back within %g s: %s",
				   (double)setup->boot_ns / 1e9, cause.text);
	}
	if (setup->resets_by_dtr) {
		go_to(control, BOARD_RAISE_DTR, RESET_PULSE_NS);
		return serial_set_dtr(control->serial, false, trouble);
	}
	if (control->serial != NULL)
		serial_drop_bytes(control->serial);
	go_to(control, BOARD_IDLE, 0);
	return true;
}

static bool take_step(struct board_control *control, struct trouble *trouble)
{
	const struct board_setup *setup = control->setup;

	switch (control->step) {
	case BOARD_SWITCH_OFF:
		go_to(control, BOARD_STAY_OFF, 0);
		return act(control, setup->power_pin, false, "the power_off command",
			   setup->power_off, trouble);
	case BOARD_STAY_OFF:
		go_to(control, BOARD_IS_OFF, setup->off_ns);
		return true;
	case BOARD_IS_OFF:
		control->is_fresh = true;
		go_to(control, BOARD_IDLE, 0);
		return true;
	case BOARD_SWITCH_ON:
		control->port_deadline_ns = 0;
		go_to(control, BOARD_BEGIN_RESET, 0);
		return act(control, setup->power_pin, true, "the power_on command", setup->power_on,
			   trouble);
	case BOARD_BEGIN_RESET:
		go_to(control, BOARD_END_RESET,
		      setup->reset_pin != GPIO_NO_PIN ? RESET_PULSE_NS : 0);
		return act(control, setup->reset_pin, true, "the reset command", setup->reset,
			   trouble);
	case BOARD_END_RESET:
		go_to(control, BOARD_OPEN_PORT, 0);
		return act(control, setup->reset_pin, false, NULL, NULL, trouble);
	case BOARD_OPEN_PORT:
		return open_port(control, trouble);
	default:
		serial_drop_bytes(control->serial);
		control->is_fresh = true;
		go_to(control, BOARD_IDLE, 0);
		return serial_set_dtr(control->serial, true, trouble);
	}
}

bool board_control_advance(struct board_control *control, struct trouble *trouble)
{
	while (control->step != BOARD_IDLE && realtime_now_ns() >= control->resume_ns) {
		if (control->command == NULL) {
			if (!take_step(control, trouble))
				return false;
			continue;
		}

		const enum command_state state = command_poll(control->command, trouble);

		if (state == COMMAND_FAILED)
			return false;
		if (state == COMMAND_RUNNING) {
			go_to(control, control->step, COMMAND_POLL_NS);
			break;
		}
		command_free(control->command);
		control->command = NULL;
	}
	return true;
}

bool board_control_switch_and_wait(struct board_control *control, bool on, struct trouble *trouble)
{
	bool is_well = true;

	board_control_switch(control, on);
	while (control->step != BOARD_IDLE && (is_well = board_control_advance(control, trouble)))
		g_usleep(1000);
	board_control_abandon(control);
	return is_well;
}
