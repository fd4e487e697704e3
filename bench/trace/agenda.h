/* The bench's view of the clock, and what is due when. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#define NEVER INT64_MAX

/* Lives inside its owner, so that setting it allocates nothing. */
struct timer {
	GList link;
	int64_t due_ns;
	void (*expire)(void *owner);
	void *owner;
};

/* All zero is an empty agenda at time zero. */
struct agenda {
	int64_t now_ns;
	GQueue timers;
};

void timer_init(struct timer *timer, void (*expire)(void *owner), void *owner);

static inline bool timer_is_set(const struct timer *timer)
{
	return timer->link.data != NULL;
}

/* Sets or moves a timer; NEVER stops it. Timers that are due together expire in the order set. */
void agenda_set(struct agenda *agenda, struct timer *timer, int64_t due_ns);

int64_t agenda_next_ns(const struct agenda *agenda);
void agenda_run_due(struct agenda *agenda);
