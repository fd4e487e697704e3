/*
 * Holds a GPIO rig for one run, and leaves it safe however the run ends.
 *
 * A guard process waits for the run and all its workers to be gone, be it by exit, signal or crash.
 * Then it makes the outputs safe, and the lock goes with it.
 */
#pragma once

#include "drivers/gpio/setup.h"

struct guard;

/*
 * Takes the lock of the rig with this name. If another run has it, returns NULL and names that run,
 * and `is_held` is set. `holder` says who this is. `setups`, one for each site, ends with NULL.
 */
struct guard *guard_take(const char *rig_name, const char *holder,
			 const struct gpio_setup *const *setups, bool *is_held,
			 struct trouble *trouble);

/* Returns once the outputs are safe. Every worker must have ended. */
void guard_release(struct guard *guard);
