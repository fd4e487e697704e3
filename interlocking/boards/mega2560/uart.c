#include "interlocking/boards/mega2560/uart.h"

#include <avr/interrupt.h>

#define BAUD 115200UL

/* With 256 bytes the indices wrap by themselves, and each is written on one side only. */
struct ring {
	volatile uint8_t bytes[256];
	volatile uint8_t written;
	volatile uint8_t read;
};

static struct ring received;
static struct ring unsent;

/* A byte that finds no room is lost, and its telegram then fails its CRC. */
ISR(USART0_RX_vect)
{
	const uint8_t byte = UDR0;

	if ((uint8_t)(received.written + 1) == received.read)
		return;
	received.bytes[received.written] = byte;
	received.written++;
}

ISR(USART0_UDRE_vect)
{
	if (unsent.read == unsent.written) {
		UCSR0B = 1 << RXCIE0 | 1 << RXEN0 | 1 << TXEN0;
		return;
	}
	UDR0 = unsent.bytes[unsent.read];
	unsent.read++;
}

void uart_start(void)
{
	UCSR0A = 1 << U2X0;
	UBRR0 = (F_CPU / 8 + BAUD / 2) / BAUD - 1;
	UCSR0C = 1 << UCSZ01 | 1 << UCSZ00;
	UCSR0B = 1 << RXCIE0 | 1 << RXEN0 | 1 << TXEN0;
}

uint8_t uart_peek(uint8_t *bytes, uint8_t most)
{
	uint8_t count = 0;

	for (uint8_t at = received.read; at != received.written && count < most; at++)
		bytes[count++] = received.bytes[at];
	return count;
}

void uart_drop(uint8_t count)
{
	received.read = (uint8_t)(received.read + count);
}

uint8_t uart_room(void)
{
	return (uint8_t)(unsent.read - unsent.written - 1);
}

void uart_write(const uint8_t *bytes, uint8_t count)
{
	for (uint8_t i = 0; i < count; i++) {
		unsent.bytes[unsent.written] = bytes[i];
		unsent.written++;
	}
	if (count > 0)
		UCSR0B = 1 << RXCIE0 | 1 << RXEN0 | 1 << TXEN0 | 1 << UDRIE0;
}
