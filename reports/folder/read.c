#include "reports/folder/read.h"

#include <errno.h>

#include "reports/fmea_read.h"
#include "reports/json.h"
#include "reports/json_value.h"

static char *check_format(const json_t *object, const char *path, int known)
{
	const json_int_t format = json_integer_value(json_object_get(object, "format"));

	if (format > known)
		return g_strdup_printf(
			"%s: it has format %lld, and this railbench knows only format %d", path,
			(long long)format, known);
	return format < 1 ? g_strconcat(path, ": it is not a report of railbench", NULL) : NULL;
}

/* An editor may have added one. No JSON begins with any of its bytes. */
static void skip_byte_order_mark(FILE *stream)
{
	const unsigned char *mark = (const unsigned char *)"\xef\xbb\xbf";
	int byte = fgetc(stream);

	for (; *mark != '\0' && byte == *mark; mark++)
		byte = fgetc(stream);
	ungetc(byte, stream);
}

static json_t *load(const char *path, int format, char **error)
{
	FILE *stream = fopen(path, "re");
	json_error_t fault;

	if (stream == NULL) {
		*error = g_strdup_printf("%s: cannot be read: %s", path, g_strerror(errno));
		return NULL;
	}
	skip_byte_order_mark(stream);

	json_t *object = json_loadf(stream, JSON_REJECT_DUPLICATES, &fault);

	fclose(stream);
	*error = object != NULL ? check_format(object, path, format)
				: g_strdup_printf("%s:%d: it is damaged: %s", path, fault.line,
						  fault.text);
	if (*error == NULL)
		return object;
	json_decref(object);
	return NULL;
}

static bool read_part(json_t *item, struct run_part *part)
{
	const char *command = NULL, *selection = NULL;
	json_int_t seed = 0, shard = 0, shard_count = 0;
	int is_complete = 0;
	unsigned int index = 0;

	if (json_unpack(item, "{ss sI ss sI sI sb}", "command", &command, "seed", &seed,
			"selection", &selection, "shard", &shard, "shards", &shard_count,
			"complete", &is_complete) != 0)
		return false;
	while (index < PART_COMMAND_COUNT && !g_str_equal(command, part_command_words[index]))
		index++;
	*part = (struct run_part){ (enum part_command)index,
				   json_interned_in(item, "rig"),
				   (uint32_t)seed,
				   g_ascii_strtoull(selection, NULL, 16),
				   (uint32_t)shard,
				   (uint32_t)shard_count,
				   is_complete != 0,
				   json_interned_in(item, "history_id"),
				   json_is_true(json_object_get(item, "spread")) };
	return index < PART_COMMAND_COUNT && part->rig != NULL && shard >= 1 &&
	       shard <= shard_count && shard_count <= PART_SHARDS_MAX;
}

static bool read_parts(const json_t *parts, struct run_result *run)
{
	g_array_set_size(run->parts, (guint)json_array_size(parts));
	for (guint i = 0; i < run->parts->len; i++)
		if (!read_part(json_array_get(parts, i), run_result_part(run, i)))
			return false;
	return run->parts->len > 0;
}

static char *read_scenarios(const json_t *scenarios, const char *path, struct run_result *run)
{
	for (size_t i = 0; i < json_array_size(scenarios); i++) {
		struct scenario_result *result = json_scenario_of(json_array_get(scenarios, i));

		if (result != NULL)
			g_ptr_array_add(run->scenarios, result);
		if (result == NULL || result->part >= run->parts->len)
			return g_strdup_printf("%s: it is damaged: scenario %zu cannot be read",
					       path, i + 1);
	}
	return NULL;
}

static char *read_results(const json_t *object, const char *path, struct run_result *run)
{
	const json_t *complete = json_object_get(object, "complete");
	const json_t *scenarios = json_object_get(object, "scenarios");

	run->is_complete = json_is_true(complete);
	if (!json_is_boolean(complete) || !json_is_array(scenarios) ||
	    !read_parts(json_object_get(object, "parts"), run) ||
	    !json_read_words(object, "gaps", run->gaps) ||
	    !json_read_words(object, "warnings", run->warnings) || !json_read_sites(object, run))
		return g_strconcat(path, ": it is damaged: a field of the run is missing or wrong",
				   NULL);
	return read_scenarios(scenarios, path, run);
}

static struct fmea *take_fmea(const json_t *object, const char *path, char **error)
{
	struct fmea *fmea = fmea_read(object);

	if (fmea == NULL)
		*error = g_strconcat(path,
				     json_object_get(object, "scenarios") != NULL
					     ? ": it is a run's results, not a campaign's fmea.json"
					     : ": it is damaged: a case is missing or wrong",
				     NULL);
	return fmea;
}

struct fmea *report_folder_read_fmea(const char *path, bool *is_complete, char **error)
{
	json_t *object = load(path, FMEA_FORMAT, error);
	struct fmea *fmea = object != NULL ? take_fmea(object, path, error) : NULL;

	*is_complete = json_is_true(json_object_get(object, "complete"));
	json_decref(object);
	return fmea;
}

static char *read_fmea(const char *folder, const json_t *results, struct run_result *run)
{
	g_autofree char *path = g_build_filename(folder, "fmea.json", NULL);
	char *error = NULL;
	json_t *object = load(path, FMEA_FORMAT, &error);

	if (object == NULL)
		return error;
	run->fmea = take_fmea(object, path, &error);
	if (run->fmea != NULL &&
	    !json_equal(json_object_get(object, "parts"), json_object_get(results, "parts")))
		error = g_strconcat(path, ": it does not belong to the results.json beside it",
				    NULL);
	json_decref(object);
	return error;
}

struct run_result *report_folder_read(const char *folder, char **error)
{
	g_autofree char *path = g_build_filename(folder, "results.json", NULL);
	json_t *object = load(path, RESULT_FORMAT, error);

	if (object == NULL)
		return NULL;

	const char *rig = json_interned_in(object, "rig");
	struct run_result *run =
		run_result_new(rig != NULL ? rig : "",
			       (uint32_t)json_integer_value(json_object_get(object, "seed")));

	*error = read_results(object, path, run);
	if (*error == NULL && run_result_has_part(run, PART_CAMPAIGN))
		*error = read_fmea(folder, object, run);
	json_decref(object);
	if (*error == NULL)
		return run;
	run_result_free(run);
	return NULL;
}
