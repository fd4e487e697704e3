/* The operator's commands. */
#pragma once

#include "interlocking/core/state.h"

/* SY-6: answers anything, however malformed. */
struct answer command_execute(const struct interlocking *core, const struct command *command);
