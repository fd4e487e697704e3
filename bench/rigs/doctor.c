#include "bench/rigs/doctor.h"

#include <string.h>
#include <unistd.h>

#include "bench/rigs/hold.h"
#include "bench/trial/operator.h"
#include "drivers/linux/realtime.h"
#include "drivers/linux/serial.h"
#include "reports/plain_text.h"

#define TIMING_SAMPLES 1000

enum grade {
	GRADE_OK,
	GRADE_NOTE,
	GRADE_FAULT,
};

struct examination {
	struct mount *mount;
	FILE *stream;
	uint32_t faults;
};

G_GNUC_PRINTF(3, 4)
static void say(struct examination *it, enum grade grade, const char *format, ...)
{
	static const char *const labels[] = { "ok", "note", "FAULT" };
	va_list arguments;

	va_start(arguments, format);
	g_autofree char *text = g_strdup_vprintf(format, arguments);

	va_end(arguments);

	g_autofree char *plain = plain_text(text);
	g_auto(GStrv) lines = g_strsplit(plain, "\n", -1);

	for (size_t i = 0; lines[i] != NULL; i++)
		fprintf(it->stream, "%-6s %s\n", i == 0 ? labels[grade] : "", lines[i]);
	fflush(it->stream);
	it->faults += grade == GRADE_FAULT;
}

static void examine_board(struct examination *it, const struct mounted_board *board)
{
	const struct mount *mount = it->mount;

	if (board->firmware.image != NULL)
		say(it, GRADE_OK, "the firmware builds: %s", board->firmware.summary);
	for (size_t kind = 0; kind < RIG_COMMAND_COUNT; kind++) {
		const char *program =
			board->commands[kind] != NULL ? board->commands[kind][0] : NULL;

		if (program == NULL || mount->description->file == NULL)
			continue;

		g_autofree char *folder = g_canonicalize_filename(mount->description->folder, NULL);
		g_autofree char *path = strchr(program, '/') != NULL
						? g_canonicalize_filename(program, folder)
						: g_find_program_in_path(program);

		if (path != NULL && access(path, X_OK) == 0)
			say(it, GRADE_OK, "the %s command is %s", rig_command_words[kind], path);
		else
			say(it, GRADE_FAULT,
			    "the %s command, %s, is not there or not executable; install it, "
			    "or mend the rig file",
			    rig_command_words[kind], program);
	}
}

static void say_fault(void *data, const char *text)
{
	say(data, GRADE_FAULT, "%s", text);
}

static void examine_lines(struct examination *it)
{
	const struct gpio_setup *setup = &it->mount->gpio;
	struct pins *pins = pins_open(setup->pins, setup->pin_count, "railbench", say_fault, it);

	if (pins_are_whole(pins))
		say(it, GRADE_OK, "all %zu lines can be had, with libgpiod %s", setup->pin_count,
		    chip_library_version());
	pins_close(pins);
}

/* A port that comes only with the power is tried when the board is started. */
static void examine_port(struct examination *it, const struct board_setup *setup)
{
	struct trouble trouble;

	if (setup->port == NULL ||
	    (board_setup_switches_power(setup) && !g_file_test(setup->port, G_FILE_TEST_EXISTS)))
		return;

	struct serial *serial = serial_open(setup->port, setup->baud, &trouble);

	if (serial == NULL)
		say(it, GRADE_FAULT, "%s", trouble.text);
	else
		say(it, GRADE_OK, "port %s opens at %d baud", setup->port, setup->baud);
	if (g_str_has_prefix(setup->port, "/dev/ttyACM") ||
	    g_str_has_prefix(setup->port, "/dev/ttyUSB"))
		say(it, GRADE_NOTE,
		    "a USB port can come back under another number; name it by its link "
		    "in /dev/serial/by-id");
	serial_close(serial);
}

static void examine_timing(struct examination *it)
{
	const int64_t tolerance_ns = it->mount->gpio.tolerance_ns;
	struct pollfd timer = { realtime_timer_open(), POLLIN, 0 };
	struct trouble trouble;
	int64_t worst_ns = 0;

	if (realtime_enter(&trouble))
		say(it, GRADE_OK, "real-time priority and locked memory are allowed");
	else
		say(it, GRADE_NOTE, "%s", trouble.text);
	for (int i = 0; i < TIMING_SAMPLES; i++) {
		const int64_t due_ns = realtime_now_ns() + MILLISECOND;

		realtime_wait(&timer, 1, due_ns);

		const int64_t late_ns = realtime_now_ns() - due_ns;

		worst_ns = MAX(worst_ns, late_ns);
	}
	realtime_leave();
	close(timer.fd);
	say(it, worst_ns <= tolerance_ns ? GRADE_OK : GRADE_FAULT,
	    "the latest of %d wake-ups was %s late, and the tolerance is %s%s", TIMING_SAMPLES,
	    duration_format(worst_ns - worst_ns % MICROSECOND).text,
	    duration_format(tolerance_ns).text,
	    worst_ns <= tolerance_ns
		    ? ""
		    : "; stop other work on this machine, or use a PREEMPT_RT kernel");
}

static bool is_at_rest(const struct probe *probe)
{
	static const char *const at_rest[] = { "clear", "normal",      "stop", "locked",
					       "open",  "deactivated", NULL };

	return g_strv_contains(at_rest, probe_text(probe));
}

/* At rest, each element must look the same from both ends of its wires. */
static void examine_elements(struct examination *it, const struct world *world)
{
	for (unsigned int kind = ELEMENT_SECTION; kind <= ELEMENT_CROSSING; kind++) {
		for (guint i = 0; kind != ELEMENT_ROUTE && i < world->site->elements[kind]->len;
		     i++) {
			const struct site_element *element = world->site->elements[kind]->pdata[i];
			g_autofree char *name = g_strconcat(element->name, ".status", NULL);
			const struct probe *field = trace_find(world->trace, element->name);
			const struct probe *status = trace_find(world->trace, name);

			if (!is_at_rest(field) || !is_at_rest(status))
				say(it, GRADE_FAULT,
				    "%s is \"%s\" in the field and \"%s\" to the target; hold its "
				    "wires "
				    "against \"railbench wiring\"",
				    element->name, probe_text(field), probe_text(status));
		}
	}
}

static void examine_start(struct examination *it, struct trial *trial)
{
	const uint32_t faults_before = it->faults;

	/* Long enough for a lamp that is not wired to be found failed. */
	if (operator_begin(trial, false))
		trial_wait(trial, trial->world->site->timing.lamp_proving_ns + 200 * MILLISECOND);

	const char *message = trial->result->message;
	const struct site_board *wrong = trial->wrong_board;

	if (wrong != NULL &&
	    it->mount->boards[wrong->element.index].commands[RIG_COMMAND_FLASH] != NULL) {
		say(it, world_link(trial->world, wrong)->has_identity ? GRADE_NOTE : GRADE_FAULT,
		    "%s; a run will flash it", message);
	} else if (trial->result->rig_failed) {
		say(it, GRADE_FAULT, "%s", message);
	} else if (trial->profile->is_foreign) {
		say(it, GRADE_NOTE,
		    "the target starts; with no handshake, nothing tells what it holds");
	} else {
		say(it, GRADE_OK, "the target is \"%s\", and holds this site",
		    trial->result->firmware);
		examine_elements(it, trial->world);
		if (it->faults == faults_before)
			say(it, message == NULL ? GRADE_OK : GRADE_FAULT, "%s",
			    message == NULL ? "it comes to its basic state, and the field agrees"
					    : message);
	}
}

static void examine_target(struct examination *it)
{
	const struct mount *mount = it->mount;
	struct trouble trouble;
	struct rig *rig = mount_open(mount, &trouble);

	if (rig == NULL) {
		say(it, GRADE_FAULT, "%s", trouble.text);
		return;
	}

	struct scenario_result *result =
		scenario_result_new("doctor", mount->description->name, NULL);
	struct world *world = world_new(mount->site, rig, 0);
	struct trial trial;

	trial_init(&trial, world, &mount->profile, result);
	trial.place.file = mount->description->name;
	examine_start(it, &trial);
	trial_finish(&trial);
	world_free(world);
	rig_close(rig);
	scenario_result_free(result);
}

static void examine_hardware(struct examination *it)
{
	g_autoptr(GPtrArray) mounts = g_ptr_array_new();
	struct trouble trouble;

	g_ptr_array_add(mounts, it->mount);

	struct guard *guard = hold_take(mounts, 0, NULL, &trouble);

	if (guard == NULL) {
		say(it, GRADE_FAULT, "%s", trouble.text);
		return;
	}

	const uint32_t faults_before = it->faults;

	examine_lines(it);
	for (size_t i = 0; i < it->mount->board_count; i++)
		examine_port(it, &it->mount->gpio.boards[i]);

	const bool can_start = it->faults == faults_before;

	examine_timing(it);
	if (can_start)
		examine_target(it);
	guard_release(guard);
}

bool doctor_examine(struct mount *mount, FILE *stream)
{
	struct examination it = { mount, stream, 0 };

	if (mount->state != MOUNT_READY) {
		say(&it, GRADE_FAULT, "%s", mount->trouble.text);
	} else {
		for (size_t i = 0; i < mount->board_count; i++)
			examine_board(&it, &mount->boards[i]);
		(mount->description->kind == RIG_GPIO ? examine_hardware : examine_target)(&it);
	}
	if (it.faults == 0)
		fputs("\nThe rig is fit to run.\n", stream);
	else
		fprintf(stream, "\nThe rig has %u fault%s.\n", it.faults,
			it.faults == 1 ? "" : "s");
	return it.faults == 0;
}
