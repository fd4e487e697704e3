/* Builds a site's firmware for a kind of board, from the core's sources. */
#pragma once

#include "bench/site/site.h"
#include "drivers/linux/trouble.h"

enum board_kind {
	BOARD_MEGA2560,
	BOARD_LINUX,
	BOARD_UNKNOWN,
};

extern const char *const board_kind_words[];

enum firmware_outcome {
	FIRMWARE_BUILT,
	FIRMWARE_DOES_NOT_FIT,
	FIRMWARE_FAILED,
};

/* All interned, and the paths absolute. */
struct firmware {
	const char *folder;
	const char *image;
	const char *pin_table;
	const char *identity; /* what it will report */
	const char *summary;
};

/* An image from an earlier build is removed first, so a failure leaves none to be flashed. */
enum firmware_outcome firmware_build(const struct site *site, const struct site_board *board,
				     enum board_kind kind, const char *folder,
				     struct firmware *firmware, struct trouble *trouble);

/* "SITE-KIND", or "SITE-BOARD-KIND" where there are several, harmless as the name of a folder. The
 * caller frees it. */
char *firmware_folder_name(const struct site *site, const struct site_board *board,
			   enum board_kind kind);
