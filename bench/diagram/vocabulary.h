/* A team's own names for participants, messages and conditions, from bindings.lua. */
#pragma once

#include "bench/script/binding.h"

#define VOCABULARY_FILE "bindings.lua"

struct vocabulary;

/* What a message is bound to: a text in the bench's notation, or a function. */
struct meaning {
	char *text;
	int function;   /* in Lua's registry, if there is no text */
	GStrv captures; /* what each "*" stood for */
};

/* Runs the bindings.lua beside the script's file, if there is one. Errors go to its problems. */
struct vocabulary *vocabulary_load(struct script *script);
void vocabulary_free(struct vocabulary *vocabulary);

/* These two return NULL for a name that is not bound. */
const char *vocabulary_participant(const struct vocabulary *vocabulary, const char *name);
const char *vocabulary_condition(const struct vocabulary *vocabulary, const char *text);

/*
 * Finds the binding that fits a message most closely, and returns how many fit as closely. `from`
 * and `to` are each a participant's name and label. If it returns 1, the caller frees the
 * meaning's parts.
 */
guint vocabulary_message(const struct vocabulary *vocabulary, const char *const from[2],
			 const char *const to[2], const char *text, struct meaning *meaning);

/* `; did you mean "..."?` for a message, or nothing. */
const char *vocabulary_nearest(const struct vocabulary *vocabulary, const char *text);

/* Splits "From -> To : text" into three. NULL for any other text. The caller frees it. */
GStrv vocabulary_split_arrow(const char *text);
