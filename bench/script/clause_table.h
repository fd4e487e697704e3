/* Reads the catalogue of clauses, which is Lua that looks at the site. */
#pragma once

#include <jansson.h>

#include "bench/site/site.h"

/*
 * Runs lib/clauses/all.lua of the suite in that folder. Returns the array that catalogue_new()
 * takes, or else a string with the place and cause of the error.
 */
json_t *clause_table_read(const char *suite, const struct site *site);
