/* The reader of PlantUML. */
#pragma once

#include "bench/diagram/read.h"

/* Adds a diagram to the document for each @startuml among the lines. */
void plantuml_read(struct document *document, const GArray *lines,
		   const struct diagram_files *files);
