/* What a GPIO rig consists of. Nothing here is owned: it must all outlive the rig. */
#pragma once

#include "drivers/linux/pins.h"
#include "drivers/rig.h"

#define GPIO_NO_PIN SIZE_MAX

struct board_setup {
	size_t power_pin; /* these two may be GPIO_NO_PIN */
	size_t reset_pin;

	const char *port; /* or NULL */
	int32_t baud;
	bool resets_by_dtr;

	const char *folder;    /* where commands run */
	char *const *power_on; /* commands, or NULL */
	char *const *power_off;
	char *const *reset;

	int64_t off_ns;  /* how long the power stays off at least */
	int64_t boot_ns; /* how long the port may take to come back */
};

struct gpio_setup {
	const struct rig_wire *wires;
	size_t wire_count;
	/* One for each wire, and then the lines for power and reset. Outputs begin at 0. */
	const struct pin_spec *pins;
	size_t pin_count;
	const struct board_setup *boards;
	size_t board_count;
	int64_t tolerance_ns;
};

static inline bool board_setup_switches_power(const struct board_setup *setup)
{
	return setup->power_pin != GPIO_NO_PIN || setup->power_off != NULL;
}
