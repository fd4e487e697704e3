/* Finds what is wrong with a rig, and says how to mend it. */
#pragma once

#include <stdio.h>

#include "bench/rigs/mount.h"

/* Writes a line for each finding. Returns whether the rig is fit to run. It flashes nothing. */
bool doctor_examine(struct mount *mount, FILE *stream);
