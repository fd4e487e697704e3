/* cmocka, with the headers that it needs before it, and checks that say where they failed. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <glib.h>
#include <stdbool.h>
#include <string.h>

/* For seeded tests: the seed and the step are all that is needed to see the failure again. */
#define assert_seeded(condition, seed, step)                                         \
	do {                                                                         \
		if (!(condition))                                                    \
			fail_msg("seed %u, step %u: not true: %s", (unsigned)(seed), \
				 (unsigned)(step), #condition);                      \
	} while (0)

#define assert_contains(text, part)                                          \
	do {                                                                 \
		if (g_strrstr(text, part) == NULL)                           \
			fail_msg("\"%s\" does not hold \"%s\"", text, part); \
	} while (0)

/* Begins a test. None uses cmocka's state. */
#define TEST(name) static void name(void **cmocka_state G_GNUC_UNUSED)

static inline uint16_t random_below(GRand *random, size_t limit)
{
	return (uint16_t)g_rand_int_range(random, 0, (gint32)limit);
}

static inline bool random_one_in(GRand *random, size_t count)
{
	return random_below(random, count) == 0;
}

/* Fills `order` with the numbers below `count`, shuffled. */
static inline void random_order(GRand *random, uint16_t *order, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		const uint16_t other = random_below(random, i + 1);

		order[i] = (uint16_t)i;
		order[i] = order[other];
		order[other] = (uint16_t)i;
	}
}
