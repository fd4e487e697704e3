#include "bench/rigs/board_files.h"

#include "bench/site/export.h"

/* Each array has one entry to spare, since C has no empty ones. */
static void write_memory(const struct board_files *files, FILE *stream)
{
	const struct site_counts *counts = &files->board->tables.counts;

	fprintf(stream,
		"\nuint32_t board_state[INTERLOCKING_STATE_SIZE(%u, %u, %u, %u, %u, %u, %u) / 4 + "
		"1];\n"
		"uint8_t board_inputs[%zu];\n"
		"uint8_t board_outputs[%zu];\n"
		"struct head board_heads[%u];\n"
		"struct head_reading board_readings[%u];\n"
		"const char board_identity[] = \"%s\";\n",
		counts->sections, counts->points, counts->signals, counts->locks, counts->routes,
		counts->crossings, counts->lines, slot_input_count(counts) + 1,
		slot_output_count(counts) + 1, counts->heads + 1U, counts->heads + 1U,
		files->identity);
}

static void write_mega_pins(const struct board_files *files, bool are_inputs, FILE *stream)
{
	const struct site_board *board = files->board;

	fprintf(stream, "\nconst struct board_pin board_%s_pins[] = {\n",
		are_inputs ? "input" : "output");
	for (guint i = 0; i < board->wires->len; i++) {
		const struct site_wire *wire = site_board_wire(board, i);
		const struct mega_pin *pin = &files->mega_pins[i];

		if (wire->to_target == are_inputs && wire->element != NULL)
			fprintf(stream, "\t{ &PIN%c, 1 << %u, %zu }, /* %s */\n", pin->port,
				pin->bit, wire->board_slot, pin->label);
	}
	fputs("\t{ NULL, 0, 0 },\n};\n", stream);
}

static void write_linux_wires(const struct site_board *board, FILE *stream)
{
	guint count = 0;

	fputs("\nconst struct board_wire board_wires[] = {\n", stream);
	for (guint i = 0; i < board->wires->len; i++) {
		const struct site_wire *wire = site_board_wire(board, i);
		g_autofree char *name = g_strescape(wire->name, NULL);
		g_autoptr(GString) literal = g_string_new(name);

		if (wire->board_slot == SITE_NO_SLOT)
			continue;
		g_string_replace(literal, "?", "\\?", 0); /* trigraphs */
		fprintf(stream, "\t{ \"%s\", %s, %zu },\n", literal->str,
			wire->to_target ? "true" : "false", wire->board_slot);
		count++;
	}
	fprintf(stream, "};\n\nconst size_t board_wire_count = %u;\n", count);
}

bool board_files_write_source(const void *data, FILE *stream)
{
	const struct board_files *files = data;

	export_tables_c(files->site, files->board, stream);
	fprintf(stream,
		"\n#include \"interlocking/boards/site.h\"\n#include \"interlocking/boards/%s\"\n",
		files->mega_pins != NULL ? "mega2560/pins.h" : "linux/pin_table.h");
	write_memory(files, stream);
	if (files->mega_pins != NULL) {
		write_mega_pins(files, true, stream);
		write_mega_pins(files, false, stream);
	} else {
		write_linux_wires(files->board, stream);
	}
	return true;
}

bool board_files_write_pin_table(const void *data, FILE *stream)
{
	const struct board_files *files = data;
	const struct site_board *board = files->board;
	g_autofree int *lines = pinout_pi(board->wires, true);

	fputs(files->mega_pins != NULL
		      ? "# Pin, port bit, direction as the board sees it, and wire.\n"
		      : "# Chip label, line, direction as the board sees it, and wire. The board "
			"reads this\n"
			"# when it starts. It is for a Raspberry Pi's header; edit a copy for "
			"other lines.\n",
	      stream);
	for (guint i = 0; i < board->wires->len; i++) {
		const struct site_wire *wire = site_board_wire(board, i);

		if (files->mega_pins != NULL)
			fprintf(stream, "%-4s P%c%u", files->mega_pins[i].label,
				files->mega_pins[i].port, files->mega_pins[i].bit);
		else if (lines[i] != PI_NO_LINE)
			fprintf(stream, "%s %-2d", PI_HEADER_CHIP, lines[i]);
		else
			fputs("CHIP LINE", stream);
		fprintf(stream, " %-3s %s\n", site_wire_direction(wire), wire->name);
	}
	return true;
}
