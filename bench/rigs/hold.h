/* Has a rig to this process alone, for as long as it uses it. Virtual rigs need no holding. */
#pragma once

#include "bench/rigs/mount.h"
#include "drivers/gpio/guard.h"

/*
 * Takes a GPIO rig, and waits up to `patience_ns` for another run to let go of it, or until
 * `is_interrupted` says so. `mounts` are ready, and outlive the guard. Returns NULL on failure.
 */
struct guard *hold_take(const GPtrArray *mounts, int64_t patience_ns, int (*is_interrupted)(void),
			struct trouble *trouble);
