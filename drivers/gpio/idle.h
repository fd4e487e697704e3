/* What is done to a GPIO rig outside a scenario. */
#pragma once

#include "drivers/gpio/setup.h"

/* Requesting the lines is what puts the outputs to 0. Returns NULL if any cannot be had. */
struct pins *gpio_take_pins(const struct gpio_setup *setup, struct trouble *trouble);

/*
 * Puts every wire to 0, which is the restrictive level, and switches the power off.
 * A Pi keeps driving a line after its process has died, so somebody must do this for a dead one.
 */
bool gpio_make_safe(const struct gpio_setup *setup, struct trouble *trouble);

/* Switches the power on to flash a board. The caller closes the pins. */
struct pins *gpio_hold_powered(const struct gpio_setup *setup, size_t board,
			       struct trouble *trouble);
