#include "reports/merge/merge.h"

#include <string.h>

#include "reports/merge/sets.h"

#define COMPARE(one, other) (((one) > (other)) - ((one) < (other)))

struct placed_part {
	struct run_part part;
	const struct run_result *record;
	guint index; /* in that record */
	guint set;   /* the first of its set, in the order given */
};

struct placed_scenario {
	struct scenario_result *result;
	guint set; /* the index of its first part */
	uint64_t rank;
};

static GArray *place_parts(const GPtrArray *records)
{
	GArray *parts = g_array_new(FALSE, FALSE, sizeof(struct placed_part));

	for (guint i = 0; i < records->len; i++) {
		const struct run_result *record = records->pdata[i];

		for (guint index = 0; index < record->parts->len; index++) {
			struct placed_part it = { *run_result_part(record, index), record, index,
						  0 };

			it.part.is_complete = run_result_part_is_complete(record, index);
			while (it.set < parts->len &&
			       !parts_are_of_one_set(
				       &g_array_index(parts, struct placed_part, it.set).part,
				       &it.part))
				it.set++;
			g_array_append_vals(parts, &it, 1);
		}
	}
	return parts;
}

static int compare_parts(const void *first, const void *second)
{
	const struct placed_part *one = first, *other = second;

	if (part_place(&one->part) != part_place(&other->part))
		return strcmp(part_place(&one->part), part_place(&other->part));
	return one->set != other->set ? COMPARE(one->set, other->set)
				      : COMPARE(one->part.shard, other->part.shard);
}

static char *name_rigs(const GArray *parts)
{
	g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);

	for (guint i = 0; i < parts->len; i++)
		result_add_word(names, g_array_index(parts, struct placed_part, i).part.rig);
	g_ptr_array_add(names, NULL);
	return g_strjoinv(", ", (char **)names->pdata);
}

static int compare_scenarios(const void *first, const void *second)
{
	const struct placed_scenario *one = first, *other = second;

	if (one->set != other->set)
		return COMPARE(one->set, other->set);
	return one->rank != other->rank ? COMPARE(one->rank, other->rank)
					: COMPARE(one->result->part, other->result->part);
}

/* The index among all the parts of one of the record's. */
static guint new_index(const GArray *parts, const struct run_result *record, guint index)
{
	guint found = 0;

	while (g_array_index(parts, struct placed_part, found).record != record ||
	       g_array_index(parts, struct placed_part, found).index != index)
		found++;
	return found;
}

/* Those of the selection come first, and then what was found. */
static void place_scenarios(const GArray *parts, const struct run_result *record, GHashTable *ranks,
			    GArray *scenarios)
{
	for (guint i = 0; i < record->scenarios->len; i++) {
		struct scenario_result *result = record->scenarios->pdata[i];
		const guint index = new_index(parts, record, result->part);
		const struct placed_part *part = &g_array_index(parts, struct placed_part, index);
		struct placed_scenario it = { result, index, result->number };
		void *rank = NULL;

		if (g_hash_table_lookup_extended(ranks, result, NULL, &rank) && rank == NULL)
			continue;
		if (result->number == 0)
			it.rank = UINT32_MAX +
				  (uint64_t)(rank != NULL ? GPOINTER_TO_UINT(rank) : UINT32_MAX);
		result->part = index;
		for (; it.set > 0 && part[-1].set == part->set; part--)
			it.set--;
		g_array_append_vals(scenarios, &it, 1);
	}
}

static void take_scenarios(const GPtrArray *records, const GArray *parts, struct run_result *merged)
{
	g_autoptr(GHashTable) ranks = g_hash_table_new(NULL, NULL);
	g_autoptr(GArray) scenarios = g_array_new(FALSE, FALSE, sizeof(struct placed_scenario));
	const bool has_one_rig = g_str_equal(merged->rig, run_result_part(merged, 0)->rig);

	merge_campaigns(records, merged, ranks);
	for (guint i = 0; i < records->len; i++)
		place_scenarios(parts, records->pdata[i], ranks, scenarios);
	g_array_sort(scenarios, compare_scenarios);
	g_ptr_array_set_free_func(merged->scenarios, NULL);
	for (guint i = 0; i < scenarios->len; i++) {
		struct scenario_result *result =
			g_array_index(scenarios, struct placed_scenario, i).result;

		g_free(result->rig);
		result->rig =
			has_one_rig ? NULL : g_strdup(run_result_part(merged, result->part)->rig);
		g_ptr_array_add(merged->scenarios, result);
	}
}

/* Such as a folder that an earlier merge could not read: no part tells of it. */
static void carry_gaps(const struct run_result *record, GPtrArray *gaps)
{
	g_autoptr(GPtrArray) of_parts = g_ptr_array_new_with_free_func(g_free);

	merge_find_gaps(record, of_parts, of_parts);
	for (guint i = 0; i < record->gaps->len; i++)
		if (!g_ptr_array_find_with_equal_func(of_parts, record->gaps->pdata[i], g_str_equal,
						      NULL))
			result_add_word(gaps, record->gaps->pdata[i]);
	if (!record->is_complete && record->gaps->len == 0 && of_parts->len == 0)
		result_add_word(gaps, "one of the merged records is incomplete");
}

static bool have_same_clauses(const struct site_result *one, const struct site_result *other)
{
	return one->catalogue != NULL && other->catalogue != NULL &&
	       json_equal(one->catalogue->json, other->catalogue->json);
}

static void take_clauses(const struct site_result *site, struct site_result *known)
{
	if (known->catalogue_error == NULL)
		known->catalogue_error = site->catalogue_error;
	if (known->catalogue == NULL)
		known->catalogue = catalogue_ref(site->catalogue);
	else if (site->catalogue != NULL && !have_same_clauses(site, known))
		known->catalogue_error =
			g_intern_static_string("the merged records have different ones");
	for (guint i = 0; i < site->scopes->len; i++)
		site_result_add_scope(known, &g_array_index(site->scopes, struct suite_scope, i));
}

/* Shards that ran in different folders name one site by different files. */
static const char *find_twin(const struct site_result *site, const struct run_result *record,
			     const struct run_result *merged)
{
	for (guint i = 0; i < merged->sites->len; i++) {
		const struct site_result *known = merged->sites->pdata[i];

		if (known->same_as == NULL && run_result_site(record, known->file) == NULL &&
		    g_str_equal(known->name, site->name) &&
		    g_str_equal(known->checksum, site->checksum) &&
		    g_strcmp0(known->plan, site->plan) == 0 && have_same_clauses(known, site))
			return g_intern_string(known->file);
	}
	return NULL;
}

static void take_site(const struct site_result *site, const struct run_result *record,
		      struct run_result *merged, GPtrArray *clashes)
{
	struct site_result *known = run_result_site(merged, site->file);

	if (known == NULL) {
		const struct site_result *first = run_result_site(merged, site->same_as);
		const char *twin =
			site->same_as == NULL ? find_twin(site, record, merged) : site->same_as;

		known = run_result_add_site(merged, site);
		known->same_as = first != NULL && first->same_as != NULL ? first->same_as : twin;
	} else if (!g_str_equal(known->checksum, site->checksum)) {
		g_autofree char *gap = g_strconcat(
			site->file, ": the results are of different versions of this site", NULL);

		result_add_word(clashes, gap);
	}
	take_clauses(site, known);
}

static void take_the_rest(const struct run_result *record, struct run_result *merged,
			  GPtrArray *clashes)
{
	for (guint i = 0; i < record->sites->len; i++)
		take_site(record->sites->pdata[i], record, merged, clashes);
	for (guint i = 0; i < record->idle_sites->len; i++)
		result_add_word(merged->idle_sites, record->idle_sites->pdata[i]);
	for (guint i = 0; i < record->warnings->len; i++)
		result_add_word(merged->warnings, record->warnings->pdata[i]);
	if (merged->clock == NULL)
		merged->clock = record->clock;
	else if (record->clock != NULL && record->clock != merged->clock)
		merged->clock = g_intern_static_string("mixed");
}

/* So that the shards give the record of a single run, unless each has a name or a rig to keep. */
static void join_shards(struct run_result *merged)
{
	g_autoptr(GArray) indices = g_array_new(FALSE, FALSE, sizeof(guint));
	guint count = 0;

	for (guint i = 0; i < merged->parts->len; i++)
		if (run_result_part(merged, i)->history_id != NULL ||
		    run_result_part(merged, i)->is_spread)
			return;
	for (guint i = 0; i < merged->parts->len; i++) {
		struct run_part part = *run_result_part(merged, i);

		part.shard_count = 1;
		if (part.shard == 1)
			*run_result_part(merged, count++) = part;
		g_array_append_vals(indices, &(guint){ count - 1 }, 1);
	}
	g_array_set_size(merged->parts, count);
	for (guint i = 0; i < merged->scenarios->len; i++) {
		struct scenario_result *result = merged->scenarios->pdata[i];

		result->part = g_array_index(indices, guint, result->part);
	}
}

struct run_result *merge_records(const GPtrArray *records, bool is_across_rigs, GPtrArray *clashes)
{
	g_autoptr(GPtrArray) gaps = g_ptr_array_new_with_free_func(g_free);

	for (guint i = 0; i < records->len; i++) {
		const struct run_result *record = records->pdata[i];

		carry_gaps(record, gaps);
		for (guint j = 0; j < record->parts->len; j++)
			run_result_part(record, j)->is_spread |= is_across_rigs;
	}

	g_autoptr(GArray) parts = place_parts(records);

	g_array_sort(parts, compare_parts);

	g_autofree char *rigs = name_rigs(parts);
	struct run_result *merged =
		run_result_new(rigs, g_array_index(parts, struct placed_part, 0).part.seed);

	g_array_set_size(merged->parts, 0);
	for (guint i = 0; i < parts->len; i++)
		g_array_append_vals(merged->parts,
				    &g_array_index(parts, struct placed_part, i).part, 1);
	g_ptr_array_extend_and_steal(merged->gaps, g_steal_pointer(&gaps));
	for (guint i = 0; i < records->len; i++)
		take_the_rest(records->pdata[i], merged, clashes);
	take_scenarios(records, parts, merged);
	merge_find_gaps(merged, merged->gaps, clashes);
	for (guint i = 0; i < clashes->len; i++)
		result_add_word(merged->gaps, clashes->pdata[i]);
	merged->is_complete = merged->gaps->len == 0;
	if (merged->is_complete)
		join_shards(merged);
	return merged;
}
