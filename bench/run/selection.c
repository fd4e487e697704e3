#include "bench/run/selection.h"

#include <string.h>

#include "bench/diagram/load.h"
#include "bench/lua/watchdog.h"
#include "bench/run/discover.h"
#include "bench/run/quarantine.h"
#include "bench/run/worker_result.h"
#include "bench/site/load.h"
#include "bench/text/digest.h"
#include "bench/text/quote.h"
#include "reports/plain_text.h"

struct listed_file {
	const char *path;
	const struct site *site;
	GPtrArray *results; /* NULL until listed */
	bool is_generic;
};

struct listing {
	const struct run_options *options;
	GArray *files;
	GArray *unlisted; /* of guint: indices into `files` */
	struct quarantine *quarantine;
	GHashTable *keys; /* each with its site's name */
};

static struct scenario_result *result_for_file(const char *path, const struct site *site)
{
	g_autofree char *name = g_path_get_basename(path);

	return scenario_result_new(name, path, site != NULL ? site->name : NULL);
}

static GPtrArray *list_of(struct scenario_result *result)
{
	GPtrArray *results = g_ptr_array_new();

	g_ptr_array_add(results, result);
	return results;
}

static void add_broken_file(struct listing *listing, const char *path, const char *message)
{
	struct scenario_result *result = result_for_file(path, NULL);

	scenario_result_conclude(result, VERDICT_ERROR, message);
	g_array_append_vals(listing->files,
			    &(struct listed_file){ path, NULL, list_of(result), false }, 1);
}

struct site_test {
	const char *path;
	bool is_unchecked;
	char *complaint;
};

static bool load_in_worker(void *data, guint task, FILE *output)
{
	const struct site_test *test = data;
	struct problems *problems = problems_new();

	(void)task;
	/* What the file prints is shown when it is loaded for good. */
	if (freopen("/dev/null", "w", stderr) != NULL)
		site_free(site_load(test->path, test->is_unchecked, problems));

	g_autofree char *text = problems_text(problems);

	problems_free(problems);
	return !watchdog_has_expired() || fputs(text, output) != EOF;
}

static void take_site_test(void *data, guint task, const struct pool_outcome *outcome)
{
	(void)task;
	if (*outcome->output != '\0')
		((struct site_test *)data)->complaint = g_strchomp(g_strdup(outcome->output));
}

/*
 * A site file that never ends may take its process with it, so a worker tries it first.
 * Returns NULL, or why it was stopped, which the caller frees.
 */
static char *try_site(const char *path, bool is_unchecked)
{
	struct site_test test = { path, is_unchecked, NULL };

	pool_run(&(struct pool_work){ 1, 1, &test, load_in_worker, take_site_test, NULL });
	return test.complaint;
}

static const struct site *site_of(struct selection *selection, struct listing *listing,
				  const char *path)
{
	if (g_hash_table_contains(selection->sites, path))
		return g_hash_table_lookup(selection->sites, path);

	const bool is_unchecked = listing->options->is_unchecked;
	g_autofree char *complaint = try_site(path, is_unchecked);
	struct problems *problems = problems_new();
	struct site *site = complaint == NULL && pool_caught_signal() == 0
				    ? site_load(path, is_unchecked, problems)
				    : NULL;
	g_autofree char *text = problems_text(problems);
	g_autofree char *plain = plain_text(text);

	if (complaint != NULL || problems_error_count(problems) > 0)
		add_broken_file(listing, path, complaint != NULL ? complaint : text);
	else if (*text != '\0')
		fprintf(stderr, "%s\n", plain);
	problems_free(problems);
	g_hash_table_insert(selection->sites, (void *)path, site);
	return site;
}

static void add_file(struct selection *selection, struct listing *listing,
		     const struct scenario_file *file)
{
	if (file->site_path == NULL) {
		g_autofree char *message = place_prefix(
			(struct place){ file->path, 0 },
			"there is no site.lua in its folder or above; name a site with --site");

		add_broken_file(listing, file->path, message);
		return;
	}

	const struct site *site = site_of(selection, listing, file->site_path);

	if (site == NULL)
		return;
	g_array_append_vals(listing->unlisted, &listing->files->len, 1);
	g_array_append_vals(
		listing->files,
		&(struct listed_file){ file->path, site, NULL, file->suite_file != NULL }, 1);
}

static struct listed_file *file_of_task(const struct listing *listing, guint task)
{
	return &g_array_index(listing->files, struct listed_file,
			      g_array_index(listing->unlisted, guint, task));
}

static bool list_in_worker(void *data, guint task, FILE *output)
{
	const struct listing *listing = data;
	const struct listed_file *file = file_of_task(listing, task);
	struct script *script = diagram_load_any(file->path, file->site, listing->options->seed);
	g_autoptr(GPtrArray) results = script_list(script);
	bool is_sent = true;

	script_free(script);
	for (guint i = 0; i < results->len && is_sent; i++)
		is_sent = worker_result_send(results->pdata[i], output);
	return is_sent;
}

static void take_listing(void *data, guint task, const struct pool_outcome *outcome)
{
	struct listed_file *file = file_of_task(data, task);
	struct scenario_result *stand_in = result_for_file(file->path, file->site);

	file->results = worker_results_take(outcome, stand_in);
	if (file->results == NULL)
		file->results = list_of(stand_in);
	else
		scenario_result_free(stand_in);
}

static char *folded(const char *text)
{
	g_autofree char *plain = plain_text(text);

	return g_utf8_normalize(plain, -1, G_NORMALIZE_NFC);
}

static bool has_tag(const struct scenario_result *result, const char *const *tags)
{
	for (; *tags != NULL; tags++) {
		g_autofree char *tag = folded(*tags);

		if (g_ptr_array_find_with_equal_func(result->tags, tag, g_str_equal, NULL))
			return true;
	}
	return false;
}

static bool is_wanted(const struct run_options *options, const struct scenario_result *result)
{
	g_autofree char *name = folded(result->name);
	g_autofree char *filter = folded(options->filter != NULL ? options->filter : "");
	g_autofree char *exact = plain_text(options->scenario);
	const bool is_broken = result->message != NULL;

	/* Nobody knows what a broken file would have held, or what tags a broken scenario has. */
	if (is_broken && result->line == 0)
		return true;
	return strstr(name, filter) != NULL &&
	       (exact == NULL || g_str_equal(exact, result->name)) &&
	       (options->tags == NULL || is_broken || has_tag(result, options->tags));
}

void entry_describe(const struct entry *entry, const struct run_options *options,
		    struct scenario_result *result)
{
	if (entry->site == NULL)
		return;

	g_autofree char *for_file = run_options_command(options, entry->path, entry->site->file);
	g_autoptr(GString) command = g_string_new(for_file);

	if (result->line != 0)
		quote_append_argument(g_string_append(command, " --scenario"), result->name);
	result->command = plain_text(command->str);
	result->site_file = plain_text(entry->site->file);
	result->is_generic = entry->is_generic;
}

/* From the site's folder, or else with its own folder's name, as in "generic/routes.lua". */
static char *portable_path(const struct listed_file *file)
{
	g_autofree char *path = g_canonicalize_filename(file->path, NULL);
	g_autofree char *site =
		g_canonicalize_filename(file->site != NULL ? file->site->file : file->path, NULL);
	g_autofree char *folder = g_path_get_dirname(path);

	strrchr(site, '/')[1] = '\0';
	return plain_text(path + (g_str_has_prefix(path, site)
					  ? strlen(site)
					  : (size_t)(strrchr(folder, '/') - folder) + 1));
}

static void give_key(const struct listing *listing, struct scenario_result *result,
		     const char *path)
{
	const char *site = result->site != NULL ? result->site : "";

	result->key = g_strjoin(": ", path, result->name, NULL);
	for (guint number = 2;
	     !g_hash_table_add(listing->keys, g_strjoin("\n", site, result->key, NULL)); number++) {
		g_free(result->key);
		result->key = g_strdup_printf("%s: %s (%u)", path, result->name, number);
	}
}

/* Returns whether it falls to this shard. */
static bool count_in(struct selection *selection, const struct run_options *options,
		     struct scenario_result *result)
{
	selection->digest =
		digest_text(selection->digest, result->site != NULL ? result->site : "");
	selection->digest = digest_text(selection->digest, result->key);
	result->number = ++selection->count_before_sharding;
	return (result->number - 1) % options->shard_count == options->shard - 1;
}

/* Interned: "--filter or --tag". */
static const char *narrowing_options(const struct run_options *options)
{
	const char *names[4] = { NULL };
	size_t count = 0;

	if (options->filter != NULL)
		names[count++] = "--filter";
	if (options->scenario != NULL)
		names[count++] = "--scenario";
	if (options->tags != NULL)
		names[count] = "--tag";

	g_autofree char *text = g_strjoinv(" or ", (char **)names);

	return g_intern_string(text);
}

static void add_scope(struct selection *selection, const struct discovery *found,
		      const struct site *site, const char *site_path)
{
	g_autoptr(GHashTable) suite_files = g_hash_table_new(NULL, NULL);
	struct suite_scope *scope = g_new0(struct suite_scope, 1);

	for (guint i = 0; i < found->files->len; i++) {
		const struct scenario_file *file =
			&g_array_index(found->files, struct scenario_file, i);

		if (file->site_path == site_path && file->suite_file != NULL)
			g_hash_table_add(suite_files, (void *)file->suite_file);
	}
	if (g_hash_table_size(suite_files) > 0)
		scope->share = g_hash_table_size(suite_files) == found->suite_size ? SUITE_ALL
										   : SUITE_SOME;
	g_hash_table_insert(selection->scopes, (void *)site, scope);
}

static void add_scopes(struct selection *selection, const struct discovery *found)
{
	GHashTableIter each;
	void *path = NULL, *site = NULL;

	for (g_hash_table_iter_init(&each, selection->sites);
	     g_hash_table_iter_next(&each, &path, &site);)
		if (site != NULL)
			add_scope(selection, found, site, path);
	g_ptr_array_extend(selection->idle_sites, found->idle_sites, NULL, NULL);
}

static void select_from(struct selection *selection, const struct listing *listing,
			const struct listed_file *file)
{
	const struct run_options *options = listing->options;
	g_autofree char *path = portable_path(file);
	struct suite_scope *scope =
		file->is_generic ? g_hash_table_lookup(selection->scopes, file->site) : NULL;

	g_ptr_array_add(selection->paths, (void *)file->path);
	for (guint i = 0; file->results != NULL && i < file->results->len; i++) {
		const struct entry entry = { file->path, file->site, i, file->results->pdata[i],
					     file->is_generic };
		const bool is_selected = is_wanted(options, entry.result);

		entry_describe(&entry, options, entry.result);
		give_key(listing, entry.result, path);
		quarantine_apply(listing->quarantine, entry.result);
		if (scope != NULL)
			scope->count++;
		if (scope != NULL && !is_selected)
			scope->narrowed_by = narrowing_options(options);
		if (is_selected && count_in(selection, options, entry.result))
			g_array_append_vals(selection->entries, &entry, 1);
		else
			scenario_result_free(entry.result);
	}
	if (file->results != NULL)
		g_ptr_array_unref(file->results);
}

static struct selection *selection_new(void)
{
	struct selection *selection = g_new0(struct selection, 1);

	selection->entries = g_array_new(FALSE, FALSE, sizeof(struct entry));
	selection->digest = DIGEST_START;
	selection->paths = g_ptr_array_new();
	selection->warnings = g_ptr_array_new_with_free_func(g_free);
	selection->sites = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)site_free);
	selection->scopes = g_hash_table_new_full(NULL, NULL, NULL, g_free);
	selection->idle_sites = g_ptr_array_new();
	return selection;
}

struct selection *selection_of_site(struct site *site, const char *name)
{
	struct selection *selection = selection_new();
	const struct entry entry = { site->file, site, 0,
				     scenario_result_new(name, site->file, site->name), false };

	g_hash_table_insert(selection->sites, (void *)site->file, site);
	g_array_append_vals(selection->entries, &entry, 1);
	return selection;
}

struct selection *selection_make(const struct run_options *options, struct problems *problems)
{
	struct selection *selection = selection_new();
	struct discovery found = discover_files(options, problems);
	g_autoptr(GArray) files = g_array_new(FALSE, FALSE, sizeof(struct listed_file));
	g_autoptr(GArray) unlisted = g_array_new(FALSE, FALSE, sizeof(guint));
	g_autoptr(GHashTable) keys = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
	struct listing listing = { options, files, unlisted,
				   quarantine_load(options->quarantine, problems), keys };

	for (guint i = 0; i < found.files->len && problems_error_count(problems) == 0; i++)
		add_file(selection, &listing, &g_array_index(found.files, struct scenario_file, i));
	add_scopes(selection, &found);
	discovery_clear(&found);
	pool_run(&(struct pool_work){ unlisted->len, options->jobs, &listing, list_in_worker,
				      take_listing, NULL });
	for (guint i = 0; i < files->len; i++)
		select_from(selection, &listing, &g_array_index(files, struct listed_file, i));
	quarantine_add_warnings(listing.quarantine, selection->warnings);
	quarantine_free(listing.quarantine);
	return selection;
}

void selection_free(struct selection *selection)
{
	if (selection == NULL)
		return;
	for (guint i = 0; i < selection->entries->len; i++)
		scenario_result_free(selection_at(selection, i)->result);
	g_array_unref(selection->entries);
	g_ptr_array_unref(selection->paths);
	g_ptr_array_unref(selection->warnings);
	g_hash_table_unref(selection->scopes);
	g_ptr_array_unref(selection->idle_sites);
	g_hash_table_unref(selection->sites);
	g_free(selection);
}
