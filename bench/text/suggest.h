/* Finds the valid name nearest to a misspelt one. */
#pragma once

#include <glib.h>
#include <stdint.h>

struct suggestion {
	const char *typed;
	const char *best; /* NULL until a name is offered */
	uint32_t distance;
};

struct suggestion suggestion_start(const char *typed);
void suggestion_offer(struct suggestion *suggestion, const char *name);

/* `; did you mean "best"?`, or nothing if no name was offered. The text is never freed. */
const char *suggestion_text(const struct suggestion *suggestion);

/* The same for a NULL-terminated list, followed by the whole list where that is short. */
const char *suggest_among(const char *typed, const char *const *words);

/* The index of `word` in a NULL-terminated list, or -1. */
int word_index(const char *const *words, const char *word);
