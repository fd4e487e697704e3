#include "bench/rigs/mount.h"

#include <inttypes.h>

#include "bench/rigs/home.h"
#include "bench/rigs/placeholders.h"
#include "bench/text/suggest.h"
#include "drivers/command.h"
#include "drivers/gpio/gpio.h"
#include "drivers/lockstep.h"
#include "drivers/sim.h"

#define FLASH_LIMIT_NS (10 * MINUTE)

static const char *nearest_spare_wire(const struct rig_description *description,
				      const struct site *site, const char *name)
{
	struct suggestion suggestion = suggestion_start(name);

	for (guint i = 0; i < description->wires->len; i++) {
		const char *spare =
			g_array_index(description->wires, struct rig_line, i).pin.purpose;
		bool is_used = false;

		for (guint j = 0; j < site->wires->len && !is_used; j++)
			is_used = site_wire_at(site, j)->name == spare;
		if (!is_used)
			suggestion_offer(&suggestion, spare);
	}
	return suggestion.best;
}

void mount_check_wires(const struct rig_description *description, const struct site *site,
		       struct problems *problems)
{
	for (guint i = 0; i < site->wires->len && !problems_are_full(problems); i++) {
		const char *name = site_wire_at(site, i)->name;

		if (description->kind != RIG_GPIO ||
		    rig_description_wire(description, name) != NULL)
			continue;

		const char *spare = nearest_spare_wire(description, site, name);

		if (spare != NULL)
			problems_error(
				problems,
				(struct place){
					description->file,
					rig_description_wire(description, spare)->file_line },
				"site \"%s\" has no wire \"%s\", and its wire \"%s\" has no line; "
				"did you mean that?",
				site->name, spare, name);
		else
			problems_error(problems, (struct place){ description->file, 0 },
				       "wire \"%s\" of site \"%s\" has no line", name, site->name);
	}
}

struct pin_spec mount_pin_of(const struct rig_line *line, bool bench_drives)
{
	struct pin_spec pin = line->pin;

	pin.use = bench_drives ? LINE_OUTPUT_LOW : LINE_EDGES;
	/* A broken wire, or a board that is off, must read as 0. */
	if (!bench_drives && !line->has_bias)
		pin.bias = pin.is_active_low ? BIAS_PULL_UP : BIAS_PULL_DOWN;
	return pin;
}

static size_t add_control_line(struct mount *mount, const struct rig_line *line)
{
	if (line->pin.chip == NULL)
		return GPIO_NO_PIN;
	mount->pins[mount->gpio.pin_count] = mount_pin_of(line, true);
	return mount->gpio.pin_count++;
}

static void set_up_gpio(struct mount *mount)
{
	const struct rig_description *description = mount->description;
	const guint count = mount->site->wires->len;

	mount->pins = g_new(struct pin_spec, count + 2);
	for (guint i = 0; i < count; i++)
		mount->pins[i] =
			mount_pin_of(rig_description_wire(description, mount->wires[i].name),
				     mount->wires[i].to_target);
	mount->gpio = (struct gpio_setup){
		.wires = mount->wires,
		.wire_count = count,
		.pins = mount->pins,
		.pin_count = count,
		.port = description->port,
		.baud = description->baud,
		.resets_by_dtr = description->resets_by_dtr,
		.folder = description->folder,
		.power_on = mount->commands[RIG_COMMAND_POWER_ON],
		.power_off = mount->commands[RIG_COMMAND_POWER_OFF],
		.reset = mount->commands[RIG_COMMAND_RESET],
		.tolerance_ns = description->tolerance_ns,
		.off_ns = description->off_ns,
		.boot_ns = description->boot_ns,
	};
	mount->gpio.power_pin = add_control_line(mount, &description->power);
	mount->gpio.reset_pin = add_control_line(mount, &description->reset);
}

static void spell_out_commands(struct mount *mount)
{
	g_autofree char *site_file = g_canonicalize_filename(mount->site->file, NULL);
	const char *const values[PLACEHOLDER_COUNT] = {
		[PLACEHOLDER_SITE] = mount->site->name,
		[PLACEHOLDER_SITE_FILE] = site_file,
		[PLACEHOLDER_BIN] = home_programs(),
		[PLACEHOLDER_PORT] = mount->description->port,
		[PLACEHOLDER_FIRMWARE] = mount->firmware.image,
		[PLACEHOLDER_PINS] = mount->firmware.pin_table,
		[PLACEHOLDER_FIRMWARE_FOLDER] = mount->firmware.folder,
	};

	for (size_t kind = 0; kind < RIG_COMMAND_COUNT; kind++)
		mount->commands[kind] =
			placeholders_expand(mount->description->commands[kind], values);
}

static enum mount_state check_site(struct mount *mount)
{
	const struct rig_description *description = mount->description;

	if (description->site_name != NULL && description->site_name != mount->site->name) {
		trouble_set(&mount->trouble, "rig \"%s\" is wired for site \"%s\", not \"%s\"",
			    description->name, description->site_name, mount->site->name);
		return MOUNT_UNSUITED;
	}

	struct problems *problems = problems_new();

	mount_check_wires(description, mount->site, problems);

	g_autofree char *errors = problems_text(problems);

	problems_free(problems);
	trouble_set(&mount->trouble, "%s", errors);
	return *errors == '\0' ? MOUNT_READY : MOUNT_BAD_INPUT;
}

static enum mount_state build_firmware(struct mount *mount, const char *folder)
{
	static const enum mount_state states[] = { [FIRMWARE_BUILT] = MOUNT_READY,
						   [FIRMWARE_DOES_NOT_FIT] = MOUNT_UNSUITED,
						   [FIRMWARE_FAILED] = MOUNT_RIG_FAILED };
	const enum board_kind board = mount->description->firmware;

	if (board == BOARD_UNKNOWN)
		return MOUNT_READY;

	/* With the checksum, since two sites of one run may have the same name. */
	g_autofree char *name = firmware_folder_name(mount->site, board);
	g_autofree char *path = g_strdup_printf("%s/firmware/%s-%08" PRIx32, folder, name,
						mount->site->tables.checksum);

	return states[firmware_build(mount->site, board, path, &mount->firmware, &mount->trouble)];
}

struct mount *mount_new(const struct rig_description *description, const struct site *site,
			const char *folder)
{
	struct mount *mount = g_new0(struct mount, 1);

	mount->description = description;
	mount->site = site;
	mount->wires = world_rig_wires(site);
	mount->state = check_site(mount);
	if (mount->state == MOUNT_READY)
		mount->state = build_firmware(mount, folder);
	if (mount->state != MOUNT_READY)
		return mount;

	mount->profile = (struct target_profile){
		.is_foreign = !description->shakes_hands,
		.boot_ns =
			description->shakes_hands ? description->boot_ns : description->settle_ns,
		.identity = description->identity != NULL ? description->identity
							  : mount->firmware.identity,
	};
	spell_out_commands(mount);
	if (description->kind == RIG_GPIO)
		set_up_gpio(mount);
	return mount;
}

void mount_free(struct mount *mount)
{
	if (mount == NULL)
		return;
	for (size_t kind = 0; kind < RIG_COMMAND_COUNT; kind++)
		g_strfreev(mount->commands[kind]);
	g_free(mount->wires);
	g_free(mount->pins);
	g_free(mount);
}

struct rig *mount_open(const struct mount *mount, struct trouble *trouble)
{
	const struct rig_description *description = mount->description;
	char *const *process = mount->commands[RIG_COMMAND_PROCESS];
	const size_t count = mount->site->wires->len;

	if (description->kind == RIG_IN_PROCESS)
		return sim_open(&mount->site->tables, mount->wires, count, mount->runs_every_cycle);
	if (description->kind == RIG_GPIO)
		return gpio_open(&mount->gpio, trouble);
	if (description->file != NULL || g_file_test(process[0], G_FILE_TEST_EXISTS))
		return lockstep_open(process, description->folder, mount->wires, count, trouble);
	trouble_set(trouble,
		    "the emulator %s is not built; install libsimavr-dev and libelf-dev, and "
		    "run make again",
		    process[0]);
	return NULL;
}

bool mount_flash(const struct mount *mount, struct trouble *trouble)
{
	const bool is_gpio = mount->description->kind == RIG_GPIO;
	struct pins *pins = is_gpio ? gpio_hold_powered(&mount->gpio, trouble) : NULL;
	const bool is_flashed =
		(pins != NULL || !is_gpio) &&
		command_run_to_end("the flash command", mount->commands[RIG_COMMAND_FLASH],
				   mount->description->folder, FLASH_LIMIT_NS, trouble);

	pins_close(pins);
	return is_flashed;
}
