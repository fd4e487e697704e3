#include "interlocking/boards/mega2560/epoch.h"

#include <avr/eeprom.h>

/* A cell lasts 100,000 writes, and a rack starts a board for every scenario. So they take turns. */
#define CELL_COUNT 64

static uint32_t cells[CELL_COUNT] EEMEM;

/* Counts are stored inverted, so that an erased cell is 0. The largest is the last. */
uint32_t epoch_next(void)
{
	uint32_t last = 0;

	for (uint8_t i = 0; i < CELL_COUNT; i++) {
		const uint32_t count = ~eeprom_read_dword(&cells[i]);

		if (count > last)
			last = count;
	}
	eeprom_update_dword(&cells[(last + 1) % CELL_COUNT], ~(last + 1));
	eeprom_busy_wait();
	return last + 1;
}
