#include "bench/site/way.h"

struct frame {
	const struct site_port *in;
	enum position next_choice;
	uint32_t outcomes_before;
};

struct search {
	const struct way_query *query;
	GPtrArray *ways;
	GArray *frames;
	GArray *way;           /* one passage for each frame */
	GHashTable *in_use;    /* the sections and pieces of the way so far */
	GHashTable *dead_ends; /* ports that lead nowhere, however they are reached */
	uint32_t outcomes;     /* ways found, and ways barred by their own past */
};

static bool continues_section(const struct search *search, const struct site_piece *piece)
{
	return search->way->len > 0 &&
	       way_at(search->way, search->way->len - 1)->in->piece->section == piece->section;
}

static void enter(struct search *search, const struct site_port *in)
{
	const struct way_query *query = search->query;
	struct site_piece *piece = in->piece;

	if (g_hash_table_contains(search->dead_ends, in) ||
	    (query->sections != NULL && !g_hash_table_contains(query->sections, piece->section)))
		return;
	if (g_hash_table_contains(search->in_use, piece) ||
	    (!continues_section(search, piece) &&
	     g_hash_table_contains(search->in_use, piece->section))) {
		search->outcomes++;
		return;
	}
	g_hash_table_add(search->in_use, piece);
	g_hash_table_add(search->in_use, piece->section);
	g_array_append_vals(search->frames,
			    &(struct frame){ in, POSITION_NORMAL, search->outcomes }, 1);
	g_array_append_vals(search->way, &(struct passage){ in, NULL }, 1);
}

static void back_out(struct search *search, const struct frame *frame)
{
	const struct site_piece *piece = frame->in->piece;

	/* Without this, a row of crossovers would be searched in every combination. */
	if (search->outcomes == frame->outcomes_before)
		g_hash_table_add(search->dead_ends, (void *)frame->in);
	g_array_set_size(search->frames, search->frames->len - 1);
	g_array_set_size(search->way, search->way->len - 1);
	g_hash_table_remove(search->in_use, piece);
	if (!continues_section(search, piece))
		g_hash_table_remove(search->in_use, piece->section);
}

static bool is_allowed(const struct way_query *query, const struct passage *passage)
{
	const struct site_point *point = passage->in->piece->point;
	const guint required =
		point != NULL && query->positions != NULL
			? GPOINTER_TO_UINT(g_hash_table_lookup(query->positions, point))
			: 0;

	return required == 0 || required == port_position(passage->in, passage->out) + 1;
}

static bool has_arrived(const struct way_query *query, const struct passage *passage)
{
	const struct site_signal *signal = passage_next_signal(passage);

	if (query->to_signal != NULL)
		return signal == query->to_signal;
	if (query->to_end != NULL)
		return passage->out->joint == query->to_end;
	return passage->out->opposite == NULL ||
	       (signal != NULL &&
		(signal->kind != SIGNAL_SHUNT || query->from->kind == SIGNAL_SHUNT));
}

static void go_on(struct search *search, const struct passage *passage)
{
	const struct site_signal *signal = passage_next_signal(passage);

	if (has_arrived(search->query, passage)) {
		g_ptr_array_add(search->ways, g_array_copy(search->way));
		search->outcomes++;
		*search->query->steps_left -= MIN(*search->query->steps_left, search->way->len);
	} else if (passage->out->opposite != NULL &&
		   (signal == NULL || signal->kind == SIGNAL_SHUNT ||
		    search->query->passes_main_signals)) {
		enter(search, passage->out->opposite);
	}
}

static void step(struct search *search)
{
	struct frame *frame = &g_array_index(search->frames, struct frame, search->frames->len - 1);
	struct passage *passage = &g_array_index(search->way, struct passage, search->way->len - 1);
	const enum position choice = frame->next_choice;

	if (choice == POSITION_NONE) {
		back_out(search, frame);
		return;
	}
	frame->next_choice = choice == POSITION_NORMAL && port_is_facing(frame->in)
				     ? POSITION_REVERSE
				     : POSITION_NONE;
	passage->out = port_through(frame->in, choice);
	if (is_allowed(search->query, passage))
		go_on(search, passage);
}

GPtrArray *ways_find(const struct way_query *query)
{
	g_autoptr(GArray) frames = g_array_new(FALSE, FALSE, sizeof(struct frame));
	g_autoptr(GArray) way = g_array_new(FALSE, FALSE, sizeof(struct passage));
	g_autoptr(GHashTable) in_use = g_hash_table_new(NULL, NULL);
	g_autoptr(GHashTable) dead_ends = g_hash_table_new(NULL, NULL);
	struct search search = {
		.query = query,
		.ways = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref),
		.frames = frames,
		.way = way,
		.in_use = in_use,
		.dead_ends = dead_ends,
	};

	enter(&search, query->from->port);
	while (frames->len > 0 && search.ways->len<query->ways_max && * query->steps_left> 0) {
		(*query->steps_left)--;
		step(&search);
	}
	return search.ways;
}
