/* Makes one rig of several virtual rigs that carry a board each. */
#pragma once

#include "drivers/rig.h"

/*
 * Takes over the rigs. Rig n has been opened with the wires of board n, in their order.
 * `wires` must outlive the group.
 */
struct rig *group_open(struct rig *const *rigs, size_t board_count, const struct rig_wire *wires,
		       size_t wire_count);
