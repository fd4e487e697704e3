/* The bytes that the target has sent, with their times, for scenarios that read them raw. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* At least this many of the latest bytes are kept. */
#define RAW_SERIAL_KEPT (256U << 10)

struct raw_serial;

struct raw_serial *raw_serial_new(void);
void raw_serial_free(struct raw_serial *raw);

void raw_serial_add(struct raw_serial *raw, int64_t time_ns, const uint8_t *bytes, size_t size);

/* Forgets the bytes that came before a time. */
void raw_serial_drop_before(struct raw_serial *raw, int64_t time_ns);

/* Finds the bytes, and uses up all to their end. Gives the time at which the last of them came. */
bool raw_serial_take(struct raw_serial *raw, const uint8_t *bytes, size_t size, int64_t *time_ns);

/* The end of what is not used up, as raw_serial_quote() gives it. */
char *raw_serial_quote_rest(const struct raw_serial *raw);

/* In quotes, with Lua's escapes, and cut short at the front if long. The caller frees it. */
char *raw_serial_quote(const uint8_t *bytes, size_t size);
