/*
 * Runs commands and stimuli through the scenario API, so that a diagram can do exactly what a
 * scenario can, and is told of its mistakes in the same words.
 */
#pragma once

#include "bench/diagram/program.h"

/* Before bindings.lua runs, which could replace the API's functions. */
void calls_open(struct script *script);

/* Pushes the scenario function of that name. */
void calls_push_function(lua_State *lua, const char *name);

/* Of a command, a stimulus or a function. It may end the script's trial. */
void calls_run(struct script *script, lua_State *lua, const struct step *step);

/* A world for its names alone, with a rig that is wired to nothing. */
struct world *calls_dummy_world(const struct site *site);

/* Tries the words of each command and stimulus in a dummy world, and refuses those that are wrong.
 */
void calls_rehearse(struct script *script, struct program *program, struct world *world);
