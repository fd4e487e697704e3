#include "bench/run/attempt.h"

#include "bench/diagram/load.h"
#include "bench/diagram/recording.h"

static struct scenario_result *try_once(const struct attempt *attempt, const struct mount *mount,
					const struct site_board **wrong_board)
{
	struct script *script = attempt->load(attempt->data);
	struct trouble trouble = *attempt->setup->flash_failure;
	/* Only now, since a real rig's lines should not be held while a file loads. */
	struct rig *rig = trouble.text[0] == '\0' ? mount_open(mount, &trouble) : NULL;
	struct scenario_result *result =
		rig != NULL ? script_run(script, attempt->index, rig, &mount->profile, wrong_board)
			    : script_refuse(script, attempt->index, trouble.text);

	rig_close(rig);
	if (attempt->finish != NULL)
		attempt->finish(attempt->data, result);
	script_free(script);
	return result;
}

struct scenario_result *attempt_run(const struct attempt *attempt)
{
	const struct mount *mount = setup_mount(attempt->setup, attempt->site);
	struct trouble *flash_failure = attempt->setup->flash_failure;
	const struct site_board *wrong = NULL;
	struct scenario_result *result = try_once(attempt, mount, &wrong);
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
		result = try_once(attempt, mount, &wrong);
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

struct recorded_attempt {
	const struct entry *entry;
	const struct run_options *options;
	const struct catalogue *catalogue;
	struct recorder *recorder;
};

static struct script *load_recorded(void *data)
{
	struct recorded_attempt *it = data;
	struct script *script =
		diagram_load_any(it->entry->path, it->entry->site, it->options->seed);
	const bool is_in_quarantine =
		it->entry->result != NULL && it->entry->result->quarantine != NULL;

	script_check_claims(script, it->catalogue);
	if (it->options->retry_count > 0 || is_in_quarantine)
		script_outwait_danger(script);
	if (it->options->skips_reports)
		return script;
	it->recorder = recorder_attach(script);
	script_capture_into(script, it->options->out);
	return script;
}

static void write_recording(void *data, struct scenario_result *result)
{
	const struct recorded_attempt *it = data;

	entry_describe(it->entry, it->options, result);
	if (it->recorder != NULL)
		recording_write(it->recorder, result, it->options->out);
	recorder_free(it->recorder);
}

struct scenario_result *attempt_scenario(const struct setup *setup, const struct entry *entry)
{
	struct recorded_attempt it = { entry, setup->options,
				       g_hash_table_lookup(setup->catalogues, entry->site), NULL };

	return attempt_run(&(struct attempt){ setup, entry->site, entry->index, &it, load_recorded,
					      write_recording });
}
