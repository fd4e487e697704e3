/* A file of diagrams as a script, with a scenario for each. */
#pragma once

#include "bench/diagram/program.h"

struct loaded_diagrams {
	struct document *document;
	struct vocabulary *vocabulary;
	GPtrArray *programs; /* one for each diagram, or none if the script has errors */
};

/* As script_load(), for a file of either kind. */
struct script *diagram_load_any(const char *path, const struct site *site, uint32_t seed);

/* With a NULL site the steps can only be shown. The script's `extension` is a loaded_diagrams. */
struct script *diagram_load(const char *path, const struct site *site, uint32_t seed);
