/* The rules that the manual states. The program carries those pages, and reads them there. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Both are interned. */
struct manual_rule {
	const char *id;
	const char *text;
};

/* An array of them, in the order of the pages. The caller frees it. */
GArray *manual_rules(void);

/* "RT-5", interned, for an id in the form of a clause of that rule, as "RT-5.timed"; or NULL. */
const char *manual_rule_of_clause(const char *id);
