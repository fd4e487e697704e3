#include "bench/site/line.h"

static struct site_board *board_of(const struct passage *passage)
{
	return passage->in->piece->section->element.board;
}

/* The way from a port over points that lie normal, if it comes to the joint. */
static GArray *follow_to(const struct site *site, const struct site_port *in,
			 const struct site_joint *end)
{
	GArray *way = g_array_new(FALSE, FALSE, sizeof(struct passage));

	while (in != NULL && in->role != PORT_REVERSE && way->len < site->pieces->len) {
		const struct site_port *out = port_through(in, POSITION_NORMAL);

		g_array_append_vals(way, &(struct passage){ in, out }, 1);
		if (out->joint == end)
			return way;
		in = out->opposite;
	}
	g_array_unref(way);
	return NULL;
}

static GArray *find_track(struct draft *draft, const struct declaration *line)
{
	const struct site_joint *from = draft_find_joint(draft, line, line->from, false);
	const struct site_joint *to = draft_find_joint(draft, line, line->to, false);

	if (from == NULL || to == NULL)
		return NULL;

	GArray *way = follow_to(draft->site, from->port, to);

	if (way == NULL)
		way = follow_to(draft->site, from->port->opposite, to);
	if (way == NULL)
		draft_error(draft, line,
			    "finds no way from \"%s\" to \"%s\" with every point normal",
			    line->from, line->to);
	return way;
}

/* The home signal stands where trains leave the line by `out`. */
static bool add_station(struct draft *draft, const struct declaration *line,
			const struct site_port *out, unsigned int heading)
{
	struct site_board *board = out->piece->section->element.board;
	struct site_signal *home = out->opposite != NULL ? out->opposite->signal : NULL;

	if (home == NULL || home->kind != SIGNAL_MAIN)
		draft_error(draft, line,
			    "needs a main signal at \"%s\" that leads into the station",
			    out->joint->name);
	else if (home->element.board != board)
		draft_error(draft, line,
			    ": station \"%s\" must also own \"%s\", the line's section before it",
			    home->element.board->element.name, out->piece->section->element.name);
	else
		board->posts[heading] = home;
	return board->posts[heading] != NULL;
}

static bool chain_boards(struct draft *draft, const struct declaration *line, const GArray *way,
			 const struct site_element *element)
{
	struct site_board *previous = NULL;

	for (guint i = 0; i < way->len; i++) {
		struct site_board *board = board_of(way_at(way, i));
		struct site_piece *piece = way_at(way, i)->in->piece;

		piece->line_element = element;
		piece->is_tip_first = way_at(way, i)->in->role == PORT_TIP;
		if (board == previous)
			continue;
		if (board->line != NULL) {
			draft_error(
				draft, line,
				"comes to board \"%s\" at \"%s\", which is already on line \"%s\"",
				board->element.name, piece->section->element.name,
				board->line->name);
			return false;
		}
		board->line = element;
		board->neighbours[0] = previous;
		if (previous != NULL)
			previous->neighbours[1] = board;
		previous = board;
	}
	if (previous == NULL || previous->neighbours[0] != NULL)
		return true;
	draft_error(draft, line, "lies on one board; its two stations need a board each");
	return false;
}

static void add_post(struct draft *draft, const struct declaration *line,
		     const struct site_port *in, unsigned int heading)
{
	struct site_signal *signal = in->signal;

	if (signal == NULL)
		return;

	struct site_board *board = signal->element.board;

	if (signal->kind != SIGNAL_BLOCK || site_board_is_station(board) ||
	    board->posts[heading] != NULL)
		draft_error(draft, line,
			    "has signal \"%s\" too many: between the stations each board has "
			    "one block signal for each way, and no other",
			    signal->element.name);
	else if (port_neighbour(in)->element.board != board)
		draft_error(draft, line,
			    ": board \"%s\" must own the sections on both sides of \"%s\"",
			    board->element.name, signal->element.name);
	else
		board->posts[heading] = signal;
}

/* Forwards, a line point's track lies before its forward signal, between its two, and beyond. */
static void divide_track(struct draft *draft, const struct declaration *line, const GArray *way)
{
	enum line_part part = LINE_PART_SIDE_1;

	for (guint i = 0; i < way->len; i++) {
		const struct passage *passage = way_at(way, i);
		const struct site_board *board = board_of(passage);
		const struct site_signal *backward = passage->in->opposite->signal;

		if (i > 0 && board != board_of(way_at(way, i - 1)))
			part = LINE_PART_SIDE_0;
		if (i > 0 && passage->in->signal != NULL && part == LINE_PART_SIDE_0)
			part = LINE_PART_MIDDLE;
		if (i > 0 && backward != NULL && part == LINE_PART_SIDE_0)
			draft_error(
				draft, line,
				"has signal \"%s\" back to back with its fellow; they must face "
				"each other, or stand at one joint",
				backward->element.name);
		if (i > 0 && backward != NULL)
			part = LINE_PART_SIDE_1;
		passage->in->piece->section->line_part = part;
		if (part != LINE_PART_MIDDLE && passage->in->piece->point != NULL)
			draft_error(draft, line,
				    "has point \"%s\" in a block; it must lie between the two "
				    "block signals of its board",
				    passage->in->piece->point->element.name);
	}
}

static void add_line(struct draft *draft, const struct declaration *line)
{
	g_autoptr(GArray) way = find_track(draft, line);
	const struct site_element *element =
		way != NULL ? draft_add(draft, line, line->name, ELEMENT_LINE, sizeof(*element))
			    : NULL;
	const uint32_t errors_before = problems_error_count(draft->problems);

	if (element == NULL || !chain_boards(draft, line, way, element) ||
	    !add_station(draft, line, way_at(way, 0)->in, 0) ||
	    !add_station(draft, line, way_at(way, way->len - 1)->out, 1))
		return;
	/* A signal at either end of the line that leads onto it is a station's, and starts
	 * departures. */
	for (guint i = 1; i < way->len; i++) {
		add_post(draft, line, way_at(way, i)->in, 1);
		add_post(draft, line, way_at(way, i - 1)->out, 0);
	}
	for (const struct site_board *board = board_of(way_at(way, 0)); board != NULL;
	     board = board->neighbours[1])
		if (!site_board_is_station(board) &&
		    (board->posts[0] == NULL || board->posts[1] == NULL) &&
		    problems_error_count(draft->problems) == errors_before)
			draft_error(draft, line, ": board \"%s\" needs a block signal for each way",
				    board->element.name);
	if (problems_error_count(draft->problems) == errors_before)
		divide_track(draft, line, way);
}

void lines_build(struct draft *draft)
{
	const GPtrArray *lines = draft->declarations[DECLARED_LINE];

	for (guint i = 0; i < lines->len; i++)
		if (!((const struct declaration *)lines->pdata[i])->is_faulty)
			add_line(draft, lines->pdata[i]);
	site_number(draft->site, ELEMENT_LINE);
}

bool line_is_block_way(const GArray *way)
{
	const struct site_signal *from = way_at(way, 0)->in->signal;
	bool is_on_line = from->kind == SIGNAL_BLOCK;

	for (guint i = 0; i < way->len && is_on_line; i++)
		is_on_line =
			way_at(way, i)->in->piece->line_element != NULL &&
			port_position(way_at(way, i)->in, way_at(way, i)->out) == POSITION_NORMAL;
	return is_on_line;
}

/* A block reaches to the next line point's signal, and that board reports on its own part. */
static bool lies_in_block(const struct site_route *route, const struct site_need *need)
{
	return route->line_heading >= 0 && route->to_signal != NULL &&
	       need->kind == NEED_PATH_SECTION &&
	       need->element->board == route->to_signal->element.board;
}

void line_check_route(struct draft *draft, const struct declaration *declaration,
		      struct site_route *route, const GArray *way)
{
	const struct site_board *board = route->from->element.board;
	const struct site_port *last = way_at(way, way->len - 1)->in;
	const bool ends_in_block = last->piece->line_element != NULL &&
				   last->piece->section->line_part != LINE_PART_MIDDLE;

	if (ends_in_block)
		route->line_heading = (int)line_heading_at(last);
	if (ends_in_block &&
	    (route->kind == ROUTE_KIND_SHUNT || route->to_signal == NULL ||
	     route->to_signal->element.board != board->neighbours[route->line_heading])) {
		draft_error(draft, declaration,
			    "leads onto line \"%s\", so it must be a train route to the "
			    "next line point's signal",
			    last->piece->line_element->name);
		return;
	}
	if (!ends_in_block && route->to_signal != NULL && route->to_signal->element.board != board)
		draft_error(draft, declaration,
			    "ends at \"%s\" of another board, and no line joins the two",
			    route->to_signal->element.name);
	for (guint i = 0; i < route->needs->len; i++) {
		const struct site_need *need = site_route_need(route, i);

		if (need->element->board == board || lies_in_block(route, need))
			continue;
		draft_error(draft, declaration,
			    "is worked by board \"%s\", and needs %s \"%s\" of board \"%s\"",
			    board->element.name, element_kind_words[need->element->kind],
			    need->element->name, need->element->board->element.name);
		return;
	}
}
