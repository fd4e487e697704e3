#include "bench/run/discover.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "bench/diagram/read.h"
#include "bench/diagram/recording.h"
#include "bench/rigs/home.h"
#include "bench/text/suggest.h"

#define SITE_FILE "site.lua"
#define GENERIC_FOLDER "generic"

/* Files in a folder of scenarios that are something else. */
static const char *const passed_over[] = { SITE_FILE, "bindings.lua", "risks.lua", "rig.lua",
					   "lib",     "rigs",         NULL };

struct walk {
	struct problems *problems;
	GHashTable *seen; /* real paths, against links that loop and files named twice */
	GPtrArray *files;
	GPtrArray *sites;       /* the site files that the walk came by */
	GPtrArray *named_sites; /* and those among the paths, as from a shell's *.lua */
};

static const char *real_path(const char *path)
{
	char *real = realpath(path, NULL);
	const char *interned = g_intern_string(real != NULL ? real : path);

	free(real);
	return interned;
}

static const char *join(const char *folder, const char *name)
{
	g_autofree char *path = g_build_filename(folder, name, NULL);

	return g_intern_string(strcmp(folder, ".") == 0 ? name : path);
}

static const char *parent_of(const char *path)
{
	g_autofree char *name = g_path_get_basename(path);
	g_autofree char *parent = g_path_get_dirname(path);

	if (strcmp(name, ".") == 0 || strcmp(name, "..") == 0)
		return join(path, "..");
	return g_intern_string(parent);
}

static int compare_backwards(const void *one, const void *other)
{
	return strcmp(*(const char *const *)other, *(const char *const *)one);
}

/* Or each run would find the scenarios that the run before has written. */
static bool is_among_reports(const char *folder)
{
	static const char *const written[] = { RECORDING_FOLDER, RUN_HAZARDS_FOLDER, NULL };
	g_autofree char *name = g_path_get_basename(folder);
	g_autofree char *results = g_build_filename(folder, "..", "results.json", NULL);

	return word_index(written, name) >= 0 && g_file_test(results, G_FILE_TEST_EXISTS);
}

static bool is_worth_opening(const char *path)
{
	g_autofree char *lower = g_ascii_strdown(path, -1);

	if (g_file_test(path, G_FILE_TEST_IS_DIR))
		return !is_among_reports(path);
	return g_str_has_suffix(lower, ".lua") || diagram_is_in(path);
}

/* Adds a folder's entries to the stack of pending paths, so that they come off it by name. */
static void open_folder(struct walk *walk, const char *path, GPtrArray *pending)
{
	g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
	g_autoptr(GPtrArray) entries = g_ptr_array_new();
	const char *name = NULL;

	if (folder == NULL) {
		problems_error(walk->problems, (struct place){ path, 0 }, "cannot be read: %s",
			       g_strerror(errno));
		return;
	}
	while ((name = g_dir_read_name(folder)) != NULL) {
		const char *entry = join(path, name);

		if (strcmp(name, SITE_FILE) == 0)
			g_ptr_array_add(walk->sites, (void *)entry);
		if (name[0] != '.' && word_index(passed_over, name) < 0 && is_worth_opening(entry))
			g_ptr_array_add(entries, (void *)entry);
	}
	g_ptr_array_sort(entries, compare_backwards);
	g_ptr_array_extend(pending, entries, NULL, NULL);
}

static const char *nearest_entry(const char *path)
{
	const char *parent = parent_of(path);
	g_autoptr(GDir) folder = g_dir_open(parent, 0, NULL);
	struct suggestion suggestion = suggestion_start(path);
	const char *name = NULL;

	while (folder != NULL && (name = g_dir_read_name(folder)) != NULL)
		suggestion_offer(&suggestion, join(parent, name));
	return suggestion_text(&suggestion);
}

static void walk_path(struct walk *walk, const char *root)
{
	g_autoptr(GPtrArray) pending = g_ptr_array_new();
	g_autofree char *name = g_path_get_basename(root);

	if (!g_file_test(root, G_FILE_TEST_EXISTS)) {
		problems_error(walk->problems, (struct place){ root, 0 },
			       "there is no such file or folder%s", nearest_entry(root));
		return;
	}
	if (strcmp(name, SITE_FILE) == 0)
		g_ptr_array_add(walk->named_sites, (void *)root);
	/* As a shell's *.lua would name it. */
	if (word_index(passed_over, name) >= 0 && !g_file_test(root, G_FILE_TEST_IS_DIR))
		return;
	g_ptr_array_add(pending, (void *)root);
	while (pending->len > 0) {
		const char *path = g_ptr_array_steal_index(pending, pending->len - 1);

		if (!g_hash_table_add(walk->seen, (void *)real_path(path)))
			continue;
		if (g_file_test(path, G_FILE_TEST_IS_DIR))
			open_folder(walk, path, pending);
		else
			g_ptr_array_add(walk->files, (void *)path);
	}
}

const char *discover_site(const char *file)
{
	for (const char *folder = parent_of(file);; folder = parent_of(folder)) {
		if (g_file_test(join(folder, SITE_FILE), G_FILE_TEST_EXISTS))
			return join(folder, SITE_FILE);
		if (strcmp(real_path(folder), "/") == 0 || !g_file_test(folder, G_FILE_TEST_IS_DIR))
			return NULL;
	}
}

/* Named from here where that is shorter. */
const char *discover_suite(void)
{
	g_autofree char *here = g_strconcat(real_path("."), "/", NULL);
	const char *path = home_path("scenarios/" GENERIC_FOLDER);

	return g_str_has_prefix(path, here) ? g_intern_string(path + strlen(here)) : path;
}

static bool is_generic(const char *file)
{
	g_autofree char *folder = g_path_get_basename(real_path(parent_of(file)));

	return strcmp(folder, GENERIC_FOLDER) == 0;
}

static struct walk walk_start(struct problems *problems)
{
	return (struct walk){ problems, g_hash_table_new(NULL, NULL), g_ptr_array_new(),
			      g_ptr_array_new(), g_ptr_array_new() };
}

static void walk_end(struct walk *walk)
{
	g_hash_table_unref(walk->seen);
	g_ptr_array_unref(walk->files);
	g_ptr_array_unref(walk->sites);
	g_ptr_array_unref(walk->named_sites);
}

static bool are_alike(const char *one, const char *other)
{
	g_autofree char *name = g_path_get_basename(one);
	g_autofree char *other_name = g_path_get_basename(other);
	g_autofree char *text = NULL;
	g_autofree char *other_text = NULL;

	return strcmp(name, other_name) == 0 && g_file_test(one, G_FILE_TEST_IS_REGULAR) &&
	       g_file_get_contents(one, &text, NULL, NULL) &&
	       g_file_get_contents(other, &other_text, NULL, NULL) && strcmp(text, other_text) == 0;
}

/* A copy counts too, as in a source tree beside an installed program. */
static const char *suite_file_of(const char *path, const GPtrArray *suite)
{
	const char *real = real_path(path);

	for (guint i = 0; i < suite->len; i++)
		if (are_alike(real, suite->pdata[i]))
			return suite->pdata[i];
	return NULL;
}

/* Adds it to `sites` if it is new, and returns the path by which it stands there. */
static const char *meet_site(GPtrArray *sites, GHashTable *by_folder, const char *path)
{
	const char *folder = real_path(parent_of(path));

	if (!g_hash_table_contains(by_folder, folder)) {
		g_hash_table_insert(by_folder, (void *)folder, (void *)path);
		g_ptr_array_add(sites, (void *)path);
	}
	return g_hash_table_lookup(by_folder, folder);
}

/* Returns the sites that were met, each once. */
static GPtrArray *assign_sites(const struct walk *walk, const char *site_path,
			       const GPtrArray *suite, GArray *files)
{
	g_autoptr(GHashTable) by_folder = g_hash_table_new(NULL, NULL);
	g_autoptr(GArray) generic = g_array_new(FALSE, FALSE, sizeof(struct scenario_file));
	GPtrArray *sites = g_ptr_array_new();

	if (site_path != NULL)
		meet_site(sites, by_folder, site_path);
	for (guint i = 0; i < walk->files->len; i++) {
		const char *path = walk->files->pdata[i];
		const char *site = site_path != NULL ? site_path : discover_site(path);
		const struct scenario_file file = { path,
						    site != NULL ? meet_site(sites, by_folder, site)
								 : NULL,
						    suite_file_of(path, suite) };

		g_array_append_vals(
			site == NULL && walk->sites->len > 0 && is_generic(path) ? generic : files,
			&file, 1);
	}
	for (guint i = 0; i < walk->sites->len && site_path == NULL; i++) {
		const char *site = meet_site(sites, by_folder, walk->sites->pdata[i]);

		for (guint j = 0; j < generic->len; j++) {
			g_array_index(generic, struct scenario_file, j).site_path = site;
			g_array_append_vals(files, &g_array_index(generic, struct scenario_file, j),
					    1);
		}
	}
	for (guint i = 0; i < walk->named_sites->len && site_path == NULL; i++)
		meet_site(sites, by_folder, walk->named_sites->pdata[i]);
	return sites;
}

/* Adds the files of the suite that the site lacks, or notes that it has no file at all. */
static void complete_site(struct discovery *found, const char *site, const GPtrArray *suite)
{
	g_autoptr(GHashTable) present = g_hash_table_new(NULL, NULL);

	for (guint i = 0; i < found->files->len; i++) {
		const struct scenario_file *file =
			&g_array_index(found->files, struct scenario_file, i);

		if (file->site_path == site)
			g_hash_table_add(present, (void *)file->suite_file);
	}
	if (suite == NULL && g_hash_table_size(present) == 0)
		g_ptr_array_add(found->idle_sites, (void *)site);
	for (guint i = 0; suite != NULL && i < suite->len; i++)
		if (!g_hash_table_contains(present, suite->pdata[i]))
			g_array_append_vals(
				found->files,
				&(struct scenario_file){ suite->pdata[i], site, suite->pdata[i] },
				1);
}

struct discovery discover_files(const struct run_options *options, struct problems *problems)
{
	const char *site_path = g_intern_string(options->site);
	const char *const *paths = options->paths;
	/* A run that does not ask for the suite goes on without it. */
	struct problems *passed = problems_new();
	struct walk walk = walk_start(problems);
	struct walk suite = walk_start(options->adds_generic ? problems : passed);

	walk_path(&suite, discover_suite());
	if (site_path != NULL)
		g_hash_table_add(walk.seen, (void *)real_path(site_path));
	g_hash_table_add(walk.seen, (void *)real_path(options->rig));
	if (paths == NULL || paths[0] == NULL)
		walk_path(&walk, site_path != NULL ? discover_suite() : g_intern_string("."));
	for (; paths != NULL && *paths != NULL; paths++)
		walk_path(&walk, g_intern_string(*paths));

	struct discovery found = { g_array_new(FALSE, FALSE, sizeof(struct scenario_file)),
				   g_ptr_array_new(), suite.files->len };
	g_autoptr(GPtrArray) sites = assign_sites(&walk, site_path, suite.files, found.files);

	for (guint i = 0; i < sites->len; i++)
		complete_site(&found, sites->pdata[i], options->adds_generic ? suite.files : NULL);
	walk_end(&suite);
	walk_end(&walk);
	problems_free(passed);
	return found;
}

void discovery_clear(struct discovery *discovery)
{
	g_array_unref(discovery->files);
	g_ptr_array_unref(discovery->idle_sites);
}
