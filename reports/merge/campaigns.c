#include "reports/fmea.h"
#include "reports/merge/sets.h"

/* The cases of one campaign, from all its shards. */
struct table {
	const struct run_part *set; /* NULL if it is of several, merged before */
	const char *rig;            /* NULL if its sites say it already */
	struct fmea *fmea;
	GHashTable *findings; /* by case_key() */
};

static void clear_table(void *table)
{
	fmea_free(((struct table *)table)->fmea);
	g_hash_table_unref(((struct table *)table)->findings);
}

static struct fmea_case *case_at(const struct fmea *fmea, guint index)
{
	return &g_array_index(fmea->cases, struct fmea_case, index);
}

static char *case_key(const struct fmea_case *it)
{
	return g_strdup_printf("%u %u", it->fault.number, it->number);
}

/* The cases for which a campaign writes a failure: the first trouble of each fault of a target. */
static GPtrArray *find_first_troubles(const struct fmea *fmea)
{
	const struct fmea_case *last[OUTCOME_COUNT] = { NULL };
	GPtrArray *firsts = g_ptr_array_new();

	for (guint i = 0; i < fmea->cases->len; i++) {
		struct fmea_case *it = case_at(fmea, i);
		const enum outcome outcome = it->verdict.outcome;

		if ((outcome != OUTCOME_ERROR && !fmea_case_fails(it)) ||
		    (last[outcome] != NULL &&
		     fmea_faults_are_of_a_kind(&last[outcome]->fault, &it->fault)))
			continue;
		last[outcome] = it;
		g_ptr_array_add(firsts, it);
	}
	return firsts;
}

static struct table table_for(const struct run_result *record)
{
	struct table table = { 0 };
	bool is_first = true;

	for (guint i = 0; i < record->parts->len; i++) {
		const struct run_part *part = run_result_part(record, i);

		if (part->command != PART_CAMPAIGN)
			continue;
		if (is_first)
			table = (struct table){ .set = part, .rig = part_place(part) };
		if (table.set != NULL && !parts_are_of_one_set(table.set, part))
			table.set = NULL;
		if (table.rig != part_place(part))
			table.rig = NULL;
		is_first = false;
	}
	return table;
}

static struct table *find_table(GArray *tables, const struct run_result *record)
{
	struct table table = table_for(record);

	for (guint i = 0; i < tables->len && table.set != NULL; i++) {
		struct table *known = &g_array_index(tables, struct table, i);

		if (known->set != NULL && parts_are_of_one_set(known->set, table.set))
			return known;
	}
	table.fmea = fmea_new();
	table.findings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
	g_array_append_vals(tables, &table, 1);
	return &g_array_index(tables, struct table, tables->len - 1);
}

/* They are in the order of their cases. If the numbers disagree, all of them stay. */
static void pair_findings(const struct run_result *record, struct table *table, GHashTable *ranks)
{
	g_autoptr(GPtrArray) firsts = find_first_troubles(record->fmea);
	g_autoptr(GPtrArray) findings = g_ptr_array_new();

	for (guint i = 0; i < record->scenarios->len; i++) {
		struct scenario_result *result = record->scenarios->pdata[i];

		if (result->number == 0 &&
		    run_result_part(record, result->part)->command == PART_CAMPAIGN)
			g_ptr_array_add(findings, result);
	}
	for (guint i = 0; i < findings->len && findings->len == firsts->len && table->set != NULL;
	     i++) {
		g_hash_table_insert(table->findings, case_key(firsts->pdata[i]),
				    findings->pdata[i]);
		g_hash_table_insert(ranks, findings->pdata[i], NULL);
	}
}

static void rank_findings(const struct table *table, GHashTable *ranks)
{
	g_autoptr(GPtrArray) firsts = find_first_troubles(table->fmea);
	guint next = 0;

	for (guint i = 0; i < table->fmea->cases->len; i++) {
		struct fmea_case *it = case_at(table->fmea, i);
		g_autofree char *key = case_key(it);
		void *finding = g_hash_table_lookup(table->findings, key);
		const bool is_first = next < firsts->len && firsts->pdata[next] == it;

		next += is_first;
		if (finding != NULL && is_first)
			g_hash_table_insert(ranks, finding, GUINT_TO_POINTER(next));
		else if (finding != NULL && g_hash_table_lookup(ranks, finding) == NULL)
			it->reproducer = NULL;
	}
}

static void append_table(const struct table *table, bool names_rig, struct fmea *all)
{
	const uint32_t base =
		all->cases->len > 0 ? case_at(all, all->cases->len - 1)->fault.number + 1 : 0;

	all->is_quick |= table->fmea->is_quick;
	if (all->planned_count == 0)
		all->baseline = table->fmea->baseline;
	else if (table->fmea->baseline == NULL)
		all->baseline = NULL;
	all->planned_count += table->fmea->planned_count;
	for (guint i = 0; i < table->fmea->cases->len; i++) {
		struct fmea_case it = *case_at(table->fmea, i);
		g_autofree char *site =
			names_rig && table->rig != NULL
				? g_strconcat(it.fault.site, " on ", table->rig, NULL)
				: g_strdup(it.fault.site);

		it.fault.number += base;
		it.fault.site = g_intern_string(site);
		g_array_append_vals(all->cases, &it, 1);
	}
}

void merge_campaigns(const GPtrArray *records, struct run_result *merged, GHashTable *ranks)
{
	g_autoptr(GArray) tables = g_array_new(FALSE, FALSE, sizeof(struct table));
	const bool names_rigs = table_for(merged).rig == NULL;

	g_array_set_clear_func(tables, clear_table);
	for (guint i = 0; i < records->len; i++) {
		const struct run_result *record = records->pdata[i];
		struct table *table = record->fmea != NULL ? find_table(tables, record) : NULL;

		if (table == NULL)
			continue;
		table->fmea->is_quick |= record->fmea->is_quick;
		/* Shards of one set have the same baseline, under whatever name. */
		table->fmea->baseline = record->fmea->baseline;
		table->fmea->planned_count += record->fmea->planned_count;
		g_array_append_vals(table->fmea->cases, record->fmea->cases->data,
				    record->fmea->cases->len);
		fmea_sort(table->fmea);
		pair_findings(record, table, ranks);
	}
	merged->fmea = tables->len > 0 ? fmea_new() : NULL;
	for (guint i = 0; i < tables->len; i++) {
		g_assert(tables->data != NULL);
		rank_findings(&g_array_index(tables, struct table, i), ranks);
		append_table(&g_array_index(tables, struct table, i), names_rigs, merged->fmea);
	}
}
