#include "reports/console.h"

#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "reports/coverage.h"
#include "reports/plain_text.h"
#include "reports/standing.h"

#define TERMINAL_PROGRESS_US (G_USEC_PER_SEC / 5)
#define LOG_PROGRESS_US (10 * (int64_t)G_USEC_PER_SEC)
#define RECAP_MAX 20
#define BOLD "1"
#define DOUBTFUL "1;33"

static const struct look {
	const char *label;
	const char *colour;
} looks[VERDICT_COUNT] = {
	[VERDICT_PASS] = { "pass ", "32" },
	[VERDICT_FAIL] = { "FAIL ", "1;31" },
	[VERDICT_ERROR] = { "ERROR", "1;35" },
	[VERDICT_SKIPPED] = { "skip ", "33" },
};

struct console console_open(FILE *stream)
{
	const char *no_colour = g_getenv("NO_COLOR");
	const bool is_terminal = isatty(fileno(stream)) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;

	return (struct console){
		.stream = stream,
		.is_terminal = is_terminal,
		.has_colour = is_terminal && (no_colour == NULL || *no_colour == '\0'),
		.last_progress_us = g_get_monotonic_time(),
	};
}

static void paint(const struct console *console, const char *colour, const char *text)
{
	if (console->has_colour)
		fprintf(console->stream, "\033[%sm%s\033[0m", colour, text);
	else
		fputs(text, console->stream);
}

static int line_width(const struct console *console)
{
	struct winsize size = { .ws_col = 0 };

	ioctl(fileno(console->stream), TIOCGWINSZ, &size);
	return size.ws_col > 1 ? size.ws_col - 1 : 79;
}

/* With spaces, so that NO_COLOR means no escape sequence at all. */
void console_end_progress(struct console *console)
{
	if (console->shows_progress)
		fprintf(console->stream, "\r%*s\r", line_width(console), "");
	console->shows_progress = false;
}

static void show_heading(const struct console *console, const struct scenario_result *result)
{
	const struct scenario_result *previous = console->previous;

	if (previous != NULL && strcmp(previous->file, result->file) == 0 &&
	    g_strcmp0(previous->site, result->site) == 0 &&
	    g_strcmp0(previous->rig, result->rig) == 0)
		return;
	paint(console, BOLD, result->file);
	if (result->site != NULL)
		fprintf(console->stream, " on %s", result->site);
	if (result->rig != NULL)
		fprintf(console->stream, ", rig %s", result->rig);
	fputc('\n', console->stream);
}

static void show_label(const struct console *console, const struct scenario_result *result)
{
	struct look look = looks[result->verdict];

	if (scenario_result_is_flaky(result))
		look = (struct look){ "FLAKY", DOUBTFUL };
	else if (scenario_result_is_excused(result))
		look = (struct look){ "quar.", DOUBTFUL };
	fputs("  ", console->stream);
	paint(console, look.colour, look.label);
	fprintf(console->stream, " %s", result->name);
}

void console_show_indented(const char *text, FILE *stream)
{
	g_auto(GStrv) lines = g_strsplit(text != NULL ? text : "", "\n", -1);

	for (size_t i = 0; lines[i] != NULL; i++)
		fprintf(stream, "        %s\n", lines[i]);
}

void console_show_scenario(struct console *console, const struct scenario_result *result)
{
	g_autofree char *standing = scenario_result_standing(result);
	g_autofree char *story =
		result->verdict != VERDICT_PASS ? scenario_result_story(result) : NULL;

	console_end_progress(console);
	show_heading(console, result);
	show_label(console, result);
	if (result->duration_ns > 0)
		fprintf(console->stream, " (%.1f s)", result_seconds(result->duration_ns));
	fputc('\n', console->stream);
	console_show_indented(standing, console->stream);
	for (guint i = 0; result->verdict == VERDICT_PASS && i < result->not_observed->len; i++)
		fprintf(console->stream, "        not observed: %s\n",
			(const char *)result->not_observed->pdata[i]);
	console_show_indented(story, console->stream);
	console->previous = result;
	fflush(console->stream);
}

static void cut_to_width(char *line, int width)
{
	for (char *at = line; *at != '\0'; at = g_utf8_next_char(at)) {
		width -= g_unichar_iswide(g_utf8_get_char(at)) ? 2 : 1;
		if (width < 0 || *at == '\n' || *at == '\t') {
			*at = '\0';
			return;
		}
	}
}

static void show_progress(struct console *console, char *line)
{
	const int64_t now_us = g_get_monotonic_time();
	const int64_t interval_us = console->is_terminal ? TERMINAL_PROGRESS_US : LOG_PROGRESS_US;

	if (now_us - console->last_progress_us < interval_us)
		return;

	console->last_progress_us = now_us;
	console_end_progress(console);
	if (console->is_terminal)
		cut_to_width(line, line_width(console));
	fprintf(console->stream, "%s%s", line, console->is_terminal ? "" : "\n");
	console->shows_progress = console->is_terminal;
	fflush(console->stream);
}

void console_show_progress(struct console *console, uint32_t done, uint32_t total,
			   const char *running)
{
	g_autofree char *line =
		g_strdup_printf("[%u of %u done] running: %s", done, total, running);

	show_progress(console, line);
}

void console_show_estimate(struct console *console, const struct estimate *estimate)
{
	g_autoptr(GString) line = g_string_new(NULL);

	g_string_printf(line, "[%u of %u %s]", estimate->done, estimate->total, estimate->things);
	if (estimate->timed > 0) {
		const double left_s = (double)estimate->elapsed_us / G_USEC_PER_SEC /
				      estimate->timed * (estimate->total - estimate->done);

		if (left_s < 120)
			g_string_append_printf(line, " about %.0f s left", MAX(left_s, 1));
		else if (left_s < 2 * 3600)
			g_string_append_printf(line, " about %.0f min left", left_s / 60);
		else
			g_string_append_printf(line, " about %.1f h left", left_s / 3600);
	}
	show_progress(console, line->str);
}

void console_say(struct console *console, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	g_autofree char *text = g_strdup_vprintf(format, arguments);

	va_end(arguments);

	g_autofree char *plain = plain_text(text);

	console_end_progress(console);
	fprintf(console->stream, "%s\n", plain);
	fflush(console->stream);
}

static void show_mention(const struct console *console, const struct scenario_result *result)
{
	show_label(console, result);
	fprintf(console->stream, " (%s:%u", result->file, result->line);
	if (result->rig != NULL)
		fprintf(console->stream, ", rig %s", result->rig);
	fputs(")\n", console->stream);
}

static void show_rest(const struct console *console, uint32_t count)
{
	if (count > RECAP_MAX)
		fprintf(console->stream, "  and %u more\n", count - RECAP_MAX);
}

static void show_those(const struct console *console, const struct run_result *run,
		       const char *heading, bool (*is_among)(const struct scenario_result *result))
{
	uint32_t count = 0;

	for (guint i = 0; i < run->scenarios->len; i++) {
		if (!is_among(run->scenarios->pdata[i]) || ++count > RECAP_MAX)
			continue;
		fputs(count == 1 ? heading : "", console->stream);
		show_mention(console, run->scenarios->pdata[i]);
	}
	show_rest(console, count);
}

static void show_trend(const struct console *console, const struct run_result *run,
		       enum trend trend)
{
	uint32_t count = 0;

	for (guint i = 0; i < run->scenarios->len; i++) {
		const struct scenario_result *result = run->scenarios->pdata[i];

		if (result->trends[trend] == NULL || ++count > RECAP_MAX)
			continue;
		if (count == 1)
			fprintf(console->stream, "%s:\n", trend_titles[trend]);
		show_mention(console, result);
		console_show_indented(result->trends[trend], console->stream);
	}
	show_rest(console, count);
}

static void show_recap(const struct console *console, const struct run_result *run)
{
	/* In a long run these have scrolled away. */
	if (run->scenarios->len > RECAP_MAX) {
		show_those(console, run, "", scenario_result_fails_run);
		show_those(console, run, "", scenario_result_is_flaky);
	}
	for (size_t trend = 0; trend < TREND_COUNT; trend++)
		show_trend(console, run, (enum trend)trend);
	show_those(console, run, "Passing again, and still in quarantine:\n",
		   scenario_result_passes_again);
}

static void show_totals(const struct console *console, struct run_totals totals, bool is_complete)
{
	const bool is_good = totals.failed + totals.errors == 0 && totals.passed > 0 && is_complete;
	const char *good =
		totals.flaky + totals.excused > 0 ? DOUBTFUL : looks[VERDICT_PASS].colour;
	g_autoptr(GString) text = g_string_new(NULL);

	g_string_printf(text, "%u passed, %u failed", totals.passed, totals.failed);
	if (totals.errors > 0)
		g_string_append_printf(text, ", %u error%s", totals.errors,
				       totals.errors > 1 ? "s" : "");
	if (totals.flaky > 0)
		g_string_append_printf(text, ", %u flaky", totals.flaky);
	if (totals.excused > 0)
		g_string_append_printf(text, ", %u failed in quarantine", totals.excused);
	if (totals.skipped > 0)
		g_string_append_printf(text, ", %u skipped", totals.skipped);
	paint(console, is_good ? good : looks[VERDICT_FAIL].colour, text->str);
	fputc('\n', console->stream);
}

void console_show_summary(struct console *console, const struct run_result *run, const char *folder)
{
	console_show_summary_of(console, run, run_result_totals(run).passed, folder);
}

void console_show_summary_of(struct console *console, const struct run_result *run, uint32_t passed,
			     const char *folder)
{
	struct run_totals totals = run_result_totals(run);
	g_autofree char *plain_folder = plain_text(folder);

	console_end_progress(console);
	fputc('\n', console->stream);
	show_recap(console, run);
	if (run_result_has_part(run, PART_RUN))
		coverage_show_untested(run, console->stream);
	if (plain_folder != NULL)
		fprintf(console->stream, "Report: %s/index.html\n", plain_folder);
	if (!run->is_complete)
		fputs("The run is incomplete.\n", console->stream);
	for (guint i = 0; i < run->gaps->len; i++)
		fprintf(console->stream, "  %s\n", (const char *)run->gaps->pdata[i]);
	totals.passed = passed;
	show_totals(console, totals, run->is_complete);
	fflush(console->stream);
}
