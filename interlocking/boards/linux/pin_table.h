/* Which GPIO line each wire of a Linux board is on. It is read at start, from pins.txt. */
#pragma once

#include "drivers/linux/pins.h"

struct board_wire {
	const char *name;
	bool is_input;
	size_t slot;
};

/* These are in site.c. */
extern const struct board_wire board_wires[];
extern const size_t board_wire_count;

/*
 * Each row is "pinctrl-* 17 in TA.clear": chip label, line, direction and wire. Returns a spec for
 * each wire, which lasts as long as the program; or NULL.
 */
struct pin_spec *pin_table_read(const char *path, size_t first_sensor_slot,
				struct trouble *trouble);
