#include "bench/diagram/plantuml_lifelines.h"

#include <string.h>

#include "bench/diagram/scan.h"

static const char *const participant_words[] = { "participant", "actor",  "boundary",
						 "control",     "entity", "database",
						 "collections", "queue",  NULL };

static void activate(struct lifelines *lifelines)
{
	if (lifelines->last.from != NULL)
		g_array_append_vals(lifelines->activations, &lifelines->last, 1);
}

static void deactivate(struct lifelines *lifelines)
{
	if (lifelines->activations->len > 0)
		g_array_set_size(lifelines->activations, lifelines->activations->len - 1);
}

/* Takes "++", "--" or both. Returns whether there was one. */
static bool apply_activation(struct lifelines *lifelines, const char *text)
{
	const char *start = text;

	for (int i = 0; i < 2; i++) {
		const int mark = scan_any_text(&text, WORDS("++", "+", "--", "-", "!!", "**"));

		if (mark == 0 || mark == 1)
			activate(lifelines);
		else if (mark == 2 || mark == 3)
			deactivate(lifelines);
		scan_space(&text);
	}
	return text != start;
}

bool lifelines_read_arrow(struct lifelines *lifelines, const struct line *line)
{
	if (!plantuml_read_arrow(lifelines->diagram, line, &lifelines->last))
		return false;
	if (!apply_activation(lifelines, lifelines->last.activation) &&
	    lifelines->activates_by_itself)
		(lifelines->last.is_dotted ? deactivate : activate)(lifelines);
	return true;
}

void lifelines_read_return(struct lifelines *lifelines, struct place place, const char *text)
{
	const GArray *active = lifelines->activations;
	const struct arrow call = active->len > 0
					  ? g_array_index(active, struct arrow, active->len - 1)
					  : lifelines->last;

	if (call.from == NULL) {
		problems_error(lifelines->diagram->document->problems, place,
			       "there is no message to return from");
		return;
	}
	if (scan_text(&text, "#"))
		g_free(scan_name(&text));

	struct item *item = diagram_add(lifelines->diagram, ITEM_MESSAGE, place, text);

	item->from = lifelines->last.from = call.to;
	item->to = lifelines->last.to = call.from;
	deactivate(lifelines);
}

bool lifelines_read_participant(struct lifelines *lifelines, const char *text)
{
	const int word =
		scan_any_keyword(&text, WORDS("activate", "deactivate", "destroy", "create"));

	if (scan_any_keyword(&text, participant_words) < 0 && word < 0) {
		g_autofree char *name = scan_name(&text);

		scan_space(&text);
		return name != NULL && strchr(text, '>') == NULL &&
		       (g_str_has_prefix(text, "++") || strcmp(text, "--") == 0) &&
		       apply_activation(lifelines, text);
	}
	if (word == 0)
		activate(lifelines);
	else if (word == 1)
		deactivate(lifelines);
	return plantuml_read_participant(lifelines->diagram, text) || word >= 0;
}
