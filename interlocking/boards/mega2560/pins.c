#include "interlocking/boards/mega2560/pins.h"

#include <stddef.h>

enum {
	PIN_REGISTER,
	DDR_REGISTER,
	PORT_REGISTER
};

void pins_start(void)
{
	for (const struct board_pin *pin = board_output_pins; pin->registers != NULL; pin++)
		pin->registers[DDR_REGISTER] |= pin->mask;
}

void pins_read(uint8_t *levels)
{
	for (const struct board_pin *pin = board_input_pins; pin->registers != NULL; pin++)
		levels[pin->slot] = (pin->registers[PIN_REGISTER] & pin->mask) != 0;
}

/* PT-8: off first, so that a point's two drives are not live together even for a moment. */
void pins_write(const uint8_t *levels)
{
	for (const struct board_pin *pin = board_output_pins; pin->registers != NULL; pin++)
		if (levels[pin->slot] == 0)
			pin->registers[PORT_REGISTER] &= (uint8_t)~pin->mask;
	for (const struct board_pin *pin = board_output_pins; pin->registers != NULL; pin++)
		if (levels[pin->slot] != 0)
			pin->registers[PORT_REGISTER] |= pin->mask;
}
