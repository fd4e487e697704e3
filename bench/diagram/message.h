/* Finds out what a message means, from who sends it to whom and from the bindings. */
#pragma once

#include "bench/diagram/program.h"

/* Adds its steps, or an error. */
void message_translate(struct program *program, const struct item *item);

void message_add_delay(struct program *program, const struct item *item, int64_t duration_ns);
