#include "bench/site/boards.h"

static struct site_board *prepare(struct site_board *board)
{
	for (size_t kind = 0; board != NULL && kind < ELEMENT_KIND_COUNT; kind++)
		board->elements[kind] = g_ptr_array_new();
	if (board != NULL) {
		board->element.board = board;
		board->heads = g_ptr_array_new();
		board->wires = g_ptr_array_new();
	}
	return board;
}

static void add_board(struct draft *draft, const struct declaration *declaration)
{
	struct site_board *board = prepare(
		draft_add(draft, declaration, declaration->name, ELEMENT_BOARD, sizeof(*board)));
	const GArray *list = declaration->lists[LIST_SECTIONS];

	if (mention_count(list) == 0)
		draft_error(draft, declaration,
			    "owns nothing; list its sections, as in { \"T1\", \"T2\" }");
	for (guint i = 0; i < mention_count(list) && board != NULL; i++) {
		struct site_element *section =
			draft_find(draft, declaration, mention_at(list, i)->name, ELEMENT_SECTION);

		if (section != NULL && section->board != NULL)
			draft_error(draft, declaration,
				    ": section \"%s\" already belongs to board \"%s\"",
				    section->name, section->board->element.name);
		else if (section != NULL)
			section->board = board;
	}
}

static bool check_sections(const struct draft *draft, struct site_board *only)
{
	const bool may_echo = problems_error_count(draft->problems) > 0;
	bool are_owned = true;

	for (uint32_t i = 0; i < site_count(draft->site, ELEMENT_SECTION); i++) {
		struct site_element *section = site_at(draft->site, ELEMENT_SECTION, i);

		section->board = only != NULL ? only : section->board;
		are_owned &= section->board != NULL;
		if (section->board == NULL && !may_echo)
			problems_error(draft->problems,
				       (struct place){ draft->site->file, section->line },
				       "section \"%s\" belongs to no board; add it to one's list",
				       section->name);
	}
	return are_owned;
}

/* NULL for a lock that names none. */
static const struct site_section *section_of(const struct site_element *element)
{
	switch (element->kind) {
	case ELEMENT_POINT:
		return ((const struct site_point *)element)->piece != NULL
			       ? ((const struct site_point *)element)->piece->section
			       : NULL;
	case ELEMENT_SIGNAL:
		return ((const struct site_signal *)element)->port->piece->section;
	case ELEMENT_LOCK:
		return ((const struct site_lock *)element)->section;
	default:
		return ((const struct site_crossing *)element)->piece->section;
	}
}

static void assign_by_section(const struct draft *draft, enum element_kind kind)
{
	const struct site *site = draft->site;

	for (uint32_t i = 0; i < site_count(site, kind); i++) {
		struct site_element *element = site_at(site, kind, i);
		const struct site_section *section = section_of(element);

		element->board = section != NULL ? section->element.board : site_board_at(site, 0);
		if (section == NULL && kind == ELEMENT_LOCK && site_count(site, ELEMENT_BOARD) > 1)
			problems_error(draft->problems, (struct place){ site->file, element->line },
				       "lock \"%s\" needs a section, which says whose it is",
				       element->name);
	}
}

static struct site_board *counting_board(const struct site_port *side)
{
	return side != NULL && section_counts_axles(side->piece->section)
		       ? side->piece->section->element.board
		       : NULL;
}

static void assign_head(const struct draft *draft, struct site_head *head)
{
	struct site_board *one = counting_board(head->side_a);
	struct site_board *other = counting_board(head->side_b);

	if (one != NULL && other != NULL && one != other)
		problems_error(draft->problems,
			       (struct place){ draft->site->file, head->side_b->piece->line },
			       "boards \"%s\" and \"%s\" would share the axle counter head at "
			       "\"%s\"; give "
			       "one of its two sections a track circuit",
			       one->element.name, other->element.name, head->joint->name);
	head->board = one != NULL ? one : other;
	if (head->board == NULL)
		return;
	head->number = (uint16_t)head->board->heads->len;
	g_ptr_array_add(head->board->heads, head);
}

bool boards_assign(struct draft *draft)
{
	static const enum element_kind followers[] = { ELEMENT_POINT, ELEMENT_SIGNAL, ELEMENT_LOCK,
						       ELEMENT_CROSSING };
	const GPtrArray *declared = draft->declarations[DECLARED_BOARD];
	struct site *site = draft->site;
	struct site_board *only =
		declared->len == 0 ? prepare(site_add(site, ELEMENT_BOARD,
						      g_intern_string("system"), 1, sizeof(*only)))
				   : NULL;

	for (guint i = 0; i < declared->len; i++)
		if (!((const struct declaration *)declared->pdata[i])->is_faulty)
			add_board(draft, declared->pdata[i]);
	site_number(site, ELEMENT_BOARD);
	if (site_count(site, ELEMENT_BOARD) == 0 || !check_sections(draft, only))
		return false;
	for (size_t i = 0; i < G_N_ELEMENTS(followers); i++)
		assign_by_section(draft, followers[i]);
	for (guint i = 0; i < site->heads->len; i++)
		assign_head(draft, site->heads->pdata[i]);
	return true;
}

void boards_number(struct site *site)
{
	for (unsigned int kind = 0; kind <= ELEMENT_BOARD; kind++) {
		for (guint i = 0; i < site->elements[kind]->len; i++) {
			struct site_element *element = site->elements[kind]->pdata[i];

			if (kind == ELEMENT_ROUTE)
				element->board =
					((struct site_route *)element)->from->element.board;
			element->number = (uint16_t)element->board->elements[kind]->len;
			g_ptr_array_add(element->board->elements[kind], element);
		}
	}
}
