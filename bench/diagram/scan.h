/* Takes pieces off the front of a line. Each function moves `at` only if it finds its piece. */
#pragma once

#include <glib.h>
#include <stdbool.h>

#define WORDS(...) ((const char *const[]){ __VA_ARGS__, NULL })

/* Editors and web pages put in no-break spaces, which count too. */
bool scan_space(const char **at);

/* These ignore case. A keyword must end where a name would, and takes the space after it. */
bool scan_text(const char **at, const char *text);
bool scan_keyword(const char **at, const char *keyword);

/* The same for the first that fits in a NULL-terminated list. They return its index, or -1. */
int scan_any_text(const char **at, const char *const *texts);
int scan_any_keyword(const char **at, const char *const *keywords);

/* From `open` to the first `close` after it, and the space after that. */
bool scan_enclosed(const char **at, const char *open, const char *close);

/* These return NULL if there is none. The caller frees the text. */
char *scan_name(const char **at);
char *scan_quoted(const char **at);

/* The first of these characters that is not between double quotes, or the end of the text. */
const char *find_unquoted(const char *text, const char *characters);

/* The text up to `end`, or all if that is NULL, less the space around it. The caller frees it. */
char *trimmed(const char *start, const char *end);
