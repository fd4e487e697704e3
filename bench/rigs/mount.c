#include "bench/rigs/mount.h"

#include <inttypes.h>

#include "bench/rigs/home.h"
#include "bench/rigs/placeholders.h"
#include "bench/text/suggest.h"
#include "drivers/command.h"
#include "drivers/gpio/gpio.h"
#include "drivers/gpio/idle.h"
#include "drivers/group.h"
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
	for (uint32_t i = 0; i < site_count(site, ELEMENT_BOARD); i++)
		if (rig_description_board(description, site, site_board_at(site, i)) == NULL)
			problems_error(
				problems, (struct place){ description->file, 0 },
				"board \"%s\" of site \"%s\" is missing; add: board \"%s\" { ... }",
				site_board_at(site, i)->element.name, site->name,
				site_board_at(site, i)->element.name);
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

static struct board_setup set_up_board(struct mount *mount, const struct mounted_board *board)
{
	const struct rig_board *described = board->rig_board;
	struct board_setup setup = {
		.port = described->port,
		.baud = described->baud,
		.resets_by_dtr = described->resets_by_dtr,
		.folder = mount->description->folder,
		.power_on = board->commands[RIG_COMMAND_POWER_ON],
		.power_off = board->commands[RIG_COMMAND_POWER_OFF],
		.reset = board->commands[RIG_COMMAND_RESET],
		.off_ns = described->off_ns,
		.boot_ns = described->boot_ns,
	};

	setup.power_pin = add_control_line(mount, &described->power);
	setup.reset_pin = add_control_line(mount, &described->reset);
	return setup;
}

static void set_up_gpio(struct mount *mount)
{
	const struct rig_description *description = mount->description;
	const guint count = mount->site->wires->len;

	mount->pins = g_new(struct pin_spec, count + 2 * mount->board_count);
	mount->board_setups = g_new(struct board_setup, mount->board_count);
	for (guint i = 0; i < count; i++)
		mount->pins[i] =
			mount_pin_of(rig_description_wire(description, mount->wires[i].name),
				     mount->wires[i].to_target);
	mount->gpio = (struct gpio_setup){ mount->wires,
					   count,
					   mount->pins,
					   count,
					   mount->board_setups,
					   mount->board_count,
					   description->tolerance_ns };
	for (size_t i = 0; i < mount->board_count; i++)
		mount->board_setups[i] = set_up_board(mount, &mount->boards[i]);
}

static void spell_out_commands(const struct site *site, struct mounted_board *board)
{
	g_autofree char *site_file = g_canonicalize_filename(site->file, NULL);
	const char *const values[PLACEHOLDER_COUNT] = {
		[PLACEHOLDER_SITE] = site->name,
		[PLACEHOLDER_SITE_FILE] = site_file,
		[PLACEHOLDER_BOARD] = board->site_board->element.name,
		[PLACEHOLDER_BIN] = home_programs(),
		[PLACEHOLDER_PORT] = board->rig_board->port,
		[PLACEHOLDER_FIRMWARE] = board->firmware.image,
		[PLACEHOLDER_PINS] = board->firmware.pin_table,
		[PLACEHOLDER_FIRMWARE_FOLDER] = board->firmware.folder,
	};

	for (size_t kind = 0; kind < RIG_COMMAND_COUNT; kind++)
		board->commands[kind] =
			placeholders_expand(board->rig_board->commands[kind], values);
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

static enum mount_state build_firmware(struct mount *mount, struct mounted_board *board,
				       const char *folder)
{
	static const enum mount_state states[] = { [FIRMWARE_BUILT] = MOUNT_READY,
						   [FIRMWARE_DOES_NOT_FIT] = MOUNT_UNSUITED,
						   [FIRMWARE_FAILED] = MOUNT_RIG_FAILED };
	const enum board_kind kind = board->rig_board->firmware;

	if (kind == BOARD_UNKNOWN)
		return MOUNT_READY;

	/* With the checksum, since two sites of one run may have the same name. */
	g_autofree char *name = firmware_folder_name(mount->site, board->site_board, kind);
	g_autofree char *path = g_strdup_printf("%s/firmware/%s-%08" PRIx32, folder, name,
						board->site_board->tables.checksum);

	return states[firmware_build(mount->site, board->site_board, kind, path, &board->firmware,
				     &mount->trouble)];
}

static void mount_board(struct mount *mount, uint32_t index, const char *folder)
{
	struct mounted_board *board = &mount->boards[index];

	board->site_board = site_board_at(mount->site, index);
	board->rig_board =
		rig_description_board(mount->description, mount->site, board->site_board);
	board->wires = g_array_new(FALSE, FALSE, sizeof(struct rig_wire));
	for (guint i = 0; i < mount->site->wires->len; i++)
		g_array_append_vals(board->wires, &mount->wires[i], mount->wires[i].board == index);
	mount->state = build_firmware(mount, board, folder);
	if (mount->state != MOUNT_READY)
		return;

	const struct rig_board *described = board->rig_board;
	const int64_t boot_ns = described->shakes_hands ? described->boot_ns : described->settle_ns;

	spell_out_commands(mount->site, board);
	mount->identities[index] =
		described->identity != NULL ? described->identity : board->firmware.identity;
	mount->profile.is_foreign = !described->shakes_hands;
	mount->profile.boot_ns = MAX(mount->profile.boot_ns, boot_ns);
}

struct mount *mount_new(const struct rig_description *description, const struct site *site,
			const char *folder)
{
	struct mount *mount = g_new0(struct mount, 1);

	mount->description = description;
	mount->site = site;
	mount->wires = world_rig_wires(site);
	mount->board_count = site_count(site, ELEMENT_BOARD);
	mount->boards = g_new0(struct mounted_board, mount->board_count);
	mount->profile.identities = mount->identities = g_new0(const char *, mount->board_count);
	mount->profile.can_die_unseen = description->kind != RIG_IN_PROCESS;
	mount->state = check_site(mount);
	for (uint32_t i = 0; i < mount->board_count && mount->state == MOUNT_READY; i++)
		mount_board(mount, i, folder);
	if (mount->state == MOUNT_READY && description->kind == RIG_GPIO)
		set_up_gpio(mount);
	return mount;
}

void mount_free(struct mount *mount)
{
	if (mount == NULL)
		return;
	for (size_t i = 0; i < mount->board_count; i++) {
		for (size_t kind = 0; kind < RIG_COMMAND_COUNT; kind++)
			g_strfreev(mount->boards[i].commands[kind]);
		if (mount->boards[i].wires != NULL)
			g_array_unref(mount->boards[i].wires);
	}
	g_free(mount->boards);
	g_free(mount->identities);
	g_free(mount->board_setups);
	g_free(mount->wires);
	g_free(mount->pins);
	g_free(mount);
}

static struct rig *open_virtual(const struct mount *mount, const struct mounted_board *board,
				struct trouble *trouble)
{
	const struct rig_description *description = mount->description;
	const struct rig_wire *wires = &g_array_index(board->wires, struct rig_wire, 0);
	char *const *process = board->commands[RIG_COMMAND_PROCESS];

	if (description->kind == RIG_IN_PROCESS)
		return sim_open(&board->site_board->tables, wires, board->wires->len,
				mount->runs_every_cycle);
	if (description->file != NULL || g_file_test(process[0], G_FILE_TEST_EXISTS))
		return lockstep_open(process, description->folder, wires, board->wires->len,
				     trouble);
	trouble_set(trouble,
		    "the emulator %s is not built; install libsimavr-dev and libelf-dev, and "
		    "run make again",
		    process[0]);
	return NULL;
}

struct rig *mount_open(const struct mount *mount, struct trouble *trouble)
{
	struct rig *rigs[SITE_BOARDS_MAX] = { NULL };
	size_t count = 0;

	if (mount->description->kind == RIG_GPIO)
		return gpio_open(&mount->gpio, trouble);
	while (count < mount->board_count &&
	       (rigs[count] = open_virtual(mount, &mount->boards[count], trouble)) != NULL)
		count++;
	if (count == mount->board_count)
		return count == 1 ? rigs[0]
				  : group_open(rigs, count, mount->wires, mount->site->wires->len);
	while (count > 0)
		rig_close(rigs[--count]);
	return NULL;
}

bool mount_flash(const struct mount *mount, size_t board, struct trouble *trouble)
{
	const bool is_gpio = mount->description->kind == RIG_GPIO;
	struct pins *pins = is_gpio ? gpio_hold_powered(&mount->gpio, board, trouble) : NULL;
	const bool is_flashed =
		(pins != NULL || !is_gpio) &&
		command_run_to_end("the flash command",
				   mount->boards[board].commands[RIG_COMMAND_FLASH],
				   mount->description->folder, FLASH_LIMIT_NS, trouble);

	pins_close(pins);
	return is_flashed;
}
