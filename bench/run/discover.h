/* Finds the scenario files under the paths that a user names, and the site of each. */
#pragma once

#include "bench/run/options.h"
#include "bench/text/problems.h"

/* The text is interned. */
struct scenario_file {
	const char *path;
	const char *site_path;  /* NULL if it has none */
	const char *suite_file; /* the file of the generic suite that it is or copies, or NULL */
};

struct discovery {
	GArray *files;         /* of struct scenario_file */
	GPtrArray *idle_sites; /* those that the search met and no file runs on */
	guint suite_size;      /* how many files the generic suite has */
};

/*
 * With no paths it gives the generic suite if there is a site, and else looks in this folder.
 * The files of the site and the rig are no scenarios.
 */
struct discovery discover_files(const struct run_options *options, struct problems *problems);
void discovery_clear(struct discovery *discovery);

/* The folder of the program's own generic suite. */
const char *discover_suite(void);

/* The nearest site.lua in a file's folder or above, or NULL. */
const char *discover_site(const char *file);
