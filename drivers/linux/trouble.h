/* Why something failed, with place, cause and cure. */
#pragma once

#include <stdbool.h>

struct trouble {
	char text[4096];
};

/* Returns false, for the caller to pass on. */
bool trouble_set(struct trouble *trouble, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
