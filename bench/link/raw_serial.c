#include "bench/link/raw_serial.h"

#include <string.h>

#define QUOTED_MAX 120

struct raw_serial {
	GByteArray *bytes;
	GArray *times_ns; /* one for each byte */
};

struct raw_serial *raw_serial_new(void)
{
	struct raw_serial *raw = g_new(struct raw_serial, 1);

	*raw = (struct raw_serial){ g_byte_array_sized_new(4096),
				    g_array_sized_new(FALSE, FALSE, sizeof(int64_t), 4096) };
	return raw;
}

void raw_serial_free(struct raw_serial *raw)
{
	if (raw == NULL)
		return;
	g_byte_array_unref(raw->bytes);
	g_array_unref(raw->times_ns);
	g_free(raw);
}

static void drop(struct raw_serial *raw, guint count)
{
	if (count == 0)
		return;
	g_byte_array_remove_range(raw->bytes, 0, count);
	g_array_remove_range(raw->times_ns, 0, count);
}

void raw_serial_add(struct raw_serial *raw, int64_t time_ns, const uint8_t *bytes, size_t size)
{
	if (raw->bytes->len > 2 * RAW_SERIAL_KEPT)
		drop(raw, raw->bytes->len - RAW_SERIAL_KEPT);
	g_byte_array_append(raw->bytes, bytes, (guint)size);
	for (size_t i = 0; i < size; i++)
		g_array_append_vals(raw->times_ns, &time_ns, 1);
}

void raw_serial_drop_before(struct raw_serial *raw, int64_t time_ns)
{
	guint count = 0;

	while (count < raw->bytes->len && g_array_index(raw->times_ns, int64_t, count) < time_ns)
		count++;
	drop(raw, count);
}

bool raw_serial_take(struct raw_serial *raw, const uint8_t *bytes, size_t size, int64_t *time_ns)
{
	const uint8_t *found = memmem(raw->bytes->data, raw->bytes->len, bytes, size);

	if (found == NULL)
		return false;

	const guint end = (guint)((size_t)(found - raw->bytes->data) + size);

	*time_ns = g_array_index(raw->times_ns, int64_t, end - 1);
	drop(raw, end);
	return true;
}

char *raw_serial_quote(const uint8_t *bytes, size_t size)
{
	GString *text = g_string_new(size > QUOTED_MAX ? "...\"" : "\"");

	for (size_t i = size - MIN(size, QUOTED_MAX); i < size; i++) {
		if (bytes[i] == '\n' || bytes[i] == '\r')
			g_string_append(text, bytes[i] == '\n' ? "\\n" : "\\r");
		else if (g_ascii_isprint(bytes[i]) && bytes[i] != '"' && bytes[i] != '\\')
			g_string_append_c(text, (char)bytes[i]);
		else
			g_string_append_printf(text, "\\x%02x", bytes[i]);
	}
	return g_string_free(g_string_append_c(text, '"'), FALSE);
}

char *raw_serial_quote_rest(const struct raw_serial *raw)
{
	return raw_serial_quote(raw->bytes->data, raw->bytes->len);
}
