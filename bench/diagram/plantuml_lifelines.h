/* Follows PlantUML's activations, since they say which message a "return" answers. */
#pragma once

#include "bench/diagram/plantuml_arrow.h"

struct lifelines {
	struct diagram *diagram;
	GArray *activations; /* of struct arrow: those that a return can answer */
	struct arrow last;   /* `from` is NULL before the first */
	bool activates_by_itself;
};

/* Returns false for a line that is no arrow. */
bool lifelines_read_arrow(struct lifelines *lifelines, const struct line *line);

/* `text` is what follows the word "return". */
void lifelines_read_return(struct lifelines *lifelines, struct place place, const char *text);

/* Returns false unless the line declares, creates, activates or ends a participant. */
bool lifelines_read_participant(struct lifelines *lifelines, const char *text);
