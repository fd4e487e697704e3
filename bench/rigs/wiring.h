/* A site's wires for whoever connects them: as a table, and as the draft of a rig file. */
#pragma once

#include <stdio.h>

#include "bench/rigs/description.h"

/* `rig` may be NULL. It must have all the site's boards and wires. */
void wiring_write_table(const struct site *site, const struct rig_description *rig, FILE *stream);

/* For a Raspberry Pi, and a board of this kind. */
void wiring_write_draft(const struct site *site, enum board_kind kind, FILE *stream);
