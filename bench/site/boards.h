/* Shares a site's elements out among its boards. */
#pragma once

#include "bench/site/draft.h"

/*
 * Gives each section its board, and with it what lies in it or leads into it. A site that declares
 * no board has one named "system". Returns whether every section has one.
 */
bool boards_assign(struct draft *draft);

/* Gives each route its signal's board, and numbers every board's elements. */
void boards_number(struct site *site);
