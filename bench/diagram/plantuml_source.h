/* The parts of a PlantUML file, and its lines without comments. */
#pragma once

#include "bench/diagram/document.h"

/* Moves `start` on to the next @startuml, and `end` to the line that ends that diagram. */
bool plantuml_find_block(const GArray *lines, guint *start, guint *end);

/*
 * Keeps only what an include asks for: the parts named by !startsub, or else the diagram with
 * that number or id. With a NULL `part` it is the first, or all the lines if there is none.
 */
bool plantuml_select_part(GArray *lines, const char *part, bool is_sub);

/* Drops comments and joins continued lines. The caller frees the array. */
GArray *plantuml_clean(struct document *document, const GArray *lines, guint start, guint end);
