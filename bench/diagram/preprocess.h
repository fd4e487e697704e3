/* PlantUML's preprocessor: comments, includes, conditions and macros. */
#pragma once

#include "bench/diagram/read.h"

#define INCLUDE_DEPTH_MAX 16

/*
 * Returns the lines from `start` up to `end` as the parser is to see them, or NULL after an error.
 * What it cannot follow becomes a gap in the diagram. The caller frees the array.
 */
GArray *preprocess(struct diagram *diagram, const GArray *lines, guint start, guint end,
		   const struct diagram_files *files);
