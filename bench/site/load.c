#include "bench/site/load.h"

#include "bench/site/boards.h"
#include "bench/site/conflicts.h"
#include "bench/site/control_table.h"
#include "bench/site/line.h"
#include "bench/site/plan.h"
#include "bench/site/tables.h"
#include "bench/site/wires.h"

static void check_not_empty(const struct draft *draft)
{
	const struct place place = { draft->site->file, 1 };

	if (draft->site->name == NULL)
		problems_error(draft->problems, place,
			       "the site has no name; begin with: site \"NAME\"");
	if (draft->declarations[DECLARED_TRACK]->len + draft->declarations[DECLARED_POINT]->len ==
	    0)
		problems_error(draft->problems, place, "the site has no track");
}

/* Returns whether routes can be held against it. */
static bool build_track(struct draft *draft)
{
	const bool is_whole = plan_build(draft);
	const uint32_t errors_before = problems_error_count(draft->problems);

	if (!boards_assign(draft) || !is_whole)
		return false;
	/* A signal that had an error is missing, and the line would only echo that. */
	if (errors_before == 0)
		lines_build(draft);
	return draft->declarations[DECLARED_LINE]->len == 0 ||
	       problems_error_count(draft->problems) == 0;
}

struct site *site_load(const char *path, bool unchecked, struct problems *problems)
{
	g_autofree char *in_folder = g_build_filename(path, "site.lua", NULL);
	struct site *site = site_new(g_file_test(in_folder, G_FILE_TEST_EXISTS) ? in_folder : path);
	struct draft draft = { .site = site, .problems = problems, .unchecked = unchecked };

	if (draft_read(&draft)) {
		check_not_empty(&draft);
		control_table_build(&draft, build_track(&draft));
	}
	if (problems_error_count(problems) == 0) {
		boards_number(site);
		conflicts_build(site);
		tables_build(site);
		wires_build(&draft);
	}
	draft_clear(&draft);
	if (problems_error_count(problems) == 0)
		return site;
	site_free(site);
	return NULL;
}
