#include "bench/diagram/plantuml_arrow.h"

#include <string.h>

#include "bench/diagram/scan.h"

/* One end of an arrow. With no name it is the diagram's edge. */
struct end {
	char *name;
	char *label;
	char edge;
	bool has_head;
	bool has_cross;
};

static void end_clear(struct end *end)
{
	g_clear_pointer(&end->name, g_free);
	g_clear_pointer(&end->label, g_free);
}

/* Name, "Name", Name as "Label", "Label" as Name; in a declaration also Label as Name. */
static bool scan_participant(const char **at, struct end *end)
{
	char *first = scan_quoted(at);
	const bool is_quoted = first != NULL;

	end->name = is_quoted ? first : scan_name(at);
	if (end->name == NULL)
		return false;

	const char *next = *at;

	scan_space(&next);
	if (!scan_keyword(&next, "as"))
		return *end->name != '\0';
	if ((end->label = scan_quoted(&next)) == NULL) {
		end->label = end->name;
		end->name = scan_name(&next);
	}
	*at = next;
	return end->name != NULL && *end->name != '\0';
}

bool plantuml_read_participant(struct diagram *diagram, const char *text)
{
	struct end end = { .name = NULL };
	const bool is_read = scan_participant(&text, &end);

	if (is_read)
		diagram_add_participant(diagram, end.name, end.label);
	end_clear(&end);
	return is_read;
}

static bool scan_edge(const char **at, struct end *end)
{
	if (**at == '\0' || strchr("[]?", **at) == NULL)
		return false;
	if (**at != '?')
		end->edge = **at;
	(*at)++;
	return true;
}

static void scan_slant(const char **at)
{
	if (**at == '(' && g_ascii_isdigit((*at)[1]))
		scan_enclosed(at, "(", ")");
}

static bool scan_left(const char **at, struct end *end)
{
	if (!scan_edge(at, end) && strchr("-</\\", **at) == NULL && !scan_participant(at, end))
		return false;
	scan_enclosed(at, "{", "}");
	scan_space(at);
	end->has_cross = scan_any_text(at, WORDS("o", "x")) == 1;
	scan_slant(at);
	end->has_head = scan_any_text(at, WORDS("<<", "<", "//", "/", "\\\\", "\\")) >= 0;
	scan_text(at, "_");
	return true;
}

/* Returns the number of dashes. A style in brackets may stand among them. */
static size_t scan_shaft(const char **at)
{
	size_t dashes = strspn(*at, "-");

	*at += dashes;
	if (**at == '[' && ((*at)[1] == '#' || g_ascii_isalpha((*at)[1])) &&
	    scan_enclosed(at, "[", "]")) {
		dashes += strspn(*at, "-");
		*at += strspn(*at, "-");
	}
	return dashes;
}

/* An "o" or "x" belongs to the arrow only if something is left to be its receiver. */
static void scan_ornament(const char **at, struct end *end)
{
	const char *next = *at;
	const int ornament = scan_any_text(&next, WORDS("o", "x"));
	const bool is_apart = scan_space(&next);

	if (ornament >= 0 && *next != '\0' && *next != ':' &&
	    (is_apart || strchr("[]?", *next) != NULL)) {
		end->has_cross = ornament == 1;
		*at = next;
	}
}

static bool scan_right(const char **at, struct end *end)
{
	end->has_head =
		scan_any_text(at, WORDS("_>>", "_>", ">>", ">", "//", "/", "\\\\", "\\")) >= 0;
	scan_ornament(at, end);
	scan_slant(at);
	scan_space(at);
	if (!scan_edge(at, end) && strchr(":+-#", **at) == NULL && !scan_participant(at, end))
		return false;
	scan_enclosed(at, "{", "}");
	scan_space(at);
	return true;
}

/* Passes over activation, colour, stereotype and link. Returns the message's text, or NULL. */
static const char *find_text(const char *at)
{
	at += strspn(at, "+-*! \t");
	if (scan_text(&at, "#"))
		at += strcspn(at, " \t:[<");
	scan_space(&at);
	scan_enclosed(&at, "<<", ">>");
	scan_enclosed(&at, "[[", "]]");
	return *at == '\0' || scan_text(&at, ":") ? at : NULL;
}

static const char *name_of(struct diagram *diagram, const struct end *end)
{
	if (end->name == NULL)
		return end->edge == '[' ? "[" : "]";
	return diagram_add_participant(diagram, end->name, end->label);
}

static struct item *add_message(struct diagram *diagram, struct place place, const char *text,
				const struct end *left, const struct end *right)
{
	const bool is_forward = right->has_head || (right->has_cross && !left->has_head);
	const char *from = name_of(diagram, is_forward ? left : right);
	const char *to = name_of(diagram, is_forward ? right : left);
	struct item *item = diagram_add(diagram, ITEM_MESSAGE, place, text);

	item->from = from;
	item->to = to;
	if (left->has_head && right->has_head)
		item->oddity = ARROW_BOTH_WAYS;
	else if (left->has_cross || right->has_cross)
		item->oddity = ARROW_LOST;
	return item;
}

/* The "& C" of "A -> B & C". Returns whether there was any. */
static bool scan_more_receivers(const char **at)
{
	const char *start = *at;

	while (scan_text(at, "&")) {
		scan_space(at);
		g_free(scan_name(at));
		scan_space(at);
	}
	return *at != start;
}

bool plantuml_read_arrow(struct diagram *diagram, const struct line *line, struct arrow *arrow)
{
	const char *at = line->text;
	const char *text = NULL;
	struct end left = { .edge = '[' };
	struct end right = { .edge = ']' };
	bool is_parallel = scan_text(&at, "&");
	size_t dashes = 0;

	scan_space(&at);
	scan_enclosed(&at, "{", "}");
	if (scan_left(&at, &left) && (dashes = scan_shaft(&at)) > 0 && scan_right(&at, &right) &&
	    (left.has_head || right.has_head || left.has_cross || right.has_cross) &&
	    (left.name != NULL || right.name != NULL)) {
		is_parallel |= scan_more_receivers(&at);
		text = find_text(at);
	}
	if (text != NULL) {
		struct item *item = add_message(diagram, line->place, text, &left, &right);

		if (is_parallel)
			item->oddity = "messages joined by & cannot be run; put them in a par";
		*arrow = (struct arrow){ item->from, item->to, at, dashes > 1 };
	}
	end_clear(&left);
	end_clear(&right);
	return text != NULL;
}
