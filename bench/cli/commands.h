/* The subcommands. */
#pragma once

#include "bench/cli/arguments.h"

int command_run(const struct subcommand *subcommand, char **arguments);
int command_check(const struct subcommand *subcommand, char **arguments);
int command_routes(const struct subcommand *subcommand, char **arguments);
int command_compile(const struct subcommand *subcommand, char **arguments);
