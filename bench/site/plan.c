#include "bench/site/plan.h"

#include <string.h>

#include "bench/text/suggest.h"

typedef void builder(struct draft *draft, const struct declaration *declaration);

static struct site_section *section_for(struct draft *draft, const struct declaration *piece)
{
	struct site_element *known = site_find(draft->site, piece->section);

	if (known != NULL && known->kind == ELEMENT_SECTION)
		return (struct site_section *)known;

	struct site_section *section =
		draft_add(draft, piece, piece->section, ELEMENT_SECTION, sizeof(*section));

	if (section != NULL) {
		section->pieces = g_ptr_array_new();
		section->locks = g_ptr_array_new();
	}
	return section;
}

static void connect(struct draft *draft, const struct declaration *declaration,
		    struct site_port *port, const char *name)
{
	struct site_joint *joint = site_find_joint(draft->site, name);

	if (joint == NULL) {
		joint = g_new0(struct site_joint, 1);
		*joint = (struct site_joint){ .name = name, .port = port };
		g_ptr_array_add(draft->site->joints, joint);
		g_hash_table_insert(draft->site->joint_by_name, (void *)name, joint);
	} else if (joint->port->piece == port->piece) {
		draft_error(draft, declaration, "names joint \"%s\" twice", name);
	} else if (joint->port->opposite != NULL) {
		draft_error(draft, declaration,
			    ": joint \"%s\" already joins the pieces at lines %u and %u; "
			    "only a point can divide the track",
			    name, joint->port->piece->line, joint->port->opposite->piece->line);
	} else {
		joint->port->opposite = port;
		port->opposite = joint->port;
	}
	port->joint = joint;
}

static bool names_its_place(const struct declaration *piece)
{
	return piece->section != NULL && piece->joints[0] != NULL && piece->joints[1] != NULL &&
	       (piece->kind == DECLARED_TRACK || (piece->joints[2] != NULL && piece->name != NULL));
}

static void add_piece(struct draft *draft, const struct declaration *declaration)
{
	struct site_section *section = section_for(draft, declaration);
	struct site_point *point = NULL;

	if (declaration->kind == DECLARED_POINT)
		point = draft_add(draft, declaration, declaration->name, ELEMENT_POINT,
				  sizeof(*point));
	if (section == NULL || (declaration->kind == DECLARED_POINT && point == NULL))
		return;

	struct site_piece *piece = g_new0(struct site_piece, 1);

	*piece = (struct site_piece){ .section = section,
				      .point = point,
				      .length_m = declaration->length_m,
				      .line = declaration->place.line,
				      .index = draft->site->pieces->len };
	g_ptr_array_add(draft->site->pieces, piece);
	g_ptr_array_add(section->pieces, piece);
	if (point != NULL) {
		point->piece = piece;
		point->throw_ns = declaration->throw_ns;
		point->timeout_ns = declaration->timeout_ns;
	}
	for (size_t role = 0; role < piece_port_count(piece); role++) {
		piece->ports[role] =
			(struct site_port){ piece, (enum port_role)role, NULL, NULL, NULL };
		connect(draft, declaration, &piece->ports[role], declaration->joints[role]);
	}
}

static int compare_lines(const void *one, const void *other)
{
	const uint32_t a = (*(const struct declaration *const *)one)->place.line;
	const uint32_t b = (*(const struct declaration *const *)other)->place.line;

	return (a > b) - (a < b);
}

/* In the order of the file, so that a clash is reported at the later of the two. */
static bool add_pieces(struct draft *draft)
{
	g_autoptr(GPtrArray) pieces =
		g_ptr_array_copy(draft->declarations[DECLARED_TRACK], NULL, NULL);
	const uint32_t errors_before = problems_error_count(draft->problems);
	bool is_whole = true;

	g_ptr_array_extend(pieces, draft->declarations[DECLARED_POINT], NULL, NULL);
	g_ptr_array_sort(pieces, compare_lines);
	for (guint i = 0; i < pieces->len; i++) {
		const struct declaration *piece = pieces->pdata[i];

		if (names_its_place(piece)) {
			add_piece(draft, piece);
			continue;
		}
		is_whole = false;
		for (size_t role = 0; role < G_N_ELEMENTS(piece->joints); role++)
			if (piece->joints[role] != NULL)
				g_hash_table_add(draft->faulty_names, (void *)piece->joints[role]);
		if (piece->section != NULL)
			g_hash_table_add(draft->faulty_names, (void *)piece->section);
	}
	return is_whole && problems_error_count(draft->problems) == errors_before;
}

static void add_buffer(struct draft *draft, const struct declaration *buffer)
{
	struct site_joint *joint = draft_find_joint(draft, buffer, buffer->name, true);

	if (joint != NULL && joint->port->opposite != NULL)
		draft_error(draft, buffer,
			    "is not at an end: the pieces at lines %u and %u meet there",
			    joint->port->piece->line, joint->port->opposite->piece->line);
	else if (joint != NULL)
		joint->is_buffer = true;
}

static void describe_sections(struct draft *draft)
{
	g_autoptr(GHashTable) described = g_hash_table_new(NULL, NULL);

	for (guint i = 0; i < draft->declarations[DECLARED_SECTION]->len; i++) {
		struct declaration *declaration = draft->declarations[DECLARED_SECTION]->pdata[i];
		struct site_section *section =
			declaration->is_faulty ? NULL
					       : draft_find(draft, declaration, declaration->name,
							    ELEMENT_SECTION);
		const struct declaration *earlier = g_hash_table_lookup(described, section);

		if (section == NULL)
			continue;
		if (earlier != NULL)
			draft_error(draft, declaration, "is already described at line %u",
				    earlier->place.line);
		g_hash_table_insert(described, section, declaration);
		section->detection = (enum detection)declaration->variety;
	}
}

/* The port by which a train passes the signal, or NULL after an error. */
static struct site_port *port_for_signal(struct draft *draft, const struct declaration *signal)
{
	const struct site_joint *joint = draft_find_joint(draft, signal, signal->joints[0], false);

	if (joint == NULL)
		return NULL;

	struct site_port *one = joint->port;
	const struct site_section *neighbour = port_neighbour(one);
	const char *const sides[] = { one->piece->section->element.name,
				      neighbour != NULL ? neighbour->element.name : NULL, NULL };
	const int side = word_index(sides, signal->section);
	struct site_port *port = side == 1 ? one->opposite : one;

	if (sides[0] == sides[1])
		draft_error(draft, signal,
			    "stands inside section \"%s\"; a signal needs a section boundary",
			    sides[0]);
	else if (side >= 0 && port->signal != NULL)
		draft_error(draft, signal, "stands where \"%s\" at line %u already does",
			    port->signal->element.name, port->signal->element.line);
	else if (side >= 0)
		return port;
	else if (!g_hash_table_contains(draft->faulty_names, joint->name))
		draft_error(draft, signal, "cannot lead into \"%s\" from joint \"%s\"%s",
			    signal->section, joint->name, suggest_among(signal->section, sides));
	return NULL;
}

static void add_signal(struct draft *draft, const struct declaration *declaration)
{
	struct site_port *port = port_for_signal(draft, declaration);
	struct site_signal *signal = port == NULL ? NULL
						  : draft_add(draft, declaration, declaration->name,
							      ELEMENT_SIGNAL, sizeof(*signal));
	const struct site_joint *namesake = site_find_joint(draft->site, declaration->name);

	if (signal == NULL) {
		g_hash_table_add(draft->faulty_names, (void *)declaration->name);
		return;
	}
	if (namesake != NULL && namesake->port->opposite == NULL)
		draft_error(draft, declaration,
			    "has the name of an end, so a route's `to` could mean either");
	signal->kind = (enum signal_kind)declaration->variety;
	signal->has_white = signal->kind == SIGNAL_SHUNT;
	signal->port = port;
	port->signal = signal;
}

static void add_lock(struct draft *draft, const struct declaration *declaration)
{
	struct site_lock *lock =
		draft_add(draft, declaration, declaration->name, ELEMENT_LOCK, sizeof(*lock));

	if (lock != NULL && declaration->section != NULL)
		lock->section =
			draft_find(draft, declaration, declaration->section, ELEMENT_SECTION);
}

/* No two pieces share a joint on the same side, so their joints' names put them in one order. */
static int compare_pieces(const void *one, const void *other)
{
	const struct site_port *a = (*(struct site_piece *const *)one)->ports;
	const struct site_port *b = (*(struct site_piece *const *)other)->ports;
	const int first = strcmp(a[0].joint->name, b[0].joint->name);

	return first != 0 ? first : strcmp(a[1].joint->name, b[1].joint->name);
}

/* In the middle of its section's longest piece of plain track. */
static void add_crossing(struct draft *draft, const struct declaration *declaration)
{
	const struct site_section *section =
		draft_find(draft, declaration, declaration->section, ELEMENT_SECTION);
	struct site_piece *longest = NULL;

	if (section == NULL)
		return;
	g_ptr_array_sort(section->pieces, compare_pieces);
	for (guint i = 0; i < section->pieces->len; i++) {
		struct site_piece *piece = section->pieces->pdata[i];

		if (piece->point == NULL &&
		    (longest == NULL || piece->length_m > longest->length_m))
			longest = piece;
	}
	if (longest == NULL) {
		draft_error(draft, declaration, "needs plain track, and \"%s\" has only points",
			    declaration->section);
	} else if (longest->crossing != NULL) {
		draft_error(draft, declaration,
			    "lies where \"%s\" already does; give each a section",
			    longest->crossing->element.name);
	} else {
		longest->crossing = draft_add(draft, declaration, declaration->name,
					      ELEMENT_CROSSING, sizeof(struct site_crossing));
		if (longest->crossing != NULL) {
			longest->crossing->piece = longest;
			longest->crossing->times = declaration->crossing_times;
		}
	}
}

static void add_all(struct draft *draft, enum declaration_kind kind, builder *add)
{
	for (guint i = 0; i < draft->declarations[kind]->len; i++) {
		const struct declaration *declaration = draft->declarations[kind]->pdata[i];

		if (!declaration->is_faulty)
			add(draft, declaration);
	}
}

static void mark_strand(struct site_piece *first)
{
	g_autoptr(GPtrArray) pending = g_ptr_array_new();

	first->strand = first->index + 1;
	g_ptr_array_add(pending, first);
	while (pending->len > 0) {
		const struct site_piece *piece = g_ptr_array_steal_index(pending, pending->len - 1);

		for (size_t role = 0; role < piece_port_count(piece); role++) {
			const struct site_port *next = piece->ports[role].opposite;

			if (next != NULL && next->piece->section == piece->section &&
			    next->piece->strand == 0) {
				next->piece->strand = first->strand;
				g_ptr_array_add(pending, next->piece);
			}
		}
	}
}

/* Sensor a is outside an open end, and otherwise by the section whose name sorts first. */
static void add_head(struct site *site, struct site_joint *joint)
{
	struct site_port *port = joint->port;
	const struct site_section *own = port->piece->section;
	const struct site_section *other = port_neighbour(port);

	if (joint->is_buffer || own == other ||
	    (!section_counts_axles(own) && !section_counts_axles(other)))
		return;

	const bool own_is_a = other != NULL && own->element.index < other->element.index;

	joint->head = g_new0(struct site_head, 1);
	*joint->head = (struct site_head){ joint,
					   own_is_a ? port : port->opposite,
					   own_is_a ? port->opposite : port,
					   (uint16_t)site->heads->len,
					   0,
					   NULL };
	g_ptr_array_add(site->heads, joint->head);
}

static int compare_joints(const void *one, const void *other)
{
	return strcmp((*(struct site_joint *const *)one)->name,
		      (*(struct site_joint *const *)other)->name);
}

static void put_in_order(struct site *site)
{
	for (unsigned int kind = 0; kind < ELEMENT_KIND_COUNT; kind++)
		site_number(site, (enum element_kind)kind);
	for (uint32_t i = 0; i < site_count(site, ELEMENT_SECTION); i++)
		g_ptr_array_sort(((struct site_section *)site_at(site, ELEMENT_SECTION, i))->pieces,
				 compare_pieces);
	for (uint32_t i = 0; i < site_count(site, ELEMENT_LOCK); i++) {
		struct site_lock *lock = site_at(site, ELEMENT_LOCK, i);

		if (lock->section != NULL)
			g_ptr_array_add(lock->section->locks, lock);
	}
	g_ptr_array_sort(site->joints, compare_joints);
}

static bool is_within(struct draft *draft, guint count, guint limit, const char *things)
{
	if (count > limit)
		problems_error(draft->problems, (struct place){ draft->site->file, 0 },
			       "has %u %s; the limit is %u", count, things, limit);
	return count <= limit;
}

bool plan_build(struct draft *draft)
{
	struct site *site = draft->site;
	const bool is_whole = add_pieces(draft);

	add_all(draft, DECLARED_BUFFER, add_buffer);
	describe_sections(draft);
	add_all(draft, DECLARED_SIGNAL, add_signal);
	add_all(draft, DECLARED_LOCK, add_lock);
	add_all(draft, DECLARED_CROSSING, add_crossing);
	put_in_order(site);

	for (guint i = 0; i < site->pieces->len; i++)
		if (((struct site_piece *)site->pieces->pdata[i])->strand == 0)
			mark_strand(site->pieces->pdata[i]);
	for (guint i = 0; i < site->joints->len; i++)
		add_head(site, site->joints->pdata[i]);

	return is_within(draft, site_count(site, ELEMENT_SECTION), SITE_SECTIONS_MAX, "sections") &&
	       is_within(draft, site->heads->len, SITE_HEADS_MAX, "axle counter heads") && is_whole;
}
