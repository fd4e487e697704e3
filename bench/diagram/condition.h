/*
 * A guard or an invariant: "A is stop or W1 is not moving". "and" binds more tightly than "or",
 * and that than a single "implies". There are no brackets.
 */
#pragma once

#include <glib.h>
#include <stdbool.h>

enum connective {
	CONNECTIVE_AND,
	CONNECTIVE_OR,
	CONNECTIVE_IMPLIES,
};

struct term {
	enum connective connective; /* with the term before */
	char *probe;
	char *value;
	bool is_negated;
};

/* An array of struct term, or NULL if the text is no condition. */
GArray *condition_parse(const char *text);
void condition_free(GArray *condition);

/* `has_value` says whether a term's probe has its value. */
bool condition_holds(const GArray *condition,
		     bool (*has_value)(void *data, const struct term *term), void *data);

static inline const struct term *term_at(const GArray *condition, guint index)
{
	return &g_array_index(condition, struct term, index);
}
