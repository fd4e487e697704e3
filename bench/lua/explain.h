/* Turns one of Lua's own errors into a message with place, cause and cure. */
#pragma once

#include <lua.h>

#include "bench/text/problems.h"

/* The error value is on top of the stack, and stays there. `place` is where Lua was running. */
void explain_error(lua_State *lua, struct place place, struct problems *problems);

/* Whether the error on top of the stack comes from calling a global that does not exist. */
bool explain_is_unknown_function(lua_State *lua);
