/* The last check of a diagram that is {exact}. */
#pragma once

#include "bench/diagram/history.h"

/* Fails the trial if an event has no message. Wires and routine telegrams need none. */
void exactness_judge(struct history *history);
