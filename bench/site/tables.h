/* Turns a site into the tables that a board holds. */
#pragma once

#include "bench/site/site.h"

/* Fills the site's counts and each board's tables. */
void tables_build(struct site *site);
