#include "interlocking/boards/mega2560/wheels.h"

#include <avr/interrupt.h>

#define SAMPLE_HZ 4000UL
/* A cycle has 40 samples at most. */
#define QUEUE_SIZE 64U

static volatile uint16_t queue[QUEUE_SIZE];
static volatile uint8_t queued;
static volatile uint8_t decoded;
static volatile bool has_overflowed;
static uint16_t used_bits;
static uint16_t last_sampled;
static uint16_t last_decoded;

static inline uint16_t sample(void)
{
	return (uint16_t)(PINK | (unsigned int)PINF << 8) & used_bits;
}

/* It only queues changes, which keeps it short and leaves the decoders to the main loop alone. */
ISR(TIMER2_COMPA_vect)
{
	const uint16_t levels = sample();

	if (levels == last_sampled)
		return;
	if ((uint8_t)(queued - decoded) == QUEUE_SIZE) {
		has_overflowed = true;
		return;
	}
	last_sampled = levels;
	queue[queued % QUEUE_SIZE] = levels;
	queued++;
}

static void decode(struct head *heads, uint16_t levels, uint16_t changed)
{
	last_decoded = levels;
	for (; changed != 0; heads++, levels >>= 2, changed >>= 2)
		if ((changed & 3U) != 0)
			head_sense(heads, (levels & 1U) != 0, (levels & 2U) != 0);
}

void wheels_start(struct head *heads, uint8_t head_count)
{
	if (head_count == 0)
		return;
	used_bits = (uint16_t)((1UL << 2 * head_count) - 1);
	last_sampled = sample();
	decode(heads, last_sampled, used_bits);

	TCCR2A = 1 << WGM21;
	OCR2A = F_CPU / 32 / SAMPLE_HZ - 1;
	TCCR2B = 1 << CS21 | 1 << CS20; /* the clock over 32 */
	TIMSK2 = 1 << OCIE2A;
}

void wheels_read(struct head *heads, uint8_t head_count, struct head_reading *readings)
{
	for (const uint8_t end = queued; decoded != end; decoded++) {
		const uint16_t levels = queue[decoded % QUEUE_SIZE];

		decode(heads, levels, levels ^ last_decoded);
	}

	const bool has_lost_samples = has_overflowed;

	if (has_lost_samples)
		has_overflowed = false;
	for (uint8_t i = 0; i < head_count; i++) {
		readings[i] = head_take(&heads[i]);
		readings[i].impossible |= has_lost_samples;
	}
}
