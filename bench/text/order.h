/* An order for texts that is the same in every locale. */
#pragma once

#include <string.h>

/* For sorting an array of strings by their bytes. */
static inline int order_by_bytes(const void *one, const void *other)
{
	return strcmp(*(const char *const *)one, *(const char *const *)other);
}
