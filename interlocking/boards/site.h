/* What `railbench firmware` writes for every board, in site.c. */
#pragma once

#include "interlocking/core/interlocking.h"

extern const struct site_tables site_tables;

/* Memory of the sizes that the site needs. */
extern uint32_t board_state[];
extern uint8_t board_inputs[];
extern uint8_t board_outputs[];
extern struct head board_heads[];
extern struct head_reading board_readings[];

/* The board's kind and a digest of its sources, by which the bench knows stale firmware. */
extern const char board_identity[];
