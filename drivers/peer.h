/* A child program with which lines of text are exchanged. It cannot hang its parent. */
#pragma once

#include <glib.h>

#include "drivers/linux/trouble.h"

#define PEER_PATIENCE_S 30

struct peer;

/* Its standard error is the parent's. Returns NULL on failure. */
struct peer *peer_start(char *const *arguments, const char *folder, struct trouble *trouble);

/* Closes its input, gives it a moment to end, and then kills it. */
void peer_free(struct peer *peer);

/* Queues text, which leaves with the next peer_read_line(). */
void peer_print(struct peer *peer, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Returns the next line without its end, valid until the next call; or NULL. */
char *peer_read_line(struct peer *peer, struct trouble *trouble);

const char *peer_name(const struct peer *peer);
