/* Lists the wires that a site has between its field and the target. */
#pragma once

#include "bench/site/site.h"
#include "bench/text/problems.h"

extern const char *const lamp_words[];

/* Fills site->wires; the tables must be built. An element named like a probe is an error. */
void wires_build(struct site *site, struct problems *problems);
