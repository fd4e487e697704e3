/* What a train would send to a crossing, sent by hand. */
#pragma once

#include "bench/trial/trial.h"

/* A check: the crossing must answer in the time that a command has. `train` is from 1 to
 * RADIO_HAND_TRAINS. */
bool radio_by_hand(struct trial *trial, const struct site_crossing *crossing, bool activates,
		   uint16_t train, struct radio_answer *answer);
