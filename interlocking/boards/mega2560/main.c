/* The interlocking on an Arduino Mega 2560: start-up, the 10 ms cycle and the watchdog. */
#include <avr/cpufunc.h>
#include <avr/interrupt.h>
#include <avr/sleep.h>
#include <avr/wdt.h>

#include "interlocking/boards/mega2560/epoch.h"
#include "interlocking/boards/mega2560/pins.h"
#include "interlocking/boards/mega2560/uart.h"
#include "interlocking/boards/mega2560/wheels.h"
#include "interlocking/boards/site.h"

/* Of timers 1 and 3, which both count the clock over 64. */
#define CYCLE_TICKS ((uint16_t)(F_CPU / 64 * CYCLE_MS / 1000))

/* About what the line carries in a cycle. They bound the cycle's time. */
#define RECEIVED_MAX 116
#define OUTBOX_ROOM 128

_Static_assert(OUTBOX_ROOM >= OUTBOX_ROOM_MIN, "every telegram fits");

static volatile uint8_t cycles_due;
static uint16_t last_start;

/* After a watchdog reset the watchdog stays on, and would bite again before main() begins. */
__attribute__((naked, used, section(".init3"))) static void stop_watchdog(void)
{
	MCUSR = 0;
	wdt_disable();
}

ISR(TIMER3_COMPA_vect)
{
	cycles_due++;
}

/* Timer 3 gives the cycle. Timer 1 runs freely, and so shows a cycle lost with interrupts off. */
static void start_timers(void)
{
	TCCR1A = 0;
	TCCR1B = 1 << CS11 | 1 << CS10;
	last_start = TCNT1;
	TCCR3A = 0;
	OCR3A = CYCLE_TICKS - 1;
	TCCR3B = 1 << WGM32 | 1 << CS31 | 1 << CS30;
	TIFR3 = 1 << OCF3A;
	TIMSK3 = 1 << OCIE3A;
}

/* Returns whether a cycle was missed. */
static bool await_cycle(void)
{
	cli();
	while (cycles_due == 0) {
		sei(); /* takes effect after the next instruction, so no wake-up can slip in between
			*/
		sleep_cpu();
		_NOP(); /* simavr takes a pending interrupt one instruction later than the chip */
		cli();
	}

	const uint16_t start = TCNT1;
	const bool has_missed = cycles_due > 1 || (uint16_t)(start - last_start) >= 2 * CYCLE_TICKS;

	cycles_due = 0;
	last_start = start;
	sei();
	return has_missed;
}

static void run_cycle(const struct interlocking *core, bool has_missed)
{
	uint8_t received[RECEIVED_MAX];
	uint8_t unsent[OUTBOX_ROOM];
	const uint8_t room = uart_room();
	const struct cycle_inputs inputs = { board_inputs, board_readings, received,
					     uart_peek(received, sizeof(received)), has_missed };
	struct cycle_outputs outputs = {
		board_outputs, { unsent, room < sizeof(unsent) ? room : sizeof(unsent), 0 }, 0
	};

	pins_read(board_inputs);
	wheels_read(board_heads, (uint8_t)core->counts.heads, board_readings);
	interlocking_cycle(core, &inputs, &outputs);
	pins_write(board_outputs);
	uart_drop((uint8_t)outputs.taken);
	uart_write(unsent, (uint8_t)outputs.outbox.used);
}

int main(void)
{
	struct interlocking core;

	interlocking_safe_outputs(&site_tables.counts, board_outputs);
	pins_write(board_outputs);
	pins_start();
	interlocking_init(&core, &site_tables, board_identity, board_state,
			  site_tables.counts.lines > 0 ? epoch_next() : 0);
	/* A hang ends in a restart, and so in SY-4. */
	wdt_enable(WDTO_60MS);
	uart_start();
	wheels_start(board_heads, (uint8_t)core.counts.heads);
	start_timers();
	SMCR = 1 << SE; /* idle sleep, in which timers and the UART go on */
	for (;;) {
		run_cycle(&core, await_cycle());
		wdt_reset();
	}
}
