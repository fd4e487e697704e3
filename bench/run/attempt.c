#include "bench/run/attempt.h"

#include "bench/diagram/load.h"
#include "bench/diagram/recording.h"

static struct scenario_result *try_once(const struct entry *entry, const struct mount *mount,
					const struct run_options *options,
					const struct trouble *obstacle,
					const struct site_board **wrong_board)
{
	struct script *script = diagram_load_any(entry->path, entry->site, options->seed);
	struct recorder *recorder = recorder_attach(script);
	struct trouble trouble = *obstacle;
	/* Only now, since a real rig's lines should not be held while a file loads. */
	struct rig *rig = obstacle->text[0] == '\0' ? mount_open(mount, &trouble) : NULL;
	struct scenario_result *result =
		rig != NULL ? script_run(script, entry->index, rig, &mount->profile, wrong_board)
			    : script_refuse(script, entry->index, trouble.text);

	rig_close(rig);
	recording_write(recorder, result, options->out);
	recorder_free(recorder);
	script_free(script);
	return result;
}

struct scenario_result *attempt_scenario(const struct entry *entry, const struct mount *mount,
					 const struct run_options *options,
					 struct trouble *flash_failure)
{
	const struct site_board *wrong = NULL;
	struct scenario_result *result = try_once(entry, mount, options, flash_failure, &wrong);
	int last_flashed = -1;
	struct trouble trouble;

	/* Boards are greeted in order, so each is flashed once at most. */
	while (wrong != NULL && wrong->element.index > last_flashed &&
	       mount->boards[wrong->element.index].commands[RIG_COMMAND_FLASH] != NULL) {
		last_flashed = wrong->element.index;
		wrong = NULL;
		scenario_result_free(result);
		if (!mount_flash(mount, (size_t)last_flashed, &trouble))
			*flash_failure = trouble;
		result = try_once(entry, mount, options, flash_failure, &wrong);
	}
	if (wrong != NULL && wrong->element.index <= last_flashed) {
		trouble_set(flash_failure, "flashing did not help: %s", result->message);
	} else if (wrong != NULL) {
		g_autofree char *message = g_strconcat(
			result->message, "; flash it, or give the rig file's board a flash command",
			NULL);

		scenario_result_conclude(result, VERDICT_ERROR, message);
	} else if (last_flashed >= 0 && flash_failure->text[0] == '\0') {
		result_add_note(result->log, 0, "the board was flashed first");
	}
	return result;
}
