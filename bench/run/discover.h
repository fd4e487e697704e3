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
 * The files of the site and the rig are no scenarios.
 */
GArray *discover_files(const char *const *paths, const char *site_path, const char *rig_path,
		       struct problems *problems);

/* The nearest site.lua in a file's folder or above, or NULL. */
const char *discover_site(const char *file);
