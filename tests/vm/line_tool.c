/*
 * Misbehaves on one line of the test VM.
 *   line-tool hold CHIP LINE    has the line until it is killed
 *   line-tool low CHIP LINE     leaves it low, as a board without power does
 *   line-tool burst CHIP LINE   toggles it faster than the bench can read, and leaves it high
 *   line-tool stall             keeps the one processor from everybody for 30 ms
 */
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "drivers/linux/pins.h"
#include "drivers/linux/realtime.h"

#define BURST_EDGES 1001
#define STALL_NS 30000000

static void complain(void *data, const char *text)
{
	(void)data;
	fprintf(stderr, "%s\n", text);
}

static void outrank(int priority)
{
	sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ .sched_priority = priority });
}

int main(int argument_count, char **arguments)
{
	if (argument_count == 2 && strcmp(arguments[1], "stall") == 0) {
		outrank(REALTIME_PRIORITY + 10);
		for (const int64_t start_ns = realtime_now_ns();
		     realtime_now_ns() - start_ns < STALL_NS;)
			continue;
		return EXIT_SUCCESS;
	}
	if (argument_count != 4)
		return EXIT_FAILURE;

	const struct pin_spec spec = { .purpose = "the line",
				       .chip = arguments[2],
				       .offset = (unsigned int)strtoul(arguments[3], NULL, 10),
				       .use = LINE_OUTPUT_LOW };
	struct pins *pins = pins_open(&spec, 1, "line-tool", complain, NULL);
	struct trouble trouble;
	bool is_well = pins_are_whole(pins);

	if (is_well && strcmp(arguments[1], "hold") == 0)
		pause();
	if (is_well && strcmp(arguments[1], "low") == 0) {
		pins_close(pins);
		return EXIT_SUCCESS;
	}
	/* Level with the bench, which then waits, and below the interrupt threads, which queue each
	 * edge. */
	outrank(REALTIME_PRIORITY);
	for (int i = 0; i < BURST_EDGES && is_well; i++)
		is_well = pins_set(pins, 0, i % 2 == 0, &trouble);
	pins_close(pins);
	return is_well ? EXIT_SUCCESS : EXIT_FAILURE;
}
