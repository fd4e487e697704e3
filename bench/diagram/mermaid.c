#include "bench/diagram/mermaid.h"

#include <string.h>

#include "bench/diagram/scan.h"
#include "bench/text/suggest.h"

/* Where one is the beginning of another, the longer comes first. */
static const char *const arrows[] = {
	"<<-->>", "<<->>",                                                      /* both ways */
	"--x",    "-x",                                                         /* lost */
	"/|--",   "\\|--", "//--", "\\\\--", "/|-",   "\\|-", "//-",   "\\\\-", /* backwards */
	"-->>",   "->>",   "-->",  "->",     "--)",   "-)",   "--|\\", "--|/",
	"--\\\\", "--//",  "-|\\", "-|/",    "-\\\\", "-//",  NULL,
};

enum {
	FIRST_LOST_ARROW = 2,
	FIRST_BACKWARD_ARROW = 4,
	FIRST_PLAIN_ARROW = 12,
};

static const char *const keywords[] = { "participant", "actor",    "note", "activate", "deactivate",
					"loop",        "alt",      "else", "opt",      "par",
					"and",         "critical", "rect", "end",      "autonumber",
					"title",       NULL };

struct mermaid {
	struct document *document;
	struct diagram *diagram; /* NULL until its first word */
	const GArray *lines;
	guint index;
	struct place place;
	bool is_stopped;
};

/* A statement ends at ";", or at the "#" of a comment. Neither counts in an entity, as "#59;". */
static const char *statement_end(const char *at)
{
	for (; *at != '\0' && *at != ';'; at++) {
		if (*at != '#' && *at != '&')
			continue;

		const char *end = at + 1;

		while (g_ascii_isalnum(*end))
			end++;
		if (end != at + 1 && *end == ';')
			at = end;
		else if (*at == '#')
			break;
	}
	return at;
}

static const char *past_wrap(const char *text)
{
	scan_space(&text);
	scan_any_text(&text, WORDS("wrap:", "nowrap:", ":wrap:", ":nowrap:"));
	return text;
}

static bool is_name(const char *name)
{
	return *name != '\0' && strpbrk(name, "<>,") == NULL;
}

static bool read_message(struct mermaid *reader, const char *text)
{
	const char *colon = strchr(text, ':');
	const char *start = text;
	const char *at = text;
	int arrow = -1;

	for (; colon != NULL && start < colon; at = ++start) {
		arrow = strchr("<-/\\", *at) != NULL ? scan_any_text(&at, arrows) : -1;
		/* In "tx-xmit->>B" the first dash is part of a name. */
		if (arrow >= 0 && (at[-1] != 'x' || memchr(at, '>', (size_t)(colon - at)) == NULL))
			break;
		arrow = -1;
	}
	if (arrow < 0)
		return false;
	scan_space(&at);
	scan_any_text(&at, WORDS("+", "-", "()"));

	g_autofree char *left = trimmed(text, start);
	g_autofree char *right = trimmed(at, colon);

	if (g_str_has_suffix(left, "()"))
		left[strlen(left) - 2] = '\0';
	if (!is_name(g_strchomp(left)) || !is_name(right))
		return false;

	const bool is_backward = arrow >= FIRST_BACKWARD_ARROW && arrow < FIRST_PLAIN_ARROW;
	const char *first = diagram_add_participant(reader->diagram, left, NULL);
	const char *second = diagram_add_participant(reader->diagram, right, NULL);
	struct item *item =
		diagram_add(reader->diagram, ITEM_MESSAGE, reader->place, past_wrap(colon + 1));

	item->from = is_backward ? second : first;
	item->to = is_backward ? first : second;
	if (arrow < FIRST_BACKWARD_ARROW)
		item->oddity = arrow < FIRST_LOST_ARROW ? ARROW_BOTH_WAYS : ARROW_LOST;
	return true;
}

static bool read_participant(struct mermaid *reader, const char *text)
{
	const char *end = text;
	const char *label = NULL;

	for (; *end != '\0' && label == NULL && !g_str_has_prefix(end, "@{"); end++) {
		const char *next = end;

		if (!scan_space(&next))
			continue;
		if (scan_keyword(&next, "as"))
			label = next;
		else
			end = next - 1;
	}
	if (label == NULL && *end == '@') {
		const char *next = end;

		if (scan_enclosed(&next, "@{", "}") && scan_keyword(&next, "as"))
			label = next;
	}

	g_autofree char *name = trimmed(text, end);

	if (*name != '\0')
		diagram_add_participant(reader->diagram, name,
					label != NULL ? past_wrap(label) : NULL);
	return *name != '\0';
}

static bool read_note(struct mermaid *reader, const char *text)
{
	const char *colon = strchr(text, ':');

	if (colon == NULL || scan_any_keyword(&text, WORDS("left of", "right of", "over")) < 0)
		return false;

	g_autofree char *list = trimmed(text, colon);
	g_auto(GStrv) names = g_strsplit(list, ",", 2);

	for (size_t i = 0; names[i] != NULL; i++)
		if (*g_strstrip(names[i]) != '\0')
			diagram_add_participant(reader->diagram, names[i], NULL);
	diagram_add(reader->diagram, ITEM_NOTE, reader->place, past_wrap(colon + 1));
	return true;
}

static bool read_branch(struct mermaid *reader, const char *text)
{
	static const char *const words[] = { "else", "and", "option", NULL };
	static const enum fragment owners[] = { FRAGMENT_ALT, FRAGMENT_PAR, FRAGMENT_CRITICAL };
	const struct item *opening = diagram_innermost(reader->diagram);
	const int word = scan_any_keyword(&text, words);

	if (word < 0)
		return false;
	if (opening == NULL || opening->fragment != owners[word])
		problems_error(reader->document->problems, reader->place,
			       "\"%s\" can stand only directly in \"%s\"", words[word],
			       fragment_words[owners[word]]);
	else
		diagram_branch(reader->diagram, reader->place, past_wrap(text));
	return true;
}

static bool read_fragment(struct mermaid *reader, const char *text)
{
	int fragment = scan_any_keyword(&text, &fragment_words[1]) + 1;

	if (fragment == 0 && scan_keyword(&text, "par_over"))
		fragment = FRAGMENT_PAR;
	if (fragment > 0 || scan_any_keyword(&text, WORDS("rect", "box")) >= 0)
		reader->is_stopped =
			!diagram_open(reader->diagram, reader->place, (enum fragment)fragment,
				      fragment > 0 ? past_wrap(text) : "");
	else if (scan_keyword(&text, "end") && (*text == '\0' || scan_text(&text, "%%")))
		diagram_close(reader->diagram, reader->place);
	else
		return false;
	return true;
}

/* Whether an arrow follows the first word at once, which then is a name and no keyword. */
static bool begins_as_message(const char *text)
{
	text += strcspn(text, " \t<-/\\:");
	if (*text == '-')
		return true;
	scan_space(&text);
	return scan_any_text(&text, arrows) >= 0;
}

static bool read_statement(struct mermaid *reader, const char *text)
{
	if (begins_as_message(text) && read_message(reader, text))
		return true;
	if (scan_keyword(&text, "title")) {
		diagram_set_title(reader->diagram, text + (*text == ':'));
		return true;
	}
	scan_keyword(&text, "create");
	if (scan_any_keyword(&text, WORDS("participant", "actor")) >= 0)
		return read_participant(reader, text);
	if (scan_keyword(&text, "note"))
		return read_note(reader, text);
	return read_branch(reader, text) || read_fragment(reader, text) ||
	       scan_any_keyword(&text, WORDS("activate", "deactivate", "destroy", "autonumber",
					     "links", "link", "properties", "details")) >= 0 ||
	       read_message(reader, text);
}

static void complain_of(const struct mermaid *reader, const char *text)
{
	const char *at = text;
	g_autofree char *word = scan_name(&at);
	struct suggestion suggestion = suggestion_start(word != NULL ? word : "");
	const bool has_arrow = strchr(text, '>') != NULL;

	for (size_t i = 0; word != NULL && !has_arrow && keywords[i] != NULL; i++)
		suggestion_offer(&suggestion, keywords[i]);
	problems_error(reader->document->problems, reader->place,
		       "\"%.100s\" is not Mermaid for a sequence diagram%s", text,
		       has_arrow ? "; a message is written as A->>B: text"
				 : suggestion_text(&suggestion));
}

/* Moves on to the line that has `close`, and returns what follows that. */
static const char *skip_until(struct mermaid *reader, const char *text, const char *close)
{
	while (strstr(text, close) == NULL && reader->index + 1 < reader->lines->len)
		text = line_at(reader->lines, ++reader->index)->text;
	if (strstr(text, close) != NULL)
		return strstr(text, close) + strlen(close);
	problems_error(reader->document->problems, reader->place, "this has no closing \"%s\"",
		       close);
	return "";
}

/* Returns the rest of the line. */
static const char *read_next(struct mermaid *reader, const char *text)
{
	const char *end = statement_end(text);

	/* The manual asks for two, but one is enough for a comment. */
	if (*text == '%')
		return scan_text(&text, "%%{") ? skip_until(reader, text, "}%%") : "";
	if (reader->diagram == NULL) {
		reader->is_stopped = !scan_keyword(&text, "sequenceDiagram");
		if (!reader->is_stopped)
			reader->diagram = document_add_diagram(reader->document, reader->place);
		return text;
	}
	if (scan_any_keyword(&text, WORDS("accTitle", "accDescr")) >= 0)
		return *text == '{' ? skip_until(reader, text, "}") : "";

	g_autofree char *statement = trimmed(text, end);

	if (end - text > DIAGRAM_LINE_SIZE_MAX)
		problems_error(reader->document->problems, reader->place, LINE_TOO_LONG);
	else if (*statement != '\0' && !read_statement(reader, statement))
		complain_of(reader, statement);
	if (strstr(statement, "@{") != NULL && strchr(statement, '}') == NULL)
		return skip_until(reader, end, "}");
	return *end == ';' ? end + 1 : "";
}

/* Passes over the YAML between two lines of dashes, and returns its title or NULL. */
static char *read_front_matter(struct mermaid *reader)
{
	const GArray *lines = reader->lines;
	const char *title = NULL;

	while (reader->index < lines->len && *line_at(lines, reader->index)->text == '\0')
		reader->index++;
	if (reader->index == lines->len || strcmp(line_at(lines, reader->index)->text, "---") != 0)
		return NULL;
	while (++reader->index < lines->len) {
		const char *text = line_at(lines, reader->index)->text;

		if (strcmp(text, "---") == 0)
			break;
		if (title == NULL && scan_text(&text, "title:"))
			title = text;
	}
	reader->index++;
	if (title == NULL)
		return NULL;
	scan_space(&title);

	const char *close = *title == '"' || *title == '\'' ? strrchr(title, *title) : NULL;

	return close != NULL && close > title ? trimmed(title + 1, close) : g_strdup(title);
}

bool mermaid_read(struct document *document, const GArray *lines)
{
	struct mermaid reader = { document, .lines = lines };
	g_autofree char *title = read_front_matter(&reader);

	for (; reader.index < lines->len && !reader.is_stopped; reader.index++) {
		const char *text = line_at(lines, reader.index)->text;

		while (*text != '\0' && !reader.is_stopped) {
			reader.place = line_at(lines, reader.index)->place;
			text = read_next(&reader, text);
			scan_space(&text);
			reader.is_stopped |=
				*text != '\0' && !document_admit(document, reader.place, 0);
		}
	}
	if (reader.diagram == NULL)
		return false;
	if (reader.diagram->title == NULL && title != NULL)
		diagram_set_title(reader.diagram, title);
	if (reader.diagram->depth > 0 && !reader.is_stopped)
		problems_error(document->problems, diagram_innermost(reader.diagram)->place,
			       FRAGMENT_UNENDED);
	return true;
}
