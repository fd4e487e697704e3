#include "bench/site/load.h"

#include "bench/site/conflicts.h"
#include "bench/site/control_table.h"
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

struct site *site_load(const char *path, bool unchecked, struct problems *problems)
{
	g_autofree char *in_folder = g_build_filename(path, "site.lua", NULL);
	struct site *site = site_new(g_file_test(in_folder, G_FILE_TEST_EXISTS) ? in_folder : path);
	struct draft draft = { .site = site, .problems = problems, .unchecked = unchecked };

	if (draft_read(&draft)) {
		check_not_empty(&draft);
		control_table_build(&draft, plan_build(&draft));
	}
	if (problems_error_count(problems) == 0) {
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
