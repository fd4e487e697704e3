/* The in-process rig: the core runs in virtual time, behind the same wires as on a board. */
#pragma once

#include "drivers/rig.h"
#include "interlocking/protocol/site_tables.h"

/*
 * `tables` and `wires` must outlive the rig. It jumps over the cycles that follow one which changed
 * nothing, unless `every_cycle` is set.
 */
struct rig *sim_open(const struct site_tables *tables, const struct rig_wire *wires,
		     size_t wire_count, bool every_cycle);
