/*
 * SE-3: samples the axle counter heads 4,000 times a second, six times in a phase at 160 km/h.
 *
 * Head n has sensors a and b on bits 2n and 2n + 1 of port K (A8 to A15) and then port F (A0 to
 * A7).
 */
#pragma once

#include "interlocking/core/head.h"

void wheels_start(struct head *heads, uint8_t head_count);

/* Decodes what was sampled since the last call. */
void wheels_read(struct head *heads, uint8_t head_count, struct head_reading *readings);
