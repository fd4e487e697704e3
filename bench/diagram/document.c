#include "bench/diagram/document.h"

#include <string.h>

#include "bench/diagram/markup.h"
#include "bench/diagram/scan.h"

/* A long line counts as several, so that the limit bounds memory too. */
#define LINE_SHARE 200

const char *const fragment_words[] = { "group", "loop",  "opt",      "alt",
				       "par",   "break", "critical", NULL };

static void diagram_free(void *data)
{
	struct diagram *diagram = data;

	g_ptr_array_unref(diagram->participants);
	g_hash_table_unref(diagram->labels);
	g_array_unref(diagram->items);
	g_free(diagram);
}

struct document *document_new(struct problems *problems)
{
	struct document *document = g_new(struct document, 1);

	*document = (struct document){ g_ptr_array_new_with_free_func(diagram_free),
				       g_string_chunk_new(4096), .problems = problems };
	return document;
}

void document_free(struct document *document)
{
	if (document == NULL)
		return;
	g_ptr_array_unref(document->diagrams);
	g_string_chunk_free(document->texts);
	g_free(document);
}

const char *document_keep(struct document *document, const char *text)
{
	return g_string_chunk_insert(document->texts, text);
}

bool document_admit(struct document *document, struct place place, size_t size)
{
	if (document->line_count > DIAGRAM_LINES_MAX)
		return false;
	document->line_count += 1 + size / LINE_SHARE;
	if (document->line_count > DIAGRAM_LINES_MAX)
		problems_error(
			document->problems, place,
			"the file is beyond the limit of %d lines, includes and macros counted",
			DIAGRAM_LINES_MAX);
	return document->line_count <= DIAGRAM_LINES_MAX;
}

GArray *document_split(struct document *document, const char *file, const char *text)
{
	GArray *lines = g_array_new(FALSE, FALSE, sizeof(struct line));

	for (struct place place = { file, 1 }; *text != '\0'; place.line++) {
		const size_t size = strcspn(text, "\r\n");

		if (!document_admit(document, place, size))
			break;

		/* A legacy code page does no harm in comments and notes. */
		g_autofree char *valid = g_utf8_make_valid(text, (gssize)size);
		const char *start = valid;

		if (document->garbled.line == 0 && !g_utf8_validate_len(text, size, NULL))
			document->garbled = place;

		/* Files that were joined have a byte-order mark in the middle. */
		scan_text(&start, "\xef\xbb\xbf");

		g_autofree char *bare = trimmed(start, NULL);

		g_array_append_vals(lines, &(struct line){ place, document_keep(document, bare) },
				    1);
		text += size;
		scan_any_text(&text, WORDS("\r\r\n", "\r\n", "\r", "\n"));
	}
	return lines;
}

struct diagram *document_add_diagram(struct document *document, struct place place)
{
	struct diagram *diagram = g_new(struct diagram, 1);

	*diagram = (struct diagram){ .place = place,
				     .participants = g_ptr_array_new(),
				     .labels = g_hash_table_new(g_str_hash, g_str_equal),
				     .items = g_array_new(FALSE, FALSE, sizeof(struct item)),
				     .document = document };
	g_ptr_array_add(document->diagrams, diagram);
	return diagram;
}

static const char *keep_plain(struct diagram *diagram, const char *text, bool as_one_line)
{
	g_autofree char *plain = markup_remove(text);

	return document_keep(diagram->document,
			     as_one_line ? g_strdelimit(plain, "\n", ' ') : plain);
}

const char *diagram_add_participant(struct diagram *diagram, const char *name, const char *label)
{
	void *kept = NULL;

	if (!g_hash_table_lookup_extended(diagram->labels, name, &kept, NULL)) {
		kept = (void *)document_keep(diagram->document, name);
		g_ptr_array_add(diagram->participants, kept);
		label = label != NULL ? label : name;
	}
	if (label != NULL)
		g_hash_table_insert(diagram->labels, kept,
				    (void *)keep_plain(diagram, label, true));
	return kept;
}

void diagram_set_title(struct diagram *diagram, const char *text)
{
	const char *title = keep_plain(diagram, text, true);

	diagram->title = *title != '\0' ? title : NULL;
}

struct item *diagram_add(struct diagram *diagram, enum item_kind kind, struct place place,
			 const char *text)
{
	g_autofree char *bare = trimmed(text, NULL);
	const struct item item = { kind, place, document_keep(diagram->document, bare),
				   .plain = keep_plain(diagram, bare, false) };

	g_array_append_vals(diagram->items, &item, 1);
	return diagram_item(diagram, diagram->items->len - 1);
}

void diagram_add_gap(struct diagram *diagram, struct place place, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	g_autofree char *cause = g_strdup_vprintf(format, arguments);

	va_end(arguments);

	g_autofree char *valid = g_utf8_make_valid(cause, -1);

	diagram_add(diagram, ITEM_GAP, place, valid);
}

bool diagram_open(struct diagram *diagram, struct place place, enum fragment fragment,
		  const char *text)
{
	if (diagram->depth == DIAGRAM_DEPTH_MAX) {
		problems_error(diagram->document->problems, place,
			       "fragments are nested deeper than the limit of %d",
			       DIAGRAM_DEPTH_MAX);
		return false;
	}
	diagram->open[diagram->depth++] = diagram->items->len;
	diagram_add(diagram, ITEM_OPEN, place, text)->fragment = fragment;
	return true;
}

static bool add_to_innermost(struct diagram *diagram, enum item_kind kind, struct place place,
			     const char *text)
{
	if (diagram->depth == 0) {
		problems_error(diagram->document->problems, place,
			       "there is no open alt, loop, par or the like for this line to %s",
			       kind == ITEM_END ? "end" : "divide");
		return false;
	}

	const enum fragment fragment = diagram_innermost(diagram)->fragment;

	diagram_add(diagram, kind, place, text)->fragment = fragment;
	return true;
}

bool diagram_branch(struct diagram *diagram, struct place place, const char *text)
{
	return add_to_innermost(diagram, ITEM_BRANCH, place, text);
}

bool diagram_close(struct diagram *diagram, struct place place)
{
	if (!add_to_innermost(diagram, ITEM_END, place, ""))
		return false;
	diagram->depth--;
	return true;
}
