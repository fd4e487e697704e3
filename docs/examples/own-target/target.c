/*
 * A block signal with a protocol of its own, as a lock-step target. Build it with:
 *   cc target.c -o target
 *
 * "CLEAR\n" on the serial line clears the signal if the block is free, and gets "OK\n" or "BUSY\n".
 * A train or the stop button puts it back. It looks at its inputs every 20 ms.
 */
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TICK_NS 20000000

enum {
	BLOCK_CLEAR,
	BUTTON,
	RED,
	GREEN,
	WIRE_COUNT
};

static const char *const names[WIRE_COUNT] = { "Block.clear", "button", "S.red", "S.green" };
static long numbers[WIRE_COUNT];
static bool levels[WIRE_COUNT];
static bool is_on;
static bool is_clear;
static char received[64];
static int64_t now_ns;

/* These two return whether they said anything. */
static bool put(int wire, bool level)
{
	if (levels[wire] == level)
		return false;
	levels[wire] = level;
	return printf("set %ld %d\n", numbers[wire], level) > 0;
}

static bool tick(void)
{
	const bool is_free = levels[BLOCK_CLEAR] && !levels[BUTTON];
	const bool is_asked = is_on && strstr(received, "434c4541520a") != NULL;

	is_clear = is_on && is_free && (is_clear || is_asked);
	if (is_asked) {
		received[0] = '\0';
		puts(is_clear ? "send 4f4b0a" : "send 425553590a");
	}

	const bool red_changed = put(RED, is_on && !is_clear);

	return put(GREEN, is_clear) || red_changed || is_asked;
}

/* Stops at the first tick that says something, so that the field can answer it. */
static void run(int64_t until_ns)
{
	for (bool has_spoken = false; now_ns < until_ns && !has_spoken;) {
		const int64_t tick_ns = (now_ns / TICK_NS + 1) * TICK_NS;

		now_ns = tick_ns < until_ns ? tick_ns : until_ns;
		has_spoken = now_ns == tick_ns && tick();
	}
	printf("time %" PRId64 "\n", now_ns);
}

/* "wire 3 in Block.clear" and "set 3 1". */
static void take_wire_line(const char *word, const char *rest)
{
	const long number = strtol(rest, NULL, 10);
	const char *last = strrchr(rest, ' ') + 1;

	for (int wire = 0; wire < WIRE_COUNT; wire++) {
		if (strcmp(word, "wire") == 0 && strcmp(last, names[wire]) == 0)
			numbers[wire] = number;
		if (strcmp(word, "set") == 0 && numbers[wire] == number)
			levels[wire] = *last == '1';
	}
}

int main(void)
{
	char line[1024];

	while (fgets(line, sizeof(line), stdin) != NULL) {
		const char *word = strtok(line, " \n");
		const char *rest = strtok(NULL, "\n");

		if (strcmp(word, "begin") == 0)
			puts("ready");
		else if (strcmp(word, "wire") == 0 || strcmp(word, "set") == 0)
			take_wire_line(word, rest);
		else if (strcmp(word, "power") == 0)
			is_on = *rest == '1';
		else if (strcmp(word, "send") == 0)
			snprintf(received, sizeof(received), "%s", rest);
		else if (strcmp(word, "run") == 0)
			run(strtoll(rest, NULL, 10));
		fflush(stdout);
	}
	return 0;
}
