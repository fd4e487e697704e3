/* The words and the timing constraints in the text of a message. */
#pragma once

#include <glib.h>

#include "bench/text/duration.h"
#include "reports/result.h"

#define NO_BOUND RESULT_NO_TIME

struct word {
	char *key; /* of key=value, or NULL */
	char *text;
	bool is_quoted;
};

struct constraint {
	int64_t after_ns; /* these three may be NO_BOUND */
	int64_t within_ns;
	int64_t for_ns;
	bool is_internal;
};

#define CONSTRAINT_NONE ((struct constraint){ NO_BOUND, NO_BOUND, NO_BOUND, false })

/* An array of struct word, parted by spaces, commas and round brackets. The caller frees it. */
GArray *phrase_split(const char *text);

/* Appends a word, in quotes if phrase_split() would else take it for several, or for a number. */
void phrase_append_word(GString *phrase, const char *text);

/*
 * Reads the braces at the end of a text into `constraint`, and returns what stands before them.
 * On failure it returns NULL and sets `error`. The caller frees both.
 */
char *phrase_take_constraints(const char *text, struct constraint *constraint, char **error);

/* Reads "5s", "wait 5 s", "5 minutes later" and the like. */
bool phrase_read_delay(const char *text, int64_t *duration_ns);

static inline struct word *word_at(const GArray *words, guint index)
{
	return &g_array_index(words, struct word, index);
}

static inline bool constraint_has_window(const struct constraint *constraint)
{
	return constraint->after_ns != NO_BOUND || constraint->within_ns != NO_BOUND;
}
