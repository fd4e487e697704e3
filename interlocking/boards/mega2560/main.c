/* The interlocking on an Arduino Mega 2560: start-up, the 10 ms cycle and the watchdog. */
#include <avr/interrupt.h>
#include <avr/sleep.h>
#include <avr/wdt.h>

#include "interlocking/boards/mega2560/pins.h"
#include "interlocking/boards/mega2560/uart.h"
#include "interlocking/boards/mega2560/wheels.h"
#include "interlocking/boards/site.h"

/* Timer 1 runs freely at the clock over 64, so it also shows a cycle lost with interrupts off. */
#define CYCLE_TICKS ((uint16_t)(F_CPU / 64 * CYCLE_MS / 1000))

/* About what the line carries in a cycle. They bound the cycle's time. */
#define RECEIVED_MAX 116
#define OUTBOX_ROOM 128

_Static_assert(OUTBOX_ROOM >= OUTBOX_ROOM_MIN, "every telegram fits");

static volatile bool is_due;

/* After a watchdog reset the watchdog stays on, and would bite again before main() begins. */
__attribute__((naked, used, section(".init3"))) static void stop_watchdog(void)
{
	MCUSR = 0;
	wdt_disable();
}

ISR(TIMER1_COMPA_vect)
{
	is_due = true;
}

static void start_timer(void)
{
	TCCR1A = 0;
	TCCR1B = 1 << CS11 | 1 << CS10;
	OCR1A = (uint16_t)(TCNT1 + CYCLE_TICKS);
	TIFR1 = 1 << OCF1A;
	TIMSK1 = 1 << OCIE1A;
}

/* Returns whether a cycle was missed. */
static bool await_cycle(void)
{
	cli();
	while (!is_due) {
		sleep_enable();
		sei(); /* takes effect after the next instruction, so no wake-up can slip in between
			*/
		sleep_cpu();
		cli();
	}
	is_due = false;

	const uint16_t now = TCNT1;
	/* With a few ticks to spare, or the next moment could pass before it is set. */
	const bool has_missed = (uint16_t)(now - OCR1A) >= CYCLE_TICKS - 8;

	OCR1A = (uint16_t)((has_missed ? now : OCR1A) + CYCLE_TICKS);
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
	/* A hang ends in a restart, and so in SY-4. */
	wdt_enable(WDTO_60MS);
	interlocking_init(&core, &site_tables, board_identity, board_state);
	uart_start();
	wheels_start(board_heads, (uint8_t)core.counts.heads);
	start_timer();
	set_sleep_mode(SLEEP_MODE_IDLE);
	for (;;) {
		run_cycle(&core, await_cycle());
		wdt_reset();
	}
}
