/*
 * The lock-step rig: the target is another program, which runs in virtual time as the bench tells
 * it over its standard input and output. docs/lockstep.md gives the protocol.
 */
#pragma once

#include "drivers/linux/trouble.h"
#include "drivers/rig.h"

/* Starts the program in `folder`. `wires` must outlive the rig. Returns NULL on failure. */
struct rig *lockstep_open(char *const *arguments, const char *folder, const struct rig_wire *wires,
			  size_t wire_count, struct trouble *trouble);
