/* The definitions, variables and procedures of PlantUML's preprocessor. */
#pragma once

#include "bench/diagram/document.h"

struct macro {
	GStrv parameters; /* NULL for a plain word; each may end in "=default" */
	char *body;       /* with "\n" between lines */
};

/* A table of struct macro by name. */
GHashTable *macros_new(void);

/* Takes a name, which may begin with "$". NULL if there is none; the caller frees it. */
char *macros_scan_name(const char **at);

/* Takes "NAME" or "NAME(a, b)" and defines it with an empty body. NULL if there is no name. */
struct macro *macros_define(GHashTable *macros, const char **at);

/*
 * Replaces each macro once, and says whether one was called with arguments. NULL if that gets
 * longer than `size_max`. The caller frees it.
 */
char *macros_expand(GHashTable *macros, const char *text, size_t size_max, bool *has_call);

/*
 * The value of strings, numbers and variables joined by "+", which it takes. NULL for an
 * expression that is beyond that. The caller frees it.
 */
char *macros_evaluate(GHashTable *macros, const char **at);

/* The truth of a value, or of two compared by "==" or "!=": 1 or 0, or -1 for any other test. */
int macros_test(GHashTable *macros, const char *at);

/* Expands the text of the word just defined at `head`, in which that stands for itself. */
char *macros_expand_word(GHashTable *macros, const char *head, const char *text);
