/* What the writers and readers of JSON share. */
#pragma once

#include <jansson.h>
#include <math.h>

#include "reports/plain_text.h"
#include "reports/result.h"

/* Enough for every nanosecond of ten days, and few enough to hide binary fractions. */
#define JSON_TIME_PRECISION JSON_REAL_PRECISION(15)

/* For text that may not be plain yet. */
static inline json_t *json_of_text(const char *text)
{
	g_autofree char *plain = plain_text(text);

	return plain != NULL ? json_string(plain) : json_null();
}

/* For words that are plain already. */
static inline json_t *json_of_words(const GPtrArray *words)
{
	json_t *array = json_array();

	for (guint i = 0; i < words->len; i++)
		json_array_append_new(array, json_string(words->pdata[i]));
	return array;
}

/* An object as the record keeps it, or NULL for any other value. The caller frees it. */
static inline char *json_text_of(const json_t *object)
{
	return json_is_object(object) ? json_dumps(object, JSON_COMPACT | JSON_TIME_PRECISION)
				      : NULL;
}

static inline json_t *json_of_time(int64_t time_ns)
{
	return time_ns != RESULT_NO_TIME ? json_real(result_seconds(time_ns)) : json_null();
}

/* Bounded, so that the difference of two times cannot overflow. */
static inline int64_t json_time_of(const json_t *seconds)
{
	return json_is_number(seconds) ? llround(CLAMP(json_number_value(seconds), -4e9, 4e9) * 1e9)
				       : RESULT_NO_TIME;
}

/* A field's text, made plain; NULL if it has none. */
static inline const char *json_interned_in(const json_t *object, const char *key)
{
	return plain_text_interned(json_string_value(json_object_get(object, key)));
}

/* Writes the value, which may be NULL after a failure, and frees it. */
static inline bool json_put(json_t *value, FILE *stream, size_t flags)
{
	const bool is_written =
		value != NULL && json_dumpf(value, stream, flags | JSON_TIME_PRECISION) == 0;

	json_decref(value);
	return is_written;
}
