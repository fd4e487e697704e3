/* A rig as --rig names it: a built-in one, or what a rig file says. docs/rigs.md has the file. */
#pragma once

#include "bench/rigs/firmware.h"
#include "bench/text/problems.h"
#include "drivers/linux/pins.h"

enum rig_kind {
	RIG_IN_PROCESS,
	RIG_LOCKSTEP,
	RIG_GPIO,
};

enum rig_command {
	RIG_COMMAND_PROCESS,
	RIG_COMMAND_POWER_ON,
	RIG_COMMAND_POWER_OFF,
	RIG_COMMAND_RESET,
	RIG_COMMAND_FLASH,
	RIG_COMMAND_COUNT,
};

/* A line's `use` is not set here: the site says which way a wire goes. */
struct rig_line {
	struct pin_spec pin; /* `purpose` is the wire's name; `chip` is NULL if there is no line */
	bool has_bias;
	uint32_t file_line;
};

struct rig_board {
	const char *name; /* NULL for one that serves any board of the site */
	uint32_t file_line;
	bool has_body;
	const char *port;
	int32_t baud;
	enum board_kind firmware;
	const char *identity; /* what the board must report, or NULL for anything */
	bool shakes_hands;
	int64_t boot_ns;
	int64_t settle_ns; /* with no handshake: how long to wait before a scenario begins */
	int64_t off_ns;
	bool resets_by_dtr;
	struct rig_line power;
	struct rig_line reset;
	GPtrArray *commands[RIG_COMMAND_COUNT]; /* of words, with placeholders; NULL if left out */
};

/* Its strings are interned. */
struct rig_description {
	enum rig_kind kind;
	const char *name;
	const char *file;      /* NULL for a built-in one */
	const char *folder;    /* where its commands run */
	const char *site_name; /* the only site that it is wired for, or NULL */
	int64_t tolerance_ns;
	bool can_flash;
	GPtrArray *boards;
	GArray *wires; /* of struct rig_line */
};

extern const char *const rig_command_words[];
extern const char *const bias_words[];

/* `rig` is "sim", "mega2560" or a file. Returns NULL if it added errors to `problems`. */
struct rig_description *rig_description_load(const char *rig, struct problems *problems);
void rig_description_free(struct rig_description *description);

/* Adds a board with its defaults. */
struct rig_board *rig_description_add_board(struct rig_description *description);

/* The one of that name; or else one without a name, if it can stand for it; or NULL. */
const struct rig_board *rig_description_board(const struct rig_description *description,
					      const struct site *site,
					      const struct site_board *board);

/* NULL if the rig has no such wire. */
const struct rig_line *rig_description_wire(const struct rig_description *description,
					    const char *name);

/* Checks that what the file says makes a rig, and finds out which kind. */
void rig_file_check(struct rig_description *description, struct problems *problems);

/* Runs the rig's file. */
void rig_file_read(struct rig_description *description, struct problems *problems);
