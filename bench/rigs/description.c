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

	description->kind = RIG_LOCKSTEP;
	description->firmware = BOARD_MEGA2560;
	description->commands[RIG_COMMAND_PROCESS] = g_ptr_array_new();
	for (size_t i = 0; i < G_N_ELEMENTS(words); i++)
		g_ptr_array_add(description->commands[RIG_COMMAND_PROCESS], (void *)words[i]);
}

struct rig_description *rig_description_load(const char *rig, struct problems *problems)
{
	struct rig_description *description = g_new(struct rig_description, 1);
	const struct place place = { g_intern_string(rig), 0 };

	*description = (struct rig_description){
		.tolerance_ns = MILLISECOND,
		.baud = 115200,
		.firmware = BOARD_UNKNOWN,
		.shakes_hands = true,
		.boot_ns = 5 * SECOND,
		.off_ns = 500 * MILLISECOND,
		.wires = g_array_new(FALSE, FALSE, sizeof(struct rig_line)),
	};
	if (word_index(built_in_rigs, rig) >= 0) {
		description->name = place.file;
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
	for (size_t i = 0; i < RIG_COMMAND_COUNT; i++)
		if (description->commands[i] != NULL)
			g_ptr_array_unref(description->commands[i]);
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
