/* Whether what a rig file says makes a rig. */
#include "bench/rigs/description.h"
#include "bench/rigs/placeholders.h"

static void check_lines(const struct rig_description *rig, struct problems *problems)
{
	g_autoptr(GHashTable) users = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
	g_autoptr(GArray) lines = g_array_copy(rig->wires);

	for (guint i = 0; i < rig->boards->len; i++) {
		const struct rig_board *board = rig->boards->pdata[i];

		g_array_append_vals(lines, &board->power, board->power.pin.chip != NULL);
		g_array_append_vals(lines, &board->reset, board->reset.pin.chip != NULL);
	}
	for (guint i = 0; i < lines->len; i++) {
		const struct rig_line *line = &g_array_index(lines, struct rig_line, i);
		const struct place place = { rig->file, line->file_line };

		if (line->pin.chip == NULL) {
			problems_error(problems, place,
				       "wire \"%s\": a table in braces must follow",
				       line->pin.purpose);
			continue;
		}

		char *key = line->pin.name != NULL
				    ? g_strdup_printf("line \"%s\" of \"%s\"", line->pin.name,
						      line->pin.chip)
				    : g_strdup_printf("line %u of \"%s\"", line->pin.offset,
						      line->pin.chip);
		const char *other = g_hash_table_lookup(users, key);

		if (other != NULL)
			problems_error(problems, place, "%s and %s are both on %s", other,
				       line->pin.purpose, key);
		g_hash_table_insert(users, key, (void *)line->pin.purpose);
	}
}

static const char *fault_of_lockstep(const struct rig_description *rig,
				     const struct rig_board *board)
{
	bool has_hardware = rig->wires->len > 0 || board->port != NULL || board->resets_by_dtr ||
			    board->power.pin.chip != NULL || board->reset.pin.chip != NULL;

	for (size_t kind = RIG_COMMAND_POWER_ON; kind <= RIG_COMMAND_RESET; kind++)
		has_hardware |= board->commands[kind] != NULL;
	return has_hardware
		       ? "a process gets its wires, bytes and power over its pipes, so it takes no "
			 "wire, port, power or reset"
		       : NULL;
}

static const char *fault_of_gpio(const struct rig_board *board)
{
	const bool has_on = board->commands[RIG_COMMAND_POWER_ON] != NULL;

	if (has_on != (board->commands[RIG_COMMAND_POWER_OFF] != NULL))
		return "power_on and power_off go together";
	if (has_on && board->power.pin.chip != NULL)
		return "it takes a power line or power commands, not both";
	if (!has_on && board->power.pin.chip == NULL && board->reset.pin.chip == NULL &&
	    !board->resets_by_dtr && board->commands[RIG_COMMAND_RESET] == NULL)
		return "it needs reset or power, since every scenario starts from power-on";
	if (board->port == NULL && (board->shakes_hands || board->resets_by_dtr))
		return "it needs a port; or a process, for a target in lock-step";
	return NULL;
}

static void check_board(const struct rig_description *rig, const struct rig_board *board,
			struct problems *problems)
{
	const struct place place = { rig->file, board->file_line };
	const char *fault =
		rig->kind == RIG_LOCKSTEP ? fault_of_lockstep(rig, board) : fault_of_gpio(board);
	unsigned int available = (1U << PLACEHOLDER_COUNT) - 1;

	if (fault != NULL)
		problems_error(problems, place, "board: %s", fault);
	if (!board->shakes_hands &&
	    (board->identity != NULL || board->commands[RIG_COMMAND_FLASH] != NULL))
		problems_error(
			problems, place,
			"board: identity and flash need the handshake, which tells what it holds");
	if (board->firmware == BOARD_UNKNOWN)
		available &= (1U << PLACEHOLDER_FIRMWARE) - 1;
	if (board->port == NULL)
		available &= ~(1U << PLACEHOLDER_PORT);
	for (size_t kind = 0; kind < RIG_COMMAND_COUNT; kind++) {
		g_autofree char *cause =
			board->commands[kind] != NULL
				? placeholders_check(board->commands[kind], available)
				: NULL;

		if (cause != NULL)
			problems_error(problems, place, "board: in %s, %s", rig_command_words[kind],
				       cause);
	}
}

void rig_file_check(struct rig_description *description, struct problems *problems)
{
	const struct place start = { description->file, 1 };

	if (description->name == NULL)
		problems_error(problems, start, "the rig has no name; begin with: rig \"NAME\"");
	if (description->boards->len == 0) {
		problems_error(problems, start,
			       "the rig has no board; \"railbench wiring --init\" drafts one");
		return;
	}

	const struct rig_board *first = description->boards->pdata[0];

	description->kind = first->commands[RIG_COMMAND_PROCESS] != NULL ? RIG_LOCKSTEP : RIG_GPIO;
	for (guint i = 0; i < description->boards->len; i++) {
		const struct rig_board *board = description->boards->pdata[i];

		description->can_flash |= board->commands[RIG_COMMAND_FLASH] != NULL;
		if ((board->commands[RIG_COMMAND_PROCESS] != NULL) !=
			    (description->kind == RIG_LOCKSTEP) ||
		    board->shakes_hands != first->shakes_hands)
			problems_error(problems,
				       (struct place){ description->file, board->file_line },
				       "board: all boards of a rig have a process or none has, and "
				       "so with the handshake");
		else
			check_board(description, board, problems);
	}
	check_lines(description, problems);
}
