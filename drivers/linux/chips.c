#include "drivers/linux/chips.h"

#include <errno.h>
#include <fnmatch.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

void chips_open(struct chips *chips)
{
	glob_t paths = { .gl_pathc = 0 };

	*chips = (struct chips){ .count = 0 };
	glob("/dev/gpiochip*", 0, NULL, &paths);
	for (size_t i = 0; i < paths.gl_pathc && chips->count < CHIPS_MAX; i++) {
		struct stat status;

		/* Raspberry Pi OS keeps a chip's former number as a link. */
		if (lstat(paths.gl_pathv[i], &status) != 0 || S_ISLNK(status.st_mode))
			continue;
		chips->devices[chips->count] = status.st_rdev;
		chips->open[chips->count] = chip_open(paths.gl_pathv[i]);
		if (chips->open[chips->count] != NULL)
			chips->count++;
		else
			chips->open_error = errno;
	}
	globfree(&paths);
}

void chips_close(struct chips *chips)
{
	while (chips->count > 0)
		chip_close(chips->open[--chips->count]);
}

static bool is_match(const struct chips *chips, size_t index, const char *pattern)
{
	const char *label = chip_label(chips->open[index]);
	struct stat status;

	if (pattern[0] == '/' && stat(pattern, &status) == 0)
		return S_ISCHR(status.st_mode) && status.st_rdev == chips->devices[index];
	return strcmp(pattern, label) == 0 || fnmatch(pattern, label, 0) == 0;
}

struct chip *chips_find(const struct chips *chips, const char *pattern, struct trouble *trouble)
{
	char labels[CHIPS_MAX * (CHIP_NAME_SIZE + 4)] = "";
	struct chip *found = NULL;
	size_t matches = 0;

	for (size_t i = 0; i < chips->count; i++) {
		const char *label = chip_label(chips->open[i]);
		const size_t used = strlen(labels);

		snprintf(&labels[used], sizeof(labels) - used, "%s\"%s\"", i > 0 ? ", " : "",
			 label);
		if (is_match(chips, i, pattern)) {
			found = chips->open[i];
			matches++;
		}
	}
	if (matches == 1)
		return found;
	if (matches > 1)
		trouble_set(trouble,
			    "several GPIO chips match \"%s\"; name one of %s, or give the path of "
			    "its device",
			    pattern, labels);
	else if (chips->open_error != 0)
		trouble_set(trouble,
			    "GPIO chip \"%s\" is not found, and a /dev/gpiochip* cannot be opened: "
			    "%s%s",
			    pattern, strerror(chips->open_error),
			    chips->open_error == EACCES
				    ? "; run \"sudo usermod -aG gpio $USER\" and log in again"
				    : "");
	else if (chips->count == 0)
		trouble_set(trouble,
			    "there is no GPIO chip \"%s\": this machine has no /dev/gpiochip*; "
			    "without hardware, use --rig sim or --rig mega2560",
			    pattern);
	else
		trouble_set(trouble, "there is no GPIO chip \"%s\"; this machine has %s", pattern,
			    labels);
	return NULL;
}
