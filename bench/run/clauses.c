#include "bench/run/clauses.h"

#include "bench/run/discover.h"
#include "bench/run/worker_result.h"
#include "bench/script/clause_table.h"
#include "reports/json_value.h"

struct reading {
	struct setup *setup;
	struct run_result *record;
	GPtrArray *sites;
};

static struct site_result *entry_for(const struct reading *reading, const struct site *site)
{
	return run_result_site(reading->record, plain_text_interned(site->file));
}

/* In a worker, as all Lua is that may never end. */
static bool read_in_worker(void *data, guint task, FILE *output)
{
	const struct reading *reading = data;

	return json_put(clause_table_read(discover_suite(), reading->sites->pdata[task]), output,
			JSON_COMPACT | JSON_ENCODE_ANY);
}

static void take_clauses(void *data, guint task, const struct pool_outcome *outcome)
{
	const struct reading *reading = data;
	const struct site *site = reading->sites->pdata[task];
	struct site_result *entry = entry_for(reading, site);
	json_t *answer =
		outcome->status == 0 ? json_loads(outcome->output, JSON_DECODE_ANY, NULL) : NULL;
	g_autofree char *death = worker_death(outcome, discover_suite());

	catalogue_unref(entry->catalogue);
	entry->catalogue = catalogue_new(answer);
	entry->catalogue_error = NULL;
	if (entry->catalogue != NULL)
		g_hash_table_insert(reading->setup->catalogues, (void *)site,
				    catalogue_ref(entry->catalogue));
	else
		entry->catalogue_error = plain_text_interned(
			json_is_string(answer) ? json_string_value(answer) : death);
	json_decref(answer);
}

void clauses_describe(struct setup *setup, struct run_result *record)
{
	const struct selection *selection = setup->selection;
	g_autoptr(GPtrArray) sites = g_ptr_array_new();
	struct reading reading = { setup, record, sites };
	GHashTableIter each;
	void *site = NULL, *scope = NULL;

	for (g_hash_table_iter_init(&each, selection->scopes);
	     g_hash_table_iter_next(&each, &site, &scope);) {
		struct site_result *entry = entry_for(&reading, site);

		((struct suite_scope *)scope)->rig = run_result_part(record, 0)->rig;
		site_result_add_scope(entry, scope);
		entry->catalogue_error = g_intern_static_string("the run was stopped first");
		g_ptr_array_add(sites, site);
	}
	for (guint i = 0; i < selection->idle_sites->len; i++)
		result_add_word(record->idle_sites, selection->idle_sites->pdata[i]);
	pool_run(&(struct pool_work){ sites->len, setup->options->jobs, &reading, read_in_worker,
				      take_clauses, NULL });
}
