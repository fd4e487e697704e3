#include "bench/rigs/wiring.h"

#include "bench/rigs/mount.h"
#include "bench/rigs/pinout.h"

static void add_cell(GPtrArray *cells, const char *text)
{
	g_ptr_array_add(cells, g_strdup(text));
}

static char *describe_pi_line(const char *chip, unsigned int offset)
{
	const unsigned int pin =
		g_str_has_prefix(chip, "pinctrl-") ? pinout_pi_header_pin(offset) : 0;

	return pin != 0 ? g_strdup_printf("%u (header pin %u)", offset, pin)
			: g_strdup_printf("%u", offset);
}

static void add_line_cells(GPtrArray *cells, const struct rig_line *line, bool bench_drives)
{
	const struct pin_spec pin = mount_pin_of(line, bench_drives);

	add_cell(cells, pin.chip);
	g_ptr_array_add(cells, pin.name != NULL ? g_strdup(pin.name)
						: describe_pi_line(pin.chip, pin.offset));
	add_cell(cells, pin.is_active_low ? "low" : "high");
	add_cell(cells, bias_words[pin.bias]);
}

static size_t width_of(const char *text)
{
	size_t width = 0;

	for (; *text != '\0'; text = g_utf8_next_char(text))
		width += g_unichar_iswide(g_utf8_get_char(text)) ? 2 : 1;
	return width;
}

static void write_cells(const GPtrArray *cells, guint columns, FILE *stream)
{
	size_t *widths = g_new0(size_t, columns);

	for (guint i = 0; i < cells->len; i++)
		widths[i % columns] = MAX(widths[i % columns], width_of(cells->pdata[i]));
	for (guint i = 0; i < cells->len; i++) {
		const bool is_last = i % columns == columns - 1;

		fprintf(stream, "%s%*s", (const char *)cells->pdata[i],
			is_last ? 0 : (int)(widths[i % columns] - width_of(cells->pdata[i]) + 2),
			is_last ? "\n" : "");
	}
	g_free(widths);
}

/* Each wire of a board that has a known pin there gets its name in `pins`. */
static void find_board_pins(const struct site_board *board, enum board_kind kind, GHashTable *pins,
			    struct trouble *trouble)
{
	g_autofree struct mega_pin *mega =
		kind == BOARD_MEGA2560 ? pinout_mega(board, trouble) : NULL;
	g_autofree int *lines = kind == BOARD_LINUX ? pinout_pi(board->wires, true) : NULL;

	for (guint i = 0; i < board->wires->len; i++) {
		if (mega != NULL)
			g_hash_table_insert(pins, board->wires->pdata[i], g_strdup(mega[i].label));
		else if (lines != NULL && lines[i] != PI_NO_LINE)
			g_hash_table_insert(
				pins, board->wires->pdata[i],
				describe_pi_line(PI_HEADER_CHIP, (unsigned int)lines[i]));
	}
}

/* With no rig, every board is of the kind that is given. */
static GHashTable *board_pins_of(const struct site *site, const struct rig_description *rig,
				 enum board_kind kind, struct trouble *trouble)
{
	GHashTable *pins = g_hash_table_new_full(NULL, NULL, NULL, g_free);

	for (uint32_t i = 0; i < site_count(site, ELEMENT_BOARD); i++) {
		const struct site_board *board = site_board_at(site, i);

		find_board_pins(board,
				rig != NULL ? rig_description_board(rig, site, board)->firmware
					    : kind,
				pins, trouble);
	}
	return pins;
}

struct table {
	GPtrArray *cells;
	bool has_lines;
	bool has_boards;
	bool has_pins;
};

static void add_row(const struct table *table, const struct site_wire *wire,
		    const struct rig_line *line, const char *pin)
{
	add_cell(table->cells, wire->name);
	add_cell(table->cells, wire->to_target ? "in (bench to target)" : "out (target to bench)");
	if (table->has_lines)
		add_line_cells(table->cells, line, wire->to_target);
	if (table->has_boards)
		add_cell(table->cells, wire->board->element.name);
	if (table->has_pins)
		add_cell(table->cells, pin != NULL ? pin : "-");
}

static void add_control_rows(const struct table *table, const struct site_board *board,
			     const struct rig_board *described)
{
	if (described->power.pin.chip != NULL)
		add_row(table, &(struct site_wire){ "(power)", .to_target = true, .board = board },
			&described->power, NULL);
	if (described->reset.pin.chip != NULL)
		add_row(table, &(struct site_wire){ "(reset)", .to_target = true, .board = board },
			&described->reset, "RESET");
}

void wiring_write_table(const struct site *site, const struct rig_description *rig, FILE *stream)
{
	static const char *const headings[] = { "Wire", "Direction", "Chip",
						"Line", "Active",    "Bias" };
	struct trouble trouble = { "" };
	g_autoptr(GHashTable) pins = board_pins_of(site, rig, BOARD_MEGA2560, &trouble);
	g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
	const struct table table = { cells, rig != NULL && rig->kind == RIG_GPIO,
				     site_count(site, ELEMENT_BOARD) > 1,
				     g_hash_table_size(pins) > 0 };

	for (size_t i = 0; i < (table.has_lines ? G_N_ELEMENTS(headings) : 2); i++)
		add_cell(cells, headings[i]);
	if (table.has_boards)
		add_cell(cells, "Board");
	if (table.has_pins)
		add_cell(cells, rig != NULL ? "Its pin" : "Mega 2560");

	const guint columns = cells->len;

	for (uint32_t i = 0; i < site_count(site, ELEMENT_BOARD); i++) {
		const struct site_board *board = site_board_at(site, i);

		for (guint j = 0; j < board->wires->len; j++) {
			const struct site_wire *wire = site_board_wire(board, j);

			add_row(&table, wire,
				table.has_lines ? rig_description_wire(rig, wire->name) : NULL,
				g_hash_table_lookup(pins, wire));
		}
		if (table.has_lines)
			add_control_rows(&table, board, rig_description_board(rig, site, board));
	}
	write_cells(cells, columns, stream);
	if (trouble.text[0] != '\0')
		fprintf(stream, "\nNote: %s.\n", trouble.text);
}

/* Names hold no control characters, so these two are all that Lua needs escaped. */
static char *lua_quoted(const char *name)
{
	GString *text = g_string_new(name);

	g_string_replace(text, "\\", "\\\\", 0);
	g_string_replace(text, "\"", "\\\"", 0);
	g_string_prepend_c(text, '"');
	return g_string_free(g_string_append_c(text, '"'), FALSE);
}

static void draft_board(const struct site *site, const struct site_board *board,
			enum board_kind kind, FILE *stream)
{
	g_autofree char *name = lua_quoted(board->element.name);
	const bool is_named = site_count(site, ELEMENT_BOARD) > 1;

	fprintf(stream, "board %s%s{\n", is_named ? name : "", is_named ? " " : "");
	if (kind == BOARD_MEGA2560)
		fprintf(stream,
			"  port = \"/dev/ttyACM%u\", -- better: its name under /dev/serial/by-id\n"
			"  reset = \"dtr\",\n"
			"  firmware = \"mega2560\",\n"
			"  flash = { \"avrdude\", \"-p\", \"m2560\", \"-c\", \"wiring\", \"-P\", "
			"\"{port}\", \"-D\",\n"
			"            \"-U\", \"flash:w:{firmware}:i\" },\n}\n",
			board->element.index);
	else
		fprintf(stream,
			"  port = \"/dev/ttyAMA%u\",\n"
			"  reset = { \"./restart-interlocking\", \"{board}\" }, -- your script, "
			"which starts it anew\n"
			"  firmware = \"linux\",\n}\n",
			board->element.index);
}

static void draft_wires(const struct site *site, GHashTable *pins, FILE *stream)
{
	g_autoptr(GPtrArray) wires = g_ptr_array_new();
	size_t width = 0;

	for (uint32_t i = 0; i < site_count(site, ELEMENT_BOARD); i++)
		g_ptr_array_extend(wires, site_board_at(site, i)->wires, NULL, NULL);
	for (guint i = 0; i < wires->len; i++)
		width = MAX(width, width_of(site_wire_at(site, i)->name));

	g_autofree int *lines = pinout_pi(wires, false);

	for (guint i = 0; i < wires->len; i++) {
		const struct site_wire *wire = wires->pdata[i];
		const char *pin = g_hash_table_lookup(pins, wire);
		g_autofree char *quoted = lua_quoted(wire->name);

		fprintf(stream, "%swire %s%*s ", lines[i] == PI_NO_LINE ? "-- " : "", quoted,
			(int)(width - width_of(wire->name)), "");
		if (lines[i] == PI_NO_LINE)
			fputs("{ chip = ?, line = ? } -- the header is full,", stream);
		else
			fprintf(stream, "{ chip = header, line = %2d } -- pin %2u,", lines[i],
				pinout_pi_header_pin((unsigned int)lines[i]));
		fprintf(stream, " %s %s%s%s\n", wire->to_target ? "to" : "from",
			site_count(site, ELEMENT_BOARD) > 1 ? wire->board->element.name
							    : "the board",
			pin != NULL ? "'s " : "", pin != NULL ? pin : "");
	}
}

void wiring_write_draft(const struct site *site, enum board_kind kind, FILE *stream)
{
	struct trouble trouble = { "" };
	g_autoptr(GHashTable) pins = board_pins_of(site, NULL, kind, &trouble);
	g_autofree char *name = lua_quoted(site->name);

	fprintf(stream,
		"-- A Raspberry Pi as the bench. \"railbench doctor\" checks the rig against this "
		"file.\n"
		"rig \"pi\" { site = %s, tolerance = \"1ms\" }\n\n",
		name);
	if (kind == BOARD_MEGA2560)
		fputs("-- The Mega has 5 V pins and the Pi 3.3 V ones: every wire needs a level "
		      "shifter.\n",
		      stream);
	for (uint32_t i = 0; i < site_count(site, ELEMENT_BOARD); i++)
		draft_board(site, site_board_at(site, i), kind, stream);
	fputs("\nlocal header = \"" PI_HEADER_CHIP "\"\n\n", stream);
	if (trouble.text[0] != '\0')
		fprintf(stream, "-- Note: %s.\n", trouble.text);
	draft_wires(site, pins, stream);
}
