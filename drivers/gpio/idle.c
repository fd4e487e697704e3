#include "drivers/gpio/idle.h"

#include <glib.h>

#include "drivers/gpio/board_control.h"

static void add_complaint(void *data, const char *text)
{
	struct trouble *trouble = data;

	if (trouble->text[0] != '\0')
		g_strlcat(trouble->text, "\n", sizeof(trouble->text));
	g_strlcat(trouble->text, text, sizeof(trouble->text));
}

struct pins *gpio_take_pins(const struct gpio_setup *setup, struct trouble *trouble)
{
	trouble->text[0] = '\0';

	struct pins *pins =
		pins_open(setup->pins, setup->pin_count, "railbench", add_complaint, trouble);

	if (pins_are_whole(pins))
		return pins;
	pins_close(pins);
	return NULL;
}

bool gpio_make_safe(const struct gpio_setup *setup, struct trouble *trouble)
{
	struct pins *pins = gpio_take_pins(setup, trouble);
	bool is_safe = pins != NULL;

	pins_close(pins);
	for (size_t i = 0; i < setup->board_count; i++)
		if (setup->boards[i].power_off != NULL)
			is_safe &= command_run_to_end(
				"the power_off command", setup->boards[i].power_off,
				setup->boards[i].folder, BOARD_COMMAND_LIMIT_NS, trouble);
	return is_safe;
}

struct pins *gpio_hold_powered(const struct gpio_setup *setup, size_t board,
			       struct trouble *trouble)
{
	struct board_control control = { &setup->boards[board], gpio_take_pins(setup, trouble),
					 .serial = NULL };

	if (control.pins == NULL || !board_setup_switches_power(control.setup) ||
	    board_control_switch_and_wait(&control, true, trouble))
		return control.pins;
	pins_close(control.pins);
	return NULL;
}
