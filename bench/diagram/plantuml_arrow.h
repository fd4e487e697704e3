/* PlantUML's participants and arrows. */
#pragma once

#include "bench/diagram/document.h"

struct arrow {
	const char *from;
	const char *to;
	const char *activation; /* the line from where its "++" or "--" would stand */
	bool is_dotted;
};

/* Adds the messages of a line that is an arrow, and describes it. For any other it adds nothing. */
bool plantuml_read_arrow(struct diagram *diagram, const struct line *line, struct arrow *arrow);

/* Adds the participant that the text after "participant" or "actor" declares. */
bool plantuml_read_participant(struct diagram *diagram, const char *text);
