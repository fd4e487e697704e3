/* The arguments of campaign. */
#include <string.h>

#include "bench/campaign/baseline.h"
#include "bench/campaign/campaign.h"
#include "bench/cli/commands.h"
#include "bench/cli/run_arguments.h"
#include "bench/text/complaint.h"
#include "bench/text/suggest.h"

#define PAIRS_DEFAULT "1000"
#define PAIRS_MAX 1000000
#define SHRINK_DEFAULT 200

static const char *const mode_words[] = { "permanent", "timed", "intermittent", NULL };

/* As they were typed. */
struct campaign_arguments {
	char *pairs, *shrink, *risks, *baseline;
	const char *baseline_copy; /* that stands in for it, or NULL */
	GStrv targets, kinds, modes;
	gboolean is_quick, is_thorough, is_on_top, starts_afresh;
};

/* --pairs may stand before a path, which must not be taken for its number. */
static GStrv with_pair_count(char **arguments)
{
	g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
	bool options_have_ended = false;

	for (; *arguments != NULL; arguments++) {
		const char *next = arguments[1] != NULL ? arguments[1] : "";
		const bool has_count = *next != '\0' && next[strspn(next, G_CSET_DIGITS)] == '\0';

		options_have_ended |= strcmp(*arguments, "--") == 0;
		g_strv_builder_add(builder, *arguments);
		if (strcmp(*arguments, "--pairs") == 0 && !has_count && !options_have_ended)
			g_strv_builder_add(builder, PAIRS_DEFAULT);
	}
	return g_strv_builder_end(builder);
}

static bool check_words(const struct subcommand *subcommand, GStrv words, const char *what,
			const char *const *known)
{
	for (; words != NULL && *words != NULL; words++) {
		if (word_index(known, *words) >= 0)
			continue;
		arguments_complain(subcommand, "there is no %s \"%s\"%s", what, *words,
				   suggest_among(*words, known));
		return false;
	}
	return true;
}

static int check_and_run(const struct subcommand *subcommand, const struct campaign_arguments *own,
			 const struct run_options *run)
{
	struct campaign_options options = {
		*run,
		{ own->modes != NULL ? 0 : (1U << MODE_COUNT) - 1,
		  (const char *const *)own->targets, (const char *const *)own->kinds },
		own->risks,
		own->baseline_copy != NULL ? own->baseline_copy : own->baseline,
		.shrink_count = SHRINK_DEFAULT,
		.is_quick = own->is_quick,
		.is_thorough = own->is_thorough,
		.takes_faulty_scenarios = own->is_on_top,
		.starts_afresh = own->starts_afresh,
	};

	if (own->is_quick && own->is_thorough) {
		arguments_complain(subcommand, "give --quick or --thorough, not both");
		return EXIT_BAD_INPUT;
	}
	if (!run_arguments_count(subcommand, "--pairs", own->pairs, 1, PAIRS_MAX,
				 &options.pair_count) ||
	    !run_arguments_count(subcommand, "--shrink", own->shrink, 0, UINT32_MAX,
				 &options.shrink_count) ||
	    !check_words(subcommand, own->kinds, "fault", fault_names()) ||
	    !check_words(subcommand, own->modes, "mode", mode_words))
		return EXIT_BAD_INPUT;
	for (GStrv mode = own->modes; mode != NULL && *mode != NULL; mode++)
		options.choice.modes |= 1U << word_index(mode_words, *mode);
	return campaign_run(&options);
}

/* Before the options are parsed, since that removes the last campaign's table. */
static bool save_baseline(char **arguments, struct campaign_arguments *own)
{
	const char *path = run_arguments_find(arguments, "--baseline", NULL);
	const char *out = run_arguments_find(arguments, "--out", RUN_DEFAULT_OUT);
	g_autofree char *error = NULL;

	if (path != NULL && out != NULL)
		own->baseline_copy = baseline_set_aside(path, out, &error);
	if (error != NULL)
		complaint_print(error);
	else if (own->baseline_copy != NULL)
		printf("This campaign replaces %s, so its baseline is kept as %s.\n", path,
		       own->baseline_copy);
	return error == NULL;
}

int command_campaign(const struct subcommand *subcommand, char **arguments)
{
	const GOptionArg list = G_OPTION_ARG_FILENAME_ARRAY;
	struct run_arguments typed = { .site = NULL };
	struct campaign_arguments own = { .pairs = NULL };
	const GOptionEntry entries[] = {
		{ "pairs", 0, 0, OPTION_TEXT, &own.pairs,
		  "Also a seeded sample of double faults (default: " PAIRS_DEFAULT " a site)",
		  "[N]" },
		{ "target", 0, 0, list, &own.targets, "Only faults of these targets; * is any text",
		  "NAME" },
		{ "fault", 0, 0, list, &own.kinds, "Only these faults", "NAME" },
		{ "mode", 0, 0, list, &own.modes, "Only permanent, timed or intermittent ones",
		  "MODE" },
		{ "quick", 0, 0, OPTION_FLAG, &own.is_quick,
		  "Leave out cases that are like others; it can miss hazards", NULL },
		{ "thorough", 0, 0, OPTION_FLAG, &own.is_thorough,
		  "Run even the cases whose outcome is foreseen", NULL },
		{ "on-top", 0, 0, OPTION_FLAG, &own.is_on_top,
		  "Also use scenarios that have faults of their own", NULL },
		{ "risks", 0, 0, OPTION_TEXT, &own.risks,
		  "The accepted risks (default: risks.lua beside the site)", "FILE" },
		{ "baseline", 0, 0, OPTION_TEXT, &own.baseline,
		  "Fail on any hazardous case that this fmea.json lacks", "FILE" },
		{ "shrink", 0, 0, OPTION_TEXT, &own.shrink,
		  "Shrink so many hazards at most (default: " G_STRINGIFY(SHRINK_DEFAULT) ")",
		  "N" },
		{ "restart", 0, 0, OPTION_FLAG, &own.starts_afresh,
		  "Do not resume an unfinished campaign", NULL },
		G_OPTION_ENTRY_NULL,
	};
	g_auto(GStrv) words = with_pair_count(arguments);
	const int status =
		save_baseline(arguments, &own) &&
				run_arguments_parse(
					&typed, subcommand, words,
					&(struct run_syntax){ entries, true, EXIT_STATUS_HELP })
			? check_and_run(subcommand, &own, &typed.options)
			: EXIT_BAD_INPUT;

	g_free(own.pairs);
	g_free(own.shrink);
	g_free(own.risks);
	g_free(own.baseline);
	g_strfreev(own.targets);
	g_strfreev(own.kinds);
	g_strfreev(own.modes);
	run_arguments_clear(&typed);
	return status;
}
