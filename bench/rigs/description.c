#include "bench/rigs/description.h"

#include <string.h>

#include "bench/text/duration.h"
#include "bench/text/suggest.h"

const char *const rig_command_words[] = {
	"process", "power_on", "power_off", "reset", "flash", NULL
};
const char *const bias_words[] = { "as_is", "none", "pull_up", "pull_down", NULL };

static const char *const built_in_rigs[] = { "sim", "mega2560", NULL };

static void describe_emulated_mega(struct rig_description *description)
{
	static const char *const words[] = { "{bin}/railbench-mega2560", "--addresses",
					     "{firmware_folder}/addresses.txt", "{firmware}",
					     "{pins}" };

	struct rig_board *board = description->boards->pdata[0];

	description->kind = RIG_LOCKSTEP;
	board->firmware = BOARD_MEGA2560;
	board->commands[RIG_COMMAND_PROCESS] = g_ptr_array_new();
	for (size_t i = 0; i < G_N_ELEMENTS(words); i++)
		g_ptr_array_add(board->commands[RIG_COMMAND_PROCESS], (void *)words[i]);
}

static void free_board(void *data)
{
	struct rig_board *board = data;

	for (size_t i = 0; i < RIG_COMMAND_COUNT; i++)
		if (board->commands[i] != NULL)
			g_ptr_array_unref(board->commands[i]);
	g_free(board);
}

struct rig_board *rig_description_add_board(struct rig_description *description)
{
	struct rig_board *board = g_new(struct rig_board, 1);

	*board = (struct rig_board){
		.baud = 115200,
		.firmware = BOARD_UNKNOWN,
		.shakes_hands = true,
		.boot_ns = 5 * SECOND,
		.off_ns = 500 * MILLISECOND,
		.power.pin.purpose = "power",
		.reset.pin.purpose = "reset",
	};
	g_ptr_array_add(description->boards, board);
	return board;
}

const struct rig_board *rig_description_board(const struct rig_description *description,
					      const struct site *site,
					      const struct site_board *board)
{
	/* A program can be started again and again, but there is only one of a real board. */
	const bool may_be_unnamed =
		description->kind != RIG_GPIO || site_count(site, ELEMENT_BOARD) == 1;
	const struct rig_board *unnamed = NULL;

	for (guint i = 0; i < description->boards->len; i++) {
		const struct rig_board *candidate = description->boards->pdata[i];

		if (candidate->name == board->element.name)
			return candidate;
		if (candidate->name == NULL && may_be_unnamed)
			unnamed = candidate;
	}
	return unnamed;
}

struct rig_description *rig_description_load(const char *rig, struct problems *problems)
{
	struct rig_description *description = g_new(struct rig_description, 1);
	const struct place place = { g_intern_string(rig), 0 };

	*description = (struct rig_description){
		.tolerance_ns = MILLISECOND,
		.boards = g_ptr_array_new_with_free_func(free_board),
		.wires = g_array_new(FALSE, FALSE, sizeof(struct rig_line)),
	};
	if (word_index(built_in_rigs, rig) >= 0) {
		description->name = place.file;
		rig_description_add_board(description);
		if (strcmp(rig, "mega2560") == 0)
			describe_emulated_mega(description);
	} else if (strpbrk(rig, "./") == NULL && !g_file_test(rig, G_FILE_TEST_EXISTS)) {
		problems_error(problems, place, "there is no such rig or rig file%s",
			       suggest_among(rig, built_in_rigs));
	} else {
		g_autofree char *folder = g_path_get_dirname(rig);

		description->file = place.file;
		description->folder = g_intern_string(folder);
		rig_file_read(description, problems);
		/* After an error it would only echo that. */
		if (problems_error_count(problems) == 0)
			rig_file_check(description, problems);
	}
	if (problems_error_count(problems) == 0)
		return description;
	rig_description_free(description);
	return NULL;
}

void rig_description_free(struct rig_description *description)
{
	if (description == NULL)
		return;
	g_ptr_array_unref(description->boards);
	g_array_unref(description->wires);
	g_free(description);
}

const struct rig_line *rig_description_wire(const struct rig_description *description,
					    const char *name)
{
	for (guint i = 0; i < description->wires->len; i++) {
		const struct rig_line *wire =
			&g_array_index(description->wires, struct rig_line, i);

		if (wire->pin.purpose == name)
			return wire;
	}
	return NULL;
}
