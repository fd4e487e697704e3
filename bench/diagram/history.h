/*
 * What has happened since a diagram began, and which message each event has satisfied.
 * An event satisfies one message at most.
 */
#pragma once

#include "bench/trial/trial.h"

#define HISTORY_EVENTS_MAX 5000000

struct event {
	struct trace_event is;
	struct place place; /* of the step during which it came */
	bool is_claimed;
};

/* Where a sequence of messages has got to. */
struct turn {
	int64_t time_ns;   /* of the message before: windows count from here */
	int64_t ready_ns;  /* the same, or the end of a stimulus that took time */
	int64_t status_ns; /* of the last status that was expected */
	/* Earlier events came before the last stimulus. Of the rest, one instant's have no order.
	 */
	guint first;
};

struct history {
	struct trial *trial;
	GArray *events;
	GHashTable *latest; /* by probe: 1 + the index of its last event */
	bool keeps_routine; /* the telegrams that are repeated all the time */
};

void history_start(struct history *history, struct trial *trial, bool keeps_routine);
void history_stop(struct history *history);

/* The index of the first event that is neither before the turn's time nor before its stimulus. */
guint history_first_in_turn(const struct history *history, const struct turn *turn);

/* The probe's last change, or NULL if it has had none since the diagram began. */
struct event *history_latest(const struct history *history, const struct probe *probe);

static inline struct event *history_at(const struct history *history, guint index)
{
	return &g_array_index(history->events, struct event, index);
}
