/* Reads a site file, or the site.lua of a folder. */
#pragma once

#include "bench/site/site.h"
#include "bench/text/problems.h"

/*
 * Returns the site, or NULL if it added errors to `problems`, which must have none yet.
 * With `unchecked`, a control table that disagrees with the plan gives only warnings.
 */
struct site *site_load(const char *path, bool unchecked, struct problems *problems);
