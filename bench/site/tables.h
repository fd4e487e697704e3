/* Turns a site into the tables that a board holds. */
#pragma once

#include "bench/site/site.h"

/* Fills site->tables. */
void tables_build(struct site *site);
