/* Runs a program that has no errors, in the script's trial. */
#pragma once

#include "bench/diagram/program.h"

void player_run(struct script *script, const struct program *program);
