/* Which pin of a board each wire of a site gets. */
#pragma once

#include "bench/site/site.h"
#include "drivers/linux/trouble.h"

/* Matches the header's chip on every model, whatever its number is. */
#define PI_HEADER_CHIP "pinctrl-*"
#define PI_NO_LINE (-1)

struct mega_pin {
	char label[8]; /* as printed on the board: "D22" */
	char port;
	uint8_t bit;
};

/* One for each of the board's wires, for the caller to free; or NULL if the site does not fit. */
struct mega_pin *pinout_mega(const struct site_board *board, struct trouble *trouble);

/*
 * A GPIO number on a Pi's header for each of these wires, for the caller to free. Those beyond the
 * 24 free lines get PI_NO_LINE. `is_target` tells which end of the wires this Pi is.
 */
int *pinout_pi(const GPtrArray *wires, bool is_target);

/* The place on the 40-pin header of a GPIO number, or 0. */
unsigned int pinout_pi_header_pin(unsigned int line);
