/* What a scenario says that it covers, held against the clauses of its site. */
#pragma once

#include "bench/script/binding.h"

/*
 * Records a rule, a user's own id or a clause for the running scenario. `claim.clause` is the id.
 * What the catalogue or the site lacks is a warning, since any name may be covered.
 */
void claiming_record(struct script *script, struct place place, struct claim claim);

/*
 * not_tried is younger than users' files. One that assigns a global of that name finds it nil at
 * first, as it always did. Call this before the file runs.
 */
void claiming_give_way(lua_State *lua, const char *path);
