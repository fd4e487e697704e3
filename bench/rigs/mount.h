/* A site on a rig: its wires on their lines, its firmware built, and its commands spelt out. */
#pragma once

#include "bench/rigs/description.h"
#include "bench/trial/trial.h"
#include "drivers/gpio/setup.h"

enum mount_state {
	MOUNT_READY,
	MOUNT_UNSUITED, /* the rig cannot carry this site, so its scenarios are skipped */
	MOUNT_BAD_INPUT,
	MOUNT_RIG_FAILED,
};

struct mounted_board {
	const struct site_board *site_board;
	const struct rig_board *rig_board;
	struct firmware firmware;
	GStrv commands[RIG_COMMAND_COUNT];
	GArray *wires; /* its own, of struct rig_wire */
};

struct mount {
	const struct rig_description *description;
	const struct site *site;
	enum mount_state state;
	struct trouble trouble; /* why it is not ready */
	struct mounted_board *boards;
	size_t board_count;
	const char **identities;
	struct board_setup *board_setups;
	struct target_profile profile;
	struct rig_wire *wires;
	struct pin_spec *pins;
	struct gpio_setup gpio;
	bool runs_every_cycle;
};

/* Touches no hardware. Firmware, if the rig names a kind, is built under `folder`. */
struct mount *mount_new(const struct rig_description *description, const struct site *site,
			const char *folder);
void mount_free(struct mount *mount);

/* Returns NULL on failure. */
struct rig *mount_open(const struct mount *mount, struct trouble *trouble);

/* The rig must be closed, and the board must have a flash command. */
bool mount_flash(const struct mount *mount, size_t board, struct trouble *trouble);

/* Adds an error for each of the site's wires and boards that a rig lacks. */
void mount_check_wires(const struct rig_description *description, const struct site *site,
		       struct problems *problems);

/* How the bench requests the line of a wire. */
struct pin_spec mount_pin_of(const struct rig_line *line, bool bench_drives);
