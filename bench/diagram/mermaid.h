/* The reader of Mermaid. */
#pragma once

#include "bench/diagram/document.h"

/* Adds the diagram to the document. Returns false if the lines are no sequence diagram. */
bool mermaid_read(struct document *document, const GArray *lines);
