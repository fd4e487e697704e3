/* The `site` table that scenarios read. docs/scenarios.md lists its fields. */
#pragma once

#include <lua.h>

#include "bench/site/site.h"

/* Pushes it, read-only all the way down. The site must outlive the Lua state. */
void site_table_push(lua_State *lua, const struct site *site);
