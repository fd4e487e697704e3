/* The GPIO rig: a real board on real lines and a serial port, in real time. */
#pragma once

#include "drivers/gpio/setup.h"

/* Takes the lines and switches the board off. The clock starts at the first rig_power(). */
struct rig *gpio_open(const struct gpio_setup *setup, struct trouble *trouble);
