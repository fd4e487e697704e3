/* What the writers of the page's parts share. */
#pragma once

#include <stdio.h>

#include "reports/coverage.h"
#include "reports/fmea.h"

/* Where a scenario stands on the page. Those that need attention come first. */
enum group {
	GROUP_FAILED,
	GROUP_RIG_ERROR,
	GROUP_INPUT_ERROR,
	GROUP_FLAKY,
	GROUP_EXCUSED,
	GROUP_NOTABLE,
	GROUP_SKIPPED,
	GROUP_PASSED,
	GROUP_COUNT,
};

struct group_look {
	const char *id;
	const char *tone; /* a class in page.css */
	const char *sign; /* says the same without colour */
	const char *word;
	const char *heading;
	const char *meaning;
};

extern const struct group_look group_looks[GROUP_COUNT];

enum group group_of(const struct scenario_result *result);

struct page {
	FILE *stream;
	const struct run_result *run;
	struct coverage *coverage;
	uint32_t counts[GROUP_COUNT];
	struct fmea_row campaign; /* all cases as one; zero if there are none */
	bool has_failed;          /* to write some data */
};

/* The format is markup, and every argument is text. Nothing else may write a user's words. */
void page_put(const struct page *page, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* An element that holds JSON for the page's script. */
typedef bool page_data_writer(const void *data, FILE *stream);
void page_put_data(struct page *page, page_data_writer *write, const void *data);

/* Opens a list that can be folded, and is if it is long and calls for no attention. */
void page_open_group(const struct page *page, const struct group_look *look, uint32_t count,
		     bool is_open);

const char *page_trend_label(enum trend trend);

void page_write_summary(const struct page *page);
void page_write_group(struct page *page, enum group group);
void page_write_fmea(const struct page *page);
void page_write_rule_counts(const struct page *page);
void page_write_rules(const struct page *page);

/* The files of assets/. */
extern const char html_style[], html_script[];

/* The page numbers scenarios from 1, in the record's order. */
static inline const struct scenario_result *page_scenario(const struct page *page, guint number)
{
	return page->run->scenarios->pdata[number - 1];
}

static inline const char *plural(uint32_t count)
{
	return count == 1 ? "" : "s";
}
