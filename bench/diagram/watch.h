/*
 * Judges the steps that wait. None of them moves the clock: the player asks again after each
 * instant, so that several can wait side by side.
 */
#pragma once

#include "bench/diagram/history.h"
#include "bench/diagram/program.h"

/* A step that is waiting. */
struct watch {
	struct history *history;
	const struct step *step;
	struct turn *turn;
	uint8_t sender;      /* who is to pass the telegram on next */
	guint next;          /* the first event that it has not looked at */
	int64_t deadline_ns; /* when it must be asked again at the latest */
};

struct watch watch_start(struct history *history, const struct step *step, struct turn *turn);

/* Returns whether the step is done. It has then moved the turn on, or ended the trial. */
bool watch_judge(struct watch *watch);

/* NULL if that has ended the trial. */
const struct probe *watch_find_probe(struct trial *trial, const char *name);

/* Fails the trial if an event has no message. Wires and routine telegrams need none. */
void watch_judge_exactness(struct history *history);
