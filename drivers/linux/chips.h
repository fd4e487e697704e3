/* The machine's GPIO chips. They are chosen by label, since their numbers change between kernels.
 */
#pragma once

#include <sys/types.h>

#include "drivers/linux/chip.h"
#include "drivers/linux/trouble.h"

#define CHIPS_MAX 64

struct chips {
	struct chip *open[CHIPS_MAX];
	dev_t devices[CHIPS_MAX];
	size_t count;
	int open_error; /* why one could not be opened, or 0 */
};

void chips_open(struct chips *chips);
void chips_close(struct chips *chips);

/* The one chip whose label matches, or NULL. A path names a device, for chips of the same label. */
struct chip *chips_find(const struct chips *chips, const char *pattern, struct trouble *trouble);
