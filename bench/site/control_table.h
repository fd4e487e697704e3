/* Builds a site's routes: those that its file states, or else all that the plan has. */
#pragma once

#include "bench/site/draft.h"

/* With track that is not whole, it checks only that the names exist. */
void control_table_build(struct draft *draft, bool track_is_whole);
