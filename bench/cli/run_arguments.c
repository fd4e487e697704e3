#include "bench/cli/run_arguments.h"

#include <string.h>

#include "bench/run/pool.h"
#include "bench/text/duration.h"
#include "reports/folder/folder.h"

static bool read_count(const char *text, uint32_t min, uint32_t max, uint32_t *value)
{
	guint64 parsed = *value;

	if (text != NULL && !g_ascii_string_to_unsigned(text, 10, min, max, &parsed, NULL))
		return false;
	*value = (uint32_t)parsed;
	return true;
}

bool run_arguments_count(const struct subcommand *subcommand, const char *option, const char *text,
			 uint32_t min, uint32_t max, uint32_t *value)
{
	if (read_count(text, min, max, value))
		return true;
	arguments_complain(subcommand, "%s takes a whole number from %u to %u, not \"%s\"", option,
			   min, max, text);
	return false;
}

bool run_arguments_time(const struct subcommand *subcommand, const char *option, const char *text,
			int64_t *time_ns)
{
	if (text == NULL || duration_parse(text, time_ns))
		return true;
	arguments_complain(subcommand, "%s takes a time such as 30s or 10min, not \"%s\"", option,
			   text);
	return false;
}

static bool read_shard(const struct subcommand *subcommand, const char *text,
		       struct run_options *options)
{
	g_auto(GStrv) parts = g_strsplit(text != NULL ? text : "1/1", "/", -1);

	if (g_strv_length(parts) == 2 &&
	    read_count(parts[1], 1, PART_SHARDS_MAX, &options->shard_count) &&
	    read_count(parts[0], 1, options->shard_count, &options->shard))
		return true;
	arguments_complain(subcommand, "--shard takes I/N with I from 1 to N, not \"%s\"", text);
	return false;
}

static GArray *entries_new(struct run_arguments *typed, const struct run_syntax *syntax)
{
	const GOptionEntry selecting[] = {
		{ "site", 0, 0, OPTION_TEXT, &typed->site,
		  "The site (default: the nearest site.lua above each file)", "SITE" },
		{ "generic", 0, 0, OPTION_FLAG, &typed->adds_generic,
		  "Add the generic suite, for each site", NULL },
		{ "filter", 0, 0, OPTION_TEXT, &typed->filter,
		  "Only scenarios whose name holds this text", "TEXT" },
		{ "scenario", 0, 0, OPTION_TEXT, &typed->scenario,
		  "Only scenarios with exactly this name", "NAME" },
		{ "tag", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &typed->tags,
		  "Only scenarios with this tag, or with any of several", "T" },
		{ "list", 0, 0, OPTION_FLAG, &typed->lists_only, "List the scenarios, and run none",
		  NULL },
	};
	const GOptionEntry common[] = {
		{ "rig", 0, 0, OPTION_TEXT, &typed->rig, "sim (default), mega2560, or a rig file",
		  "RIG" },
		{ "out", 0, 0, OPTION_TEXT, &typed->out,
		  "Where the reports go (default: " RUN_DEFAULT_OUT ")", "DIR" },
		{ "seed", 0, 0, OPTION_TEXT, &typed->seed, "For all that is random (default: 1)",
		  "N" },
		{ "jobs", 'j', 0, OPTION_TEXT, &typed->jobs,
		  "So many at a time (default: one for each core)", "N" },
		{ "shard", 0, 0, OPTION_TEXT, &typed->shard, "Only part I of N, counted from 1",
		  "I/N" },
		{ "wait", 0, 0, OPTION_TEXT, &typed->wait,
		  "Wait so long, such as 10min, for a rig that another run holds", "TIME" },
		{ "unchecked", 0, 0, OPTION_FLAG, &typed->is_unchecked,
		  "Let a wrong control table through to the target", NULL },
		{ "every-cycle", 0, 0, OPTION_FLAG, &typed->every_cycle,
		  "On sim, also run the cycles that change nothing", NULL },
	};
	GArray *entries = g_array_new(TRUE, TRUE, sizeof(GOptionEntry));

	g_array_append_vals(entries, selecting,
			    syntax->selects_scenarios ? G_N_ELEMENTS(selecting) : 0);
	g_array_append_vals(entries, common, G_N_ELEMENTS(common));
	for (const GOptionEntry *own = syntax->own; own->long_name != NULL; own++)
		g_array_append_vals(entries, own, 1);
	return entries;
}

const char *run_arguments_find(char **arguments, const char *option, const char *otherwise)
{
	const size_t length = strlen(option);
	const char *value = otherwise;

	for (; *arguments != NULL && strcmp(*arguments, "--") != 0; arguments++) {
		if (strcmp(*arguments, "--list") == 0)
			return NULL;
		if (strcmp(*arguments, option) == 0)
			value = arguments[1];
		else if (g_str_has_prefix(*arguments, option) && (*arguments)[length] == '=')
			value = *arguments + length + 1;
	}
	return value;
}

/* Before any option is judged, or last night's pass would stand for a run that never began. */
static void clear_old_reports(const char *out, const char *rig)
{
	g_autofree char *results = g_build_filename(out != NULL ? out : "", "results.json", NULL);

	/* The run meets the same error, and reports it. */
	if (out != NULL && *out != '\0' && g_file_test(results, G_FILE_TEST_IS_REGULAR))
		g_free(report_folder_clear(out, rig, 1));
}

bool run_arguments_parse(struct run_arguments *typed, const struct subcommand *subcommand,
			 char **arguments, const struct run_syntax *syntax)
{
	g_autoptr(GArray) entries = entries_new(typed, syntax);
	struct run_options *options = &typed->options;

	typed->operands = arguments_parse(
		subcommand, arguments, &g_array_index(entries, GOptionEntry, 0), syntax->epilogue);
	*options = (struct run_options){
		.paths = (const char *const *)typed->operands,
		.tags = (const char *const *)typed->tags,
		.site = typed->site,
		.filter = typed->filter,
		.scenario = typed->scenario,
		.rig = typed->rig != NULL ? typed->rig : "sim",
		.out = typed->out != NULL ? typed->out : RUN_DEFAULT_OUT,
		.seed = 1,
		.jobs = MIN(g_get_num_processors(), POOL_JOBS_MAX),
		.adds_generic = typed->adds_generic,
		.lists_only = typed->lists_only,
		.is_unchecked = typed->is_unchecked,
		.runs_every_cycle = typed->every_cycle,
	};
	if (!typed->lists_only && !g_strv_contains((const char *const *)arguments, "--no-reports"))
		clear_old_reports(typed->operands != NULL
					  ? options->out
					  : run_arguments_find(arguments, "--out", RUN_DEFAULT_OUT),
				  options->rig);
	return typed->operands != NULL &&
	       run_arguments_count(subcommand, "--seed", typed->seed, 0, UINT32_MAX,
				   &options->seed) &&
	       run_arguments_count(subcommand, "--jobs", typed->jobs, 1, POOL_JOBS_MAX,
				   &options->jobs) &&
	       read_shard(subcommand, typed->shard, options) &&
	       run_arguments_time(subcommand, "--wait", typed->wait, &options->patience_ns);
}

void run_arguments_clear(struct run_arguments *typed)
{
	char *const texts[] = { typed->site,   typed->rig,      typed->out,
				typed->filter, typed->scenario, typed->seed,
				typed->jobs,   typed->shard,    typed->wait };

	for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
		g_free(texts[i]);
	g_strfreev(typed->tags);
	g_strfreev(typed->operands);
}
