/* The Mega's first UART, which its USB port is wired to, at 115,200 baud. It never blocks. */
#pragma once

#include <stdint.h>

void uart_start(void);

/* Copies waiting bytes and returns how many. They stay until uart_drop() takes them. */
uint8_t uart_peek(uint8_t *bytes, uint8_t most);
void uart_drop(uint8_t count);

uint8_t uart_room(void);

/* There must be room. */
void uart_write(const uint8_t *bytes, uint8_t count);
