/* Names such as {port} in a rig's commands. Each is replaced inside its own argument. */
#pragma once

#include <glib.h>

enum placeholder {
	PLACEHOLDER_SITE,
	PLACEHOLDER_SITE_FILE,
	PLACEHOLDER_BOARD,
	PLACEHOLDER_BIN,
	PLACEHOLDER_PORT,
	PLACEHOLDER_FIRMWARE,
	PLACEHOLDER_PINS,
	PLACEHOLDER_FIRMWARE_FOLDER,
	PLACEHOLDER_COUNT,
};

/*
 * NULL, or why a command's placeholders cannot be used, for the caller to free. `available` has a
 * bit for each that will have a value.
 */
char *placeholders_check(const GPtrArray *words, unsigned int available);

/* NULL for no command. The caller frees the list. */
GStrv placeholders_expand(const GPtrArray *words, const char *const values[PLACEHOLDER_COUNT]);
