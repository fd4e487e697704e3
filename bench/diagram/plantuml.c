#include "bench/diagram/plantuml.h"

#include <string.h>

#include "bench/diagram/plantuml_lifelines.h"
#include "bench/diagram/plantuml_source.h"
#include "bench/diagram/preprocess.h"
#include "bench/diagram/scan.h"
#include "bench/text/suggest.h"

/* Lines that only change how the diagram looks. */
static const char *const styling_words[] = {
	"autonumber",
	"hide",
	"show",
	"skin",
	"scale",
	"box",
	"newpage",
	"@newpage",
	"autonewpage",
	"ignore newpage",
	"mainframe",
	"footbox",
	"url",
	"minwidth",
	"rotate",
	"allowmixing",
	"allow_mixing",
	"set",
	"left to right direction",
	"top to bottom direction",
	NULL,
};

static const char *const common_words[] = { "participant", "actor",  "note",      "activate",
					    "deactivate",  "return", "loop",      "alt",
					    "else",        "opt",    "par",       "group",
					    "end",         "title",  "skinparam", NULL };

struct plantuml {
	struct diagram *diagram;
	struct problems *problems;
	const GArray *lines;
	guint index;
	struct place place;
	struct lifelines lifelines;
	bool may_lack_macros;
	bool is_stopped;
};

static bool ends_block(const char *text, const char *const *names)
{
	if (!g_ascii_isalpha(*names[0]))
		return scan_text(&text, names[0]);
	if (!scan_text(&text, "end"))
		return false;
	scan_space(&text);
	return scan_any_keyword(&text, names) >= 0 && *text == '\0';
}

/* The block's next line, or NULL at its end, which is "end" and one of the names, or a bracket. */
static const struct line *next_in_block(struct plantuml *reader, const char *const *names)
{
	if (++reader->index >= reader->lines->len) {
		problems_error(reader->problems, reader->place, "this has no closing \"%s%s\"",
			       g_ascii_isalpha(*names[0]) ? "end " : "", names[0]);
		reader->is_stopped = true;
		return NULL;
	}

	const struct line *line = line_at(reader->lines, reader->index);

	return ends_block(line->text, names) ? NULL : line;
}

static void skip_block(struct plantuml *reader, const char *const *names)
{
	while (next_in_block(reader, names) != NULL)
		continue;
}

static void skip_braces(struct plantuml *reader)
{
	for (guint depth = 1; depth > 0 && !reader->is_stopped;) {
		const struct line *line = next_in_block(reader, WORDS("}"));

		if (line == NULL)
			depth--;
		else if (g_str_has_suffix(line->text, "{"))
			depth++;
	}
}

/* The colon that begins a note's text. One in a stereotype, a link or a colour does not. */
static const char *find_colon(const char *text)
{
	for (text = find_unquoted(text, ":<[;"); *text != ':' && *text != '\0';
	     text = find_unquoted(text, ":<[;"))
		if (!scan_enclosed(&text, "<<", ">>") && !scan_enclosed(&text, "[[", "]]") &&
		    scan_any_text(&text, WORDS(";line:", ";text:", ";back:")) < 0)
			text++;
	return text;
}

static void read_note(struct plantuml *reader, const char *text)
{
	const char *colon = find_colon(text);
	g_autofree char *floating = scan_quoted(&text);
	const struct line *line = NULL;

	if (floating != NULL || *colon == ':')
		diagram_add(reader->diagram, ITEM_NOTE, reader->place,
			    floating != NULL ? floating : colon + 1);
	else
		while ((line = next_in_block(reader, WORDS("note", "hnote", "rnote"))) != NULL)
			diagram_add(reader->diagram, ITEM_NOTE, line->place, line->text);
}

static void read_title(struct plantuml *reader, const char *text)
{
	g_autoptr(GString) title = g_string_new(text + (*text == ':'));
	const struct line *line = NULL;

	while (*text == '\0' && (line = next_in_block(reader, WORDS("title"))) != NULL)
		g_string_append_printf(title, " %s", line->text);
	diagram_set_title(reader->diagram, title->str);
}

static bool read_annotation(struct plantuml *reader, const char *text)
{
	if (scan_any_text(&text, WORDS("...", "…")) >= 0) {
		const char *end = g_strrstr(text, "...");
		g_autofree char *label = trimmed(text, end != NULL ? end : strstr(text, "…"));

		diagram_add(reader->diagram, ITEM_DELAY, reader->place, label);
		return true;
	}
	if (scan_text(&text, "/"))
		scan_space(&text);
	if (scan_any_keyword(&text, WORDS("note", "hnote", "rnote")) >= 0) {
		read_note(reader, text);
	} else if (scan_keyword(&text, "title")) {
		read_title(reader, text);
	} else if (scan_keyword(&text, "ref")) {
		diagram_add(reader->diagram, ITEM_REFERENCE, reader->place, text);
		if (*find_colon(text) != ':')
			skip_block(reader, WORDS("ref", ""));
	} else if (scan_enclosed(&text, "{", "}") && strstr(text, "{") != NULL) {
		diagram_add(reader->diagram, ITEM_REFERENCE, reader->place, text);
	} else {
		return false;
	}
	return true;
}

static bool read_styling(struct plantuml *reader, const char *text)
{
	static const char *const margins[] = { "header", "footer", "legend", "caption", NULL };

	if (ends_block(text, WORDS("box")) || scan_any_keyword(&text, styling_words) >= 0 ||
	    scan_any_text(&text, WORDS("==", "||")) >= 0)
		return true;
	if (scan_keyword(&text, "autoactivate")) {
		reader->lifelines.activates_by_itself = !scan_keyword(&text, "off");
		return true;
	}
	if (scan_text(&text, "<style>")) {
		if (strstr(text, "</style>") == NULL)
			skip_block(reader, WORDS("</style>"));
		return true;
	}
	if (scan_any_keyword(&text, WORDS("skinparam", "skinparamlocked", "sprite")) >= 0) {
		if (reader->index + 1 < reader->lines->len &&
		    strcmp(line_at(reader->lines, reader->index + 1)->text, "{") == 0)
			text = line_at(reader->lines, ++reader->index)->text;
		if (g_str_has_suffix(text, "{"))
			skip_braces(reader);
		else if (strstr(text, "<svg") != NULL && strstr(text, "</svg>") == NULL)
			skip_block(reader, WORDS("</svg>"));
		return true;
	}
	scan_any_keyword(&text, WORDS("left", "right", "center"));

	const int margin = scan_any_keyword(&text, margins);

	while (margin == 2 &&
	       scan_any_keyword(&text, WORDS("top", "bottom", "left", "right", "center")) >= 0)
		continue;
	if (margin >= 0 && *text == '\0')
		skip_block(reader, WORDS(margins[margin]));
	return margin >= 0;
}

static const char *past_colours(const char *text)
{
	for (int i = 0; i < 2 && scan_text(&text, "#"); i++) {
		g_free(scan_name(&text));
		scan_space(&text);
	}
	return text;
}

static bool read_fragment(struct plantuml *reader, const char *text)
{
	int fragment = scan_any_keyword(&text, fragment_words);

	if (fragment < 0 && scan_keyword(&text, "par2"))
		fragment = FRAGMENT_PAR;
	if (fragment < 0 && scan_keyword(&text, "partition"))
		fragment = FRAGMENT_GROUP;
	if (fragment >= 0)
		reader->is_stopped = !diagram_open(reader->diagram, reader->place,
						   (enum fragment)fragment, past_colours(text));
	else if (scan_any_keyword(&text, WORDS("else", "also")) >= 0)
		diagram_branch(reader->diagram, reader->place, past_colours(text));
	else if (scan_keyword(&text, "end") || strcmp(text, "}") == 0)
		diagram_close(reader->diagram, reader->place);
	else
		return false;
	return true;
}

static void complain_of(struct plantuml *reader, const char *text)
{
	const char *at = text;
	g_autofree char *word = scan_name(&at);
	struct suggestion suggestion = suggestion_start(word != NULL ? word : "");
	const bool has_arrow = strstr(text, "->") != NULL || strstr(text, "<-") != NULL;

	for (size_t i = 0; word != NULL && !has_arrow && common_words[i] != NULL; i++)
		suggestion_offer(&suggestion, common_words[i]);
	if (reader->may_lack_macros)
		diagram_add_gap(reader->diagram, reader->place,
				"\"%.100s\" is not understood; it may be a macro", text);
	else
		problems_error(reader->problems, reader->place,
			       "\"%.100s\" is not PlantUML for a sequence diagram%s", text,
			       has_arrow ? "; a message is written as A -> B : text, and a name "
					   "with a space or a dash goes in quotes"
					 : suggestion_text(&suggestion));
}

static void read_line(struct plantuml *reader, const struct line *line)
{
	const char *text = line->text;

	reader->place = line->place;
	if (*text == '\0' || lifelines_read_arrow(&reader->lifelines, line))
		return;
	if (scan_text(&text, "&"))
		scan_space(&text);
	if (scan_keyword(&text, "return"))
		lifelines_read_return(&reader->lifelines, line->place, text);
	else if (read_styling(reader, text) || read_annotation(reader, text) ||
		 read_fragment(reader, text))
		return;
	else if (!lifelines_read_participant(&reader->lifelines, text))
		complain_of(reader, text);
	else if (g_str_has_suffix(text, "["))
		skip_block(reader, WORDS("]"));
}

static void read_diagram(struct diagram *diagram, const GArray *lines)
{
	g_autoptr(GArray) activations = g_array_new(FALSE, FALSE, sizeof(struct arrow));
	/* All that the preprocessor adds to a diagram is what it could not do. */
	struct plantuml reader = { diagram, diagram->document->problems, lines,
				   .lifelines = { diagram, .activations = activations },
				   .may_lack_macros = diagram->items->len > 0 };

	for (; reader.index < lines->len && !reader.is_stopped; reader.index++)
		read_line(&reader, line_at(lines, reader.index));
	/* PlantUML draws such a diagram, but where the end was meant to be is anyone's guess. */
	while (diagram->depth > 0 && !reader.is_stopped) {
		const struct place place = diagram_innermost(diagram)->place;

		diagram_add_gap(diagram, place, FRAGMENT_UNENDED);
		diagram_close(diagram, place);
	}
}

void plantuml_read(struct document *document, const GArray *lines,
		   const struct diagram_files *files)
{
	for (guint start = 0, end = 0; plantuml_find_block(lines, &start, &end); start = end) {
		const struct place place = line_at(lines, start)->place;
		struct diagram *diagram = document_add_diagram(document, place);
		g_autoptr(GArray) expanded = preprocess(diagram, lines, start + 1, end, files);

		if (expanded != NULL)
			read_diagram(diagram, expanded);
		if (end == lines->len || !g_str_has_prefix(line_at(lines, end)->text, "@end"))
			problems_error(document->problems, place,
				       "this diagram has no @enduml; is the file cut short?");
	}
}
