#include <inttypes.h>

#include "bench/site/export.h"

static const char *const detection_symbols[] = { "DETECTION_TRACK_CIRCUIT",
						 "DETECTION_AXLE_COUNTER" };
static const char *const route_kind_symbols[] = { "ROUTE_KIND_TRAIN", "ROUTE_KIND_SHUNT" };
static const char *const exit_symbols[] = { "EXIT_MAIN_SIGNAL", "EXIT_SHUNT_SIGNAL", "EXIT_BUFFER",
					    "EXIT_OPEN_END" };
static const char *const position_symbols[] = { "POSITION_NORMAL", "POSITION_REVERSE",
						"POSITION_NONE" };
static const char *const need_symbols[] = {
	"NEED_PATH_SECTION", "NEED_OVERLAP_SECTION", "NEED_APPROACH_SECTION",
	"NEED_PATH_POINT",   "NEED_OVERLAP_POINT",   "NEED_FLANK_POINT",
	"NEED_PATH_SIGNAL",  "NEED_FLANK_SIGNAL",    "NEED_LOCK",
};

/* No name can end the comment, or draw a warning about it. */
static void write_comment(const char *name, FILE *stream)
{
	fputs("/* ", stream);
	for (const char *at = name; *at != '\0'; at = g_utf8_next_char(at)) {
		if (*at == '*' || *at == '?' || !g_unichar_isprint(g_utf8_get_char(at)))
			fputc('_', stream);
		else
			fprintf(stream, "%.*s", (int)(g_utf8_next_char(at) - at), at);
	}
	fputs(" */\n", stream);
}

static const char *name_of(const struct site *site, enum element_kind kind, uint32_t index)
{
	return ((const struct site_element *)site_at(site, kind, index))->name;
}

static void write_section(const struct site *site, uint32_t index, FILE *stream)
{
	fprintf(stream, "\t{ %s }, ", detection_symbols[site->tables.sections[index].detection]);
	write_comment(name_of(site, ELEMENT_SECTION, index), stream);
}

static void write_head(const struct site *site, uint32_t index, FILE *stream)
{
	const struct head_row *row = &site->tables.heads[index];

	fprintf(stream, "\t{ .side_a = %uU, .side_b = %uU }, ", row->side_a, row->side_b);
	write_comment(((const struct site_head *)site->heads->pdata[index])->joint->name, stream);
}

static void write_point(const struct site *site, uint32_t index, FILE *stream)
{
	const struct point_row *row = &site->tables.points[index];

	fprintf(stream, "\t{ .section = %u, .timeout_cycles = %uU }, ", row->section,
		row->timeout_cycles);
	write_comment(name_of(site, ELEMENT_POINT, index), stream);
}

static void write_route(const struct site *site, uint32_t index, FILE *stream)
{
	const struct route_row *row = &site->tables.routes[index];

	fprintf(stream,
		"\t{ .first_need = %" PRIu32
		", .need_count = %uU, .steps = %u, .entry_signal = %u,\n"
		"\t  .exit_signal = %uU, .kind = %s, .exit = %s }, ",
		row->first_need, row->need_count, row->steps, row->entry_signal, row->exit_signal,
		route_kind_symbols[row->kind], exit_symbols[row->exit]);
	write_comment(name_of(site, ELEMENT_ROUTE, index), stream);
}

static void write_needs_of_route(const struct site *site, uint32_t index, FILE *stream)
{
	const struct site_route *route = site_at(site, ELEMENT_ROUTE, index);
	const struct need_row *rows = &site->tables.needs[site->tables.routes[index].first_need];

	fputc('\t', stream);
	write_comment(route->element.name, stream);
	for (guint i = 0; i < route->needs->len; i++) {
		fprintf(stream, "\t{ .element = %u, .step = %u, .kind = %s, .position = %s }, ",
			rows[i].element, rows[i].step, need_symbols[rows[i].kind],
			position_symbols[rows[i].position]);
		write_comment(site_route_need(route, i)->element->name, stream);
	}
}

static void write_header(const struct site *site, FILE *stream)
{
	const struct site_counts *counts = &site->tables.counts;
	const struct site_cycles *cycles = &site->tables.cycles;

	fprintf(stream,
		"\nconst struct site_tables site_tables = {\n"
		"\t.counts = { .needs = %" PRIu32 ", .sections = %u, .heads = %uU, .points = %u,\n"
		"\t\t    .signals = %u, .locks = %u, .routes = %u },\n"
		"\t.cycles = { .clearance = %uU, .lamp_proving = %uU, .approach_release = %uU,\n"
		"\t\t    .overlap_release = %uU, .rear_doubt = %uU, .lock_release = %uU },\n"
		"\t.checksum = 0x%08" PRIx32 "UL,\n",
		counts->needs, counts->sections, counts->heads, counts->points, counts->signals,
		counts->locks, counts->routes, cycles->clearance, cycles->lamp_proving,
		cycles->approach_release, cycles->overlap_release, cycles->rear_doubt,
		cycles->lock_release, site->tables.checksum);
}

void export_tables_c(const struct site *site, FILE *stream)
{
	const struct site_counts *counts = &site->tables.counts;
	const struct {
		const char *name;
		uint32_t count;
		void (*write)(const struct site *site, uint32_t index, FILE *stream);
	} arrays[] = {
		{ "section", counts->sections, write_section },
		{ "head", counts->heads, write_head },
		{ "point", counts->points, write_point },
		{ "route", counts->routes, write_route },
		{ "need", counts->routes, write_needs_of_route },
	};

	write_comment(site->name, stream);
	fputs("/* Site tables written by `railbench compile`. Any edit halts the core (SY-5). */\n"
	      "#include \"interlocking/protocol/site_tables.h\"\n",
	      stream);
	/* C has no empty arrays, so those stay null pointers. */
	for (size_t i = 0; i < G_N_ELEMENTS(arrays); i++) {
		if (arrays[i].count == 0)
			continue;
		fprintf(stream, "\nstatic const struct %s_row %ss[] = {\n", arrays[i].name,
			arrays[i].name);
		for (uint32_t row = 0; row < arrays[i].count; row++)
			arrays[i].write(site, row, stream);
		fputs("};\n", stream);
	}
	write_header(site, stream);
	for (size_t i = 0; i < G_N_ELEMENTS(arrays); i++)
		if (arrays[i].count > 0)
			fprintf(stream, "\t.%ss = %ss,\n", arrays[i].name, arrays[i].name);
	fputs("};\n", stream);
}
