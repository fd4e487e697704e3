/* Gives a program the steps for its diagram's items. What cannot be run becomes a STEP_ERROR. */
#pragma once

#include "bench/diagram/program.h"

void translate(struct program *program);
