/* TG-1: counts the board's starts in its EEPROM. */
#pragma once

#include <stdint.h>

/* Takes some milliseconds. */
uint32_t epoch_next(void);
