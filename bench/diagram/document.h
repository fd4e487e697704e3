/* The sequence diagrams of one file, in a form that is the same for both languages. */
#pragma once

#include "bench/text/problems.h"

#define DIAGRAM_DEPTH_MAX 32
#define DIAGRAM_LINE_SIZE_MAX 20000
#define DIAGRAM_LINES_MAX 200000

#define LINE_TOO_LONG "the line is beyond the limit of " G_STRINGIFY(DIAGRAM_LINE_SIZE_MAX) " bytes"
#define FRAGMENT_UNENDED "this fragment has no \"end\""
#define ARROW_BOTH_WAYS "an arrow with two heads does not say who sends; draw one for each way"
#define ARROW_LOST "a lost message cannot be run; inject the fault that loses it"

enum item_kind {
	ITEM_MESSAGE,
	ITEM_NOTE, /* one line of it */
	ITEM_DELAY,
	ITEM_OPEN,
	ITEM_BRANCH,
	ITEM_END,
	ITEM_REFERENCE,
	ITEM_GAP, /* what could not be read, and may have held messages; its text says why */
};

enum fragment {
	FRAGMENT_GROUP,
	FRAGMENT_LOOP,
	FRAGMENT_OPT,
	FRAGMENT_ALT,
	FRAGMENT_PAR,
	FRAGMENT_BREAK,
	FRAGMENT_CRITICAL,
};

extern const char *const fragment_words[];

struct item {
	enum item_kind kind;
	struct place place;
	const char *text;  /* as written */
	const char *plain; /* without markup */
	const char *from;  /* these two may be "[" or "]", the diagram's edges */
	const char *to;
	const char *oddity;     /* why such an arrow cannot be run, or NULL */
	enum fragment fragment; /* of an opening, a branch or an end */
};

struct diagram {
	struct place place;
	const char *title;       /* or NULL */
	GPtrArray *participants; /* the names that arrows use, in order of appearance */
	GHashTable *labels;      /* by those names */
	GArray *items;           /* their fragments are balanced, unless there was an error */
	guint open[DIAGRAM_DEPTH_MAX];
	guint depth;
	struct document *document;
};

/* It owns all the text in it, which is valid UTF-8. */
struct document {
	GPtrArray *diagrams;
	GStringChunk *texts;
	struct problems *problems;
	struct place garbled; /* the first line that is not UTF-8, or line 0 */
	size_t line_count;    /* with all that includes and macros have added */
};

struct line {
	struct place place;
	const char *text;
};

struct document *document_new(struct problems *problems);
void document_free(struct document *document);

/* Returns a copy that lasts as long as the document. */
const char *document_keep(struct document *document, const char *text);

/* Counts a line. Returns false, with an error the first time, once there are too many. */
bool document_admit(struct document *document, struct place place, size_t size);

/* An array of struct line, each without the space around it. The caller frees it. */
GArray *document_split(struct document *document, const char *file, const char *text);

struct diagram *document_add_diagram(struct document *document, struct place place);

/* `label` may be NULL. Returns the diagram's copy of the name. */
const char *diagram_add_participant(struct diagram *diagram, const char *name, const char *label);
void diagram_set_title(struct diagram *diagram, const char *text);

/* The item stays where it is until the next is added. */
struct item *diagram_add(struct diagram *diagram, enum item_kind kind, struct place place,
			 const char *text);
void diagram_add_gap(struct diagram *diagram, struct place place, const char *format, ...)
	G_GNUC_PRINTF(3, 4);

/* These return false after an error. */
bool diagram_open(struct diagram *diagram, struct place place, enum fragment fragment,
		  const char *text);
bool diagram_branch(struct diagram *diagram, struct place place, const char *text);
bool diagram_close(struct diagram *diagram, struct place place);

static inline struct item *diagram_item(const struct diagram *diagram, guint index)
{
	return &g_array_index(diagram->items, struct item, index);
}

/* The opening of the innermost fragment that has no end yet, or NULL. */
static inline const struct item *diagram_innermost(const struct diagram *diagram)
{
	return diagram->depth > 0 ? diagram_item(diagram, diagram->open[diagram->depth - 1]) : NULL;
}

static inline const struct line *line_at(const GArray *lines, guint index)
{
	return &g_array_index(lines, struct line, index);
}
