#include "reports/merge/sets.h"

#define SHARDS_NAMED_MAX 20

G_GNUC_PRINTF(3, 4)
static void add_gap(GPtrArray *gaps, const struct run_part *part, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	g_autofree char *cause = g_strdup_vprintf(format, arguments);

	va_end(arguments);

	g_autofree char *text =
		g_strdup_printf("%s on %s, seed %u: %s", part_command_words[part->command],
				part_place(part), part->seed, cause);

	result_add_word(gaps, text);
}

static bool are_alike(const struct run_part *one, const struct run_part *other)
{
	return one->command == other->command && part_place(one) == part_place(other);
}

bool parts_are_of_one_set(const struct run_part *one, const struct run_part *other)
{
	return are_alike(one, other) && one->seed == other->seed &&
	       one->selection == other->selection && one->shard_count == other->shard_count;
}

/* Returns whether each of its shards is there. */
static bool check_set(const struct run_result *record, const struct run_part *set, GPtrArray *gaps,
		      GPtrArray *clashes)
{
	uint32_t *counts = g_new0(uint32_t, set->shard_count + 1);
	uint32_t missing_count = 0;
	/* A shard that ended before it had a selection says nothing of the others. */
	bool has_begun = set->selection != 0;

	for (guint i = 0; i < record->parts->len; i++) {
		const struct run_part *part = run_result_part(record, i);
		g_autofree char *name =
			set->shard_count > 1
				? g_strdup_printf("shard %u/%u", part->shard, part->shard_count)
				: g_strdup("it");

		if (!parts_are_of_one_set(part, set))
			continue;
		if (++counts[part->shard] == 2)
			add_gap(clashes, set, "%s is there more than once", name);
		if (run_result_part_is_complete(record, i))
			has_begun = true;
		else
			add_gap(gaps, set, "%s is incomplete", name);
	}
	for (uint32_t shard = 1; shard <= set->shard_count && has_begun; shard++)
		if (counts[shard] == 0 && ++missing_count <= SHARDS_NAMED_MAX)
			add_gap(gaps, set, "shard %u/%u is missing", shard, set->shard_count);
	if (missing_count > SHARDS_NAMED_MAX)
		add_gap(gaps, set, "%u more shards are missing", missing_count - SHARDS_NAMED_MAX);
	g_free(counts);
	return missing_count == 0;
}

/* Whole runs of different things may stand side by side. */
static const char *difference(const struct run_part *one, const struct run_part *other,
			      bool are_whole)
{
	if (!are_alike(one, other) || one->selection == 0 || other->selection == 0)
		return NULL;
	if (one->seed != other->seed)
		return "another seed";
	if (one->shard_count != other->shard_count &&
	    (!are_whole || one->selection == other->selection))
		return "another number of shards";
	return are_whole ? NULL : "other scenarios or options";
}

static bool is_all_skipped(const struct run_result *record, const struct run_part *set)
{
	bool has_skip = false;

	for (guint i = 0; i < record->scenarios->len; i++) {
		const struct scenario_result *result = record->scenarios->pdata[i];

		if (!parts_are_of_one_set(run_result_part(record, result->part), set))
			continue;
		if (result->verdict != VERDICT_SKIPPED)
			return false;
		has_skip = true;
	}
	return has_skip;
}

static void check_overlap(const struct run_result *record, GPtrArray *clashes)
{
	g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

	for (guint i = 0; i < record->scenarios->len; i++) {
		const struct scenario_result *result = record->scenarios->pdata[i];
		const struct run_part *part = run_result_part(record, result->part);

		if (part->command != PART_RUN || result->key == NULL || result->site == NULL)
			continue;

		char *key = g_strjoin("\n", part->rig, result->site, result->key, NULL);
		const struct run_part *earlier = g_hash_table_lookup(seen, key);

		g_hash_table_insert(seen, key, (void *)part);
		if (earlier != NULL && !parts_are_of_one_set(earlier, part))
			add_gap(clashes, part, "two different runs have scenarios in common");
	}
}

void merge_find_gaps(const struct run_result *record, GPtrArray *gaps, GPtrArray *clashes)
{
	g_autoptr(GPtrArray) sets = g_ptr_array_new();
	bool *is_whole = g_new0(bool, record->parts->len);

	for (guint i = 0; i < record->parts->len; i++) {
		const struct run_part *part = run_result_part(record, i);
		guint known = 0;

		while (known < sets->len && !parts_are_of_one_set(sets->pdata[known], part))
			known++;
		if (known < sets->len)
			continue;
		is_whole[known] = check_set(record, part, gaps, clashes);
		for (guint j = 0; j < sets->len; j++) {
			const struct run_part *set = sets->pdata[j];
			const char *what = difference(set, part, is_whole[known] && is_whole[j]);

			if (what != NULL)
				add_gap(clashes, part,
					"shard %u/%u does not go with shard %u/%u: it has %s",
					part->shard, part->shard_count, set->shard,
					set->shard_count, what);
		}
		g_ptr_array_add(sets, (void *)part);
	}
	/* Alone, such a run is no pass, and the passes of another must not make it one. */
	for (guint i = 0; i < sets->len && sets->len > 1; i++)
		if (is_whole[i] && is_all_skipped(record, sets->pdata[i]))
			add_gap(gaps, sets->pdata[i],
				"it checked nothing: every scenario was skipped");
	g_free(is_whole);
	check_overlap(record, clashes);
}
