/* Lists the wires that a site has between its field and the target. */
#pragma once

#include "bench/site/draft.h"

/* Fills the site's wires; its tables must be built. Two probes with one name are an error. */
void wires_build(struct draft *draft);
