/* Finds the scenario files under the paths that a user names, and the site of each. */
#pragma once

#include "bench/text/problems.h"

/* Both are interned. */
struct scenario_file {
	const char *path;
	const char *site_path; /* NULL if it has none */
};

/*
 * Returns an array of struct scenario_file. `site_path`, if not NULL, is every file's site.
 * With no paths it gives the generic suite if there is a site, and else looks in this folder.
 */
GArray *discover_files(const char *const *paths, const char *site_path, struct problems *problems);
