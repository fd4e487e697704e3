/* The wires of an Arduino Mega 2560. */
#pragma once

#include <avr/io.h>
#include <stdbool.h>

/* A port has three registers in a row: PIN, DDR and PORT. */
struct board_pin {
	volatile uint8_t *registers;
	uint8_t mask;
	uint8_t slot;
};

/* These are in site.c. Each list ends with a null pointer. The heads' sensors are in neither. */
extern const struct board_pin board_input_pins[];
extern const struct board_pin board_output_pins[];

/* Inputs get no pull-up: a broken wire must read low (SY-4). */
void pins_start(void);
void pins_read(uint8_t *levels);
void pins_write(const uint8_t *levels);
