/* The GPIO rig: a real board on real lines and a serial port, in real time. */
#pragma once

#include "drivers/gpio/setup.h"

/* Takes the lines and switches the board off. The clock starts at the first rig_power(). */
struct rig *gpio_open(const struct gpio_setup *setup, struct trouble *trouble);

/*
 * Puts every wire to 0, which is the restrictive level, and switches the power off.
 * A Pi keeps driving a line after its process has died, so somebody must do this for a dead one.
 */
bool gpio_make_safe(const struct gpio_setup *setup, struct trouble *trouble);

/* Switches the power on for a flash or a look at the port. The caller closes the pins. */
struct pins *gpio_hold_powered(const struct gpio_setup *setup, struct trouble *trouble);
