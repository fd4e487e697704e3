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
	g_autofree size_t *widths = g_new0(size_t, columns);

	for (guint i = 0; i < cells->len; i++)
		widths[i % columns] = MAX(widths[i % columns], width_of(cells->pdata[i]));
	for (guint i = 0; i < cells->len; i++) {
		const bool is_last = i % columns == columns - 1;

		fprintf(stream, "%s%*s", (const char *)cells->pdata[i],
			is_last ? 0 : (int)(widths[i % columns] - width_of(cells->pdata[i]) + 2),
			is_last ? "\n" : "");
	}
}

/* A cell for each wire, or NULL if the board's pins are not known. */
static GPtrArray *board_column(const struct site *site, enum board_kind board,
			       struct trouble *trouble)
{
	g_autofree struct mega_pin *mega =
		board == BOARD_MEGA2560 ? pinout_mega(site, trouble) : NULL;
	g_autofree int *lines = board == BOARD_LINUX ? pinout_pi(site, true) : NULL;
	GPtrArray *cells =
		mega != NULL || lines != NULL ? g_ptr_array_new_with_free_func(g_free) : NULL;

	for (guint i = 0; i < site->wires->len && cells != NULL; i++) {
		if (mega != NULL)
			add_cell(cells, mega[i].label);
		else if (lines[i] == PI_NO_LINE)
			add_cell(cells, "-");
		else
			g_ptr_array_add(cells,
					describe_pi_line(PI_HEADER_CHIP, (unsigned int)lines[i]));
	}
	return cells;
}

static void add_row(GPtrArray *cells, const char *name, bool to_target, const struct rig_line *line,
		    const char *board_pin)
{
	add_cell(cells, name);
	add_cell(cells, to_target ? "in (bench to target)" : "out (target to bench)");
	if (line != NULL)
		add_line_cells(cells, line, to_target);
	if (board_pin != NULL)
		add_cell(cells, board_pin);
}

void wiring_write_table(const struct site *site, const struct rig_description *rig, FILE *stream)
{
	static const char *const headings[] = { "Wire", "Direction", "Chip",
						"Line", "Active",    "Bias" };
	const bool has_lines = rig != NULL && rig->kind == RIG_GPIO;
	const enum board_kind board = rig != NULL ? rig->firmware : BOARD_MEGA2560;
	struct trouble trouble = { "" };
	g_autoptr(GPtrArray) board_pins = board_column(site, board, &trouble);
	g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);

	for (size_t i = 0; i < (has_lines ? G_N_ELEMENTS(headings) : 2); i++)
		add_cell(cells, headings[i]);
	if (board_pins != NULL)
		add_cell(cells, board == BOARD_MEGA2560 ? "Mega 2560" : "Linux board");

	const guint columns = cells->len;

	for (guint i = 0; i < site->wires->len; i++) {
		const struct site_wire *wire = site_wire_at(site, i);

		add_row(cells, wire->name, wire->to_target,
			has_lines ? rig_description_wire(rig, wire->name) : NULL,
			board_pins != NULL ? board_pins->pdata[i] : NULL);
	}
	if (has_lines && rig->power.pin.chip != NULL)
		add_row(cells, "(power)", true, &rig->power, board_pins != NULL ? "-" : NULL);
	if (has_lines && rig->reset.pin.chip != NULL)
		add_row(cells, "(reset)", true, &rig->reset, board_pins != NULL ? "RESET" : NULL);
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

static const char *const board_drafts[] = {
	[BOARD_MEGA2560] =
		"-- The Mega has 5 V pins and the Pi 3.3 V ones: every wire needs a level "
		"shifter.\n"
		"board {\n"
		"  port = \"/dev/ttyACM0\", -- better: its name under /dev/serial/by-id\n"
		"  reset = \"dtr\",\n"
		"  firmware = \"mega2560\",\n"
		"  flash = { \"avrdude\", \"-p\", \"m2560\", \"-c\", \"wiring\", \"-P\", "
		"\"{port}\", \"-D\",\n"
		"            \"-U\", \"flash:w:{firmware}:i\" },\n"
		"}\n",
	[BOARD_LINUX] = "board {\n"
			"  port = \"/dev/serial0\",\n"
			"  reset = { \"./restart-interlocking\" }, -- your script, which starts "
			"the program anew\n"
			"  firmware = \"linux\",\n"
			"}\n",
};

void wiring_write_draft(const struct site *site, enum board_kind board, FILE *stream)
{
	struct trouble trouble = { "" };
	g_autoptr(GPtrArray) board_pins = board_column(site, board, &trouble);
	g_autofree int *lines = pinout_pi(site, false);
	g_autofree char *name = lua_quoted(site->name);
	size_t width = 0;

	fprintf(stream,
		"-- A Raspberry Pi as the bench. \"railbench doctor\" checks the rig against this "
		"file.\n"
		"rig \"pi\" { site = %s, tolerance = \"1ms\" }\n\n%s\n"
		"local header = \"" PI_HEADER_CHIP "\"\n\n",
		name, board_drafts[board]);
	if (trouble.text[0] != '\0')
		fprintf(stream, "-- Note: %s.\n", trouble.text);
	for (guint i = 0; i < site->wires->len; i++)
		width = MAX(width, width_of(site_wire_at(site, i)->name));
	for (guint i = 0; i < site->wires->len; i++) {
		const struct site_wire *wire = site_wire_at(site, i);
		g_autofree char *quoted = lua_quoted(wire->name);

		fprintf(stream, "%swire %s%*s ", lines[i] == PI_NO_LINE ? "-- " : "", quoted,
			(int)(width - width_of(wire->name)), "");
		if (lines[i] == PI_NO_LINE)
			fputs("{ chip = ?, line = ? } -- the header is full,", stream);
		else
			fprintf(stream, "{ chip = header, line = %2d } -- pin %2u,", lines[i],
				pinout_pi_header_pin((unsigned int)lines[i]));
		fprintf(stream, " %s the board%s%s\n", wire->to_target ? "to" : "from",
			board_pins != NULL ? "'s " : "",
			board_pins != NULL ? (const char *)board_pins->pdata[i] : "");
	}
}
