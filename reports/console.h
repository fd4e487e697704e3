/* A run on the terminal or in a log: a line for each scenario, progress, and the summary. */
#pragma once

#include <stdio.h>

#include "reports/result.h"

struct console {
	FILE *stream;
	bool is_terminal;
	bool has_colour;
	bool shows_progress; /* a progress line is on the screen, to be overwritten */
	int64_t last_progress_us;
	const struct scenario_result *previous;
};

/* Colour needs a terminal, and NO_COLOR unset or empty. */
struct console console_open(FILE *stream);

/* The result must outlive the console. */
void console_show_scenario(struct console *console, const struct scenario_result *result);

/* Call often. A terminal gets one changing line, and a log a new one every ten seconds. */
void console_show_progress(struct console *console, uint32_t done, uint32_t total,
			   const char *running);

/* Its last line is "N passed, N failed", and then errors and skips if there are any. */
void console_show_summary(struct console *console, const struct run_result *run,
			  const char *folder);
