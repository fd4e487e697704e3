/* A serial port at 8N1 that never blocks. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "drivers/linux/trouble.h"

struct serial;

/* `path` may be a link, such as one under /dev/serial/by-id. Returns NULL on failure. */
struct serial *serial_open(const char *path, int32_t baud, struct trouble *trouble);
void serial_close(struct serial *serial);

int serial_descriptor(const struct serial *serial);

/* These return how many bytes they moved, or -1. */
int serial_read(struct serial *serial, uint8_t *bytes, size_t size, struct trouble *trouble);
int serial_write(struct serial *serial, const uint8_t *bytes, size_t size, struct trouble *trouble);

void serial_drop_bytes(struct serial *serial);

/* An Arduino resets when DTR goes from off to on. */
bool serial_set_dtr(struct serial *serial, bool on, struct trouble *trouble);
