#include "bench/run/attempt.h"

#include "bench/diagram/load.h"
#include "bench/diagram/recording.h"

static struct scenario_result *try_once(const struct entry *entry, const struct mount *mount,
					const struct run_options *options,
					const struct trouble *obstacle, bool *has_wrong_firmware)
{
	struct script *script = diagram_load_any(entry->path, entry->site, options->seed);
	struct recorder *recorder = recorder_attach(script);
	struct trouble trouble = *obstacle;
	/* Only now, since a real rig's lines should not be held while a file loads. */
	struct rig *rig = obstacle->text[0] == '\0' ? mount_open(mount, &trouble) : NULL;
	struct scenario_result *result =
		rig != NULL
			? script_run(script, entry->index, rig, &mount->profile, has_wrong_firmware)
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
	bool is_wrong = false;
	struct scenario_result *result = try_once(entry, mount, options, flash_failure, &is_wrong);
	struct trouble trouble;

	if (!is_wrong)
		return result;
	if (mount->commands[RIG_COMMAND_FLASH] == NULL) {
		g_autofree char *message = g_strconcat(
			result->message, "; flash it, or give the rig file's board a flash command",
			NULL);

		scenario_result_conclude(result, VERDICT_ERROR, message);
		return result;
	}

	scenario_result_free(result);
	if (!mount_flash(mount, &trouble))
		*flash_failure = trouble;
	is_wrong = false;
	result = try_once(entry, mount, options, flash_failure, &is_wrong);
	if (is_wrong)
		trouble_set(flash_failure, "flashing did not help: %s", result->message);
	else if (flash_failure->text[0] == '\0')
		result_add_note(result->log, 0, "the board was flashed first");
	return result;
}
