/* init: copies the starter site into a user's folder. */
#include <errno.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "bench/cli/commands.h"
#include "bench/lua/reader.h"
#include "bench/rigs/home.h"
#include "bench/run/options.h"
#include "bench/text/complaint.h"
#include "bench/text/quote.h"
#include "reports/plain_text.h"

#define STARTER "docs/examples/starter"
#define STARTER_NAME_LINE "site \"starter\""

struct starter_file {
	const char *name;
	const char *purpose;
	char *(*make_text)(void); /* NULL for a copy of the starter's file */
	bool may_exist;           /* a project may well have its own, which then stays */
};

static char *editor_settings_new(void)
{
	g_autofree char *library = g_utf8_make_valid(home_path("docs/editor"), -1);
	json_t *settings = json_pack("{s:s, s:{s:s, s:s, s:s, s:s}, s:[s], s:b}", "runtime.version",
				     "Lua 5.4", "runtime.builtin", "io", "disable", "os", "disable",
				     "debug", "disable", "package", "disable", "workspace.library",
				     library, "workspace.checkThirdParty", false);
	char *json = json_dumps(settings, JSON_INDENT(2));
	char *text = g_strconcat(json, "\n", NULL);

	free(json);
	json_decref(settings);
	return text;
}

static char *ignore_list_new(void)
{
	return g_strdup(RUN_DEFAULT_OUT "/\n");
}

static const struct starter_file files[] = {
	{ "site.lua", "the track plan and its routes", NULL, false },
	{ "routes.lua", "scenarios", NULL, false },
	{ "occupied-track.puml", "a sequence diagram that runs as a scenario", NULL, false },
	{ "risks.lua", "the faults whose hazards a campaign accepts", NULL, false },
	{ "quarantine.txt", "scenarios whose failure must not fail the night", NULL, false },
	{ "README.md", "what to do next", NULL, true },
	{ ".luarc.json", "for editors: where the Lua annotations are", editor_settings_new, true },
	{ ".gitignore", "keeps the reports out of Git", ignore_list_new, true },
};

#define FILE_COUNT G_N_ELEMENTS(files)

struct start {
	const char *folder;
	struct problems *problems;
	struct place places[FILE_COUNT];
	char *texts[FILE_COUNT]; /* NULL for a file that is not to be written */
};

/* The site is named after its folder, with nothing that a name or a Lua string could not hold. */
static void name_site(GString *text, const char *folder)
{
	g_autofree char *absolute = g_canonicalize_filename(folder, NULL);
	g_autofree char *base = g_path_get_basename(absolute);
	g_autofree char *valid = g_utf8_make_valid(base, -1);
	g_autofree char *composed = g_utf8_normalize(valid, -1, G_NORMALIZE_NFC);
	g_autoptr(GString) name = g_string_new(NULL);

	for (const char *at = composed; *at != '\0' && name->len < NAME_LENGTH_MAX - 1;
	     at = g_utf8_next_char(at))
		if (g_unichar_isalnum(g_utf8_get_char(at)))
			g_string_append_unichar(name, g_utf8_get_char(at));
		else if (name->len > 0 && g_unichar_isalnum(g_utf8_get_char(g_utf8_next_char(at))))
			g_string_append_c(name, '-');

	g_autofree char *line = g_strdup_printf("site \"%s\"", name->str);

	if (name->len > 0)
		g_string_replace(text, STARTER_NAME_LINE, line, 1);
}

static char *copy_new(const struct start *start, const char *name)
{
	g_autofree char *path = g_build_filename(home_path(STARTER), name, NULL);
	g_autofree char *original = NULL;

	if (!g_file_get_contents(path, &original, NULL, NULL)) {
		problems_error(start->problems, (struct place){ g_intern_string(path), 0 },
			       "cannot be read; install railbench again");
		return NULL;
	}

	GString *text = g_string_new(original);

	name_site(text, start->folder);
	return g_string_free(text, FALSE);
}

static void prepare(struct start *start)
{
	for (size_t i = 0; i < FILE_COUNT; i++) {
		g_autofree char *path = g_build_filename(start->folder, files[i].name, NULL);
		struct stat status;

		start->places[i].file = g_intern_string(path);
		if (lstat(path, &status) != 0)
			start->texts[i] = files[i].make_text != NULL
						  ? files[i].make_text()
						  : copy_new(start, files[i].name);
		else if (!files[i].may_exist)
			problems_error(
				start->problems, start->places[i],
				"is there already, so nothing was written; name another folder");
	}
}

/* Returns 0 or an errno. It follows no link, and leaves no part of a file. */
static int create(const char *path, const char *text)
{
	FILE *stream = fopen(path, "wxe");

	if (stream == NULL)
		return errno;

	const bool is_written = fputs(text, stream) >= 0;
	const int error = fclose(stream) == 0 && is_written ? 0 : errno;

	if (error != 0)
		unlink(path);
	return error;
}

/* All or nothing, so that it can be tried again. */
static void write_files(const struct start *start)
{
	if (g_mkdir_with_parents(start->folder, 0777) != 0) {
		problems_error(start->problems, (struct place){ g_intern_string(start->folder), 0 },
			       "cannot be made a folder: %s", g_strerror(errno));
		return;
	}
	for (size_t i = 0; i < FILE_COUNT; i++) {
		const int error = start->texts[i] != NULL
					  ? create(start->places[i].file, start->texts[i])
					  : 0;

		if (error == 0)
			continue;
		problems_error(start->problems, start->places[i], "cannot be written: %s",
			       g_strerror(error));
		for (size_t made = 0; made < i; made++)
			if (start->texts[made] != NULL)
				unlink(start->places[made].file);
		return;
	}
}

static void print_next_steps(const struct start *start)
{
	g_autoptr(GString) text = g_string_new(NULL);
	g_autofree char *folder =
		g_strconcat(*start->folder == '-' ? "./" : "", start->folder, NULL);

	g_string_append_printf(text, "A new site is in %s:\n", folder);
	for (size_t i = 0; i < FILE_COUNT; i++)
		g_string_append_printf(text, "  %-20s %s\n", files[i].name,
				       start->texts[i] != NULL ? files[i].purpose
							       : "was there, and is left as it is");
	quote_append_argument(g_string_append(text, "\nNext:\n  cd"), folder);
	g_string_append_printf(
		text,
		"\n  railbench check site.lua       # after each change of the plan\n"
		"  railbench run                  # your scenarios and diagrams\n"
		"  railbench run --generic        # those and the generic suite, on every route\n"
		"\nThe manual is in %s, and more sites are in %s.",
		home_path("docs"), home_path("scenarios"));

	g_autofree char *plain = plain_text(text->str);

	puts(plain);
}

int command_init(const struct subcommand *subcommand, char **arguments)
{
	const GOptionEntry entries[] = { G_OPTION_ENTRY_NULL };
	g_auto(GStrv) operands =
		arguments_parse(subcommand, arguments, entries,
				"It makes the folder if need be, and never overwrites a file.\n");

	if (operands == NULL)
		return EXIT_BAD_INPUT;
	if (g_strv_length(operands) != 1 || *operands[0] == '\0')
		return arguments_complain(subcommand, "name one folder, or . for this one");

	struct start start = { operands[0], .problems = problems_new() };

	prepare(&start);
	if (problems_error_count(start.problems) == 0)
		write_files(&start);

	const bool is_done = complaint_print_problems(start.problems);

	if (is_done)
		print_next_steps(&start);
	for (size_t i = 0; i < FILE_COUNT; i++)
		g_free(start.texts[i]);
	return is_done ? EXIT_PASSED : EXIT_BAD_INPUT;
}
