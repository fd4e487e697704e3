#include "bench/campaign/baseline.h"

#include <glib/gstdio.h>
#include <string.h>

#include "bench/text/digest.h"
#include "reports/atomic_file.h"
#include "reports/folder/read.h"
#include "reports/plain_text.h"

/* Within --out. */
#define SET_ASIDE_FILE "fmea-baseline.json"

struct baseline {
	const char *name;
	const char *rig; /* of the campaign that is held against it */
	struct fmea *fmea;
	GHashTable *sites;
	GHashTable *trials; /* by trial_key(): an array of one fault's cases in one scenario */
	uint64_t digest;
};

/* Without the scenario's folder, which differs from one machine to the next. */
static char *trial_key(const char *site, const struct fmea_case *it)
{
	const char *slash = strrchr(it->file, '/');

	return g_strjoin("\n", site, it->fault.target, it->fault.variant,
			 slash != NULL ? slash + 1 : it->file, it->scenario, it->fault.second,
			 NULL);
}

static void add_case(struct baseline *baseline, struct fmea_case *it)
{
	g_autofree char *key = trial_key(it->fault.site, it);
	g_autofree char *kinds = g_strjoin(" ", it->verdict.hazard, it->verdict.also, NULL);
	GPtrArray *cases = g_hash_table_lookup(baseline->trials, key);

	baseline->digest +=
		digest_text(digest_text(digest_text(DIGEST_START, key), it->phase), kinds);
	g_hash_table_add(baseline->sites, (void *)it->fault.site);
	if (cases == NULL) {
		cases = g_ptr_array_new();
		g_hash_table_insert(baseline->trials, g_steal_pointer(&key), cases);
	}
	g_ptr_array_add(cases, it);
}

static bool is_replaced(const char *path, const char *out)
{
	g_autofree char *table = g_build_filename(out, "fmea.json", NULL);
	GStatBuf one, other;

	return g_stat(path, &one) == 0 && g_stat(table, &other) == 0 &&
	       one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}

static bool write_copy(const void *path, FILE *stream)
{
	g_autofree char *text = NULL;
	gsize length = 0;

	return g_file_get_contents(path, &text, &length, NULL) &&
	       fwrite(text, 1, length, stream) == length;
}

static bool was_held_against_copy(const struct fmea *fmea)
{
	g_autofree char *name = fmea->baseline != NULL ? g_path_get_basename(fmea->baseline) : NULL;

	return g_strcmp0(name, SET_ASIDE_FILE) == 0;
}

static struct fmea *read_table(const char *path, bool *is_complete, char **error)
{
	g_autofree char *cause = NULL;
	struct fmea *fmea = NULL;

	if (g_file_test(path, G_FILE_TEST_IS_DIR))
		cause = g_strconcat(path, ": it is a folder; name the fmea.json in it", NULL);
	else
		fmea = report_folder_read_fmea(path, is_complete, &cause);
	if (fmea == NULL)
		*error = g_strconcat("--baseline: ", cause, NULL);
	return fmea;
}

static char *incomplete_error(const char *path)
{
	return g_strdup_printf("--baseline: %s: its campaign is incomplete; finish that first",
			       path);
}

const char *baseline_set_aside(const char *path, const char *out, char **error)
{
	g_autofree char *copy = g_build_filename(out, SET_ASIDE_FILE, NULL);
	bool is_complete = false;
	struct fmea *fmea = is_replaced(path, out) ? read_table(path, &is_complete, error) : NULL;

	if (fmea == NULL)
		return NULL;
	/* The copy stays, or the same command would take its own new hazards for known ones. */
	if (!was_held_against_copy(fmea))
		*error = is_complete ? atomic_file_write(copy, write_copy, path)
				     : incomplete_error(path);
	fmea_free(fmea);
	return *error == NULL ? g_intern_string(copy) : NULL;
}

struct baseline *baseline_load(const char *path, const char *rig, char **error)
{
	bool is_complete = false;
	struct fmea *fmea = read_table(path, &is_complete, error);

	if (fmea != NULL && !is_complete)
		*error = incomplete_error(path);
	if (fmea == NULL || !is_complete) {
		fmea_free(fmea);
		return NULL;
	}

	struct baseline *baseline = g_new(struct baseline, 1);

	*baseline = (struct baseline){ plain_text_interned(path),
				       rig,
				       fmea,
				       g_hash_table_new(g_str_hash, g_str_equal),
				       g_hash_table_new_full(g_str_hash, g_str_equal, g_free,
							     (GDestroyNotify)g_ptr_array_unref),
				       0 };
	for (guint i = 0; i < fmea->cases->len; i++)
		add_case(baseline, &g_array_index(fmea->cases, struct fmea_case, i));
	return baseline;
}

void baseline_free(struct baseline *baseline)
{
	if (baseline == NULL)
		return;
	g_hash_table_unref(baseline->trials);
	g_hash_table_unref(baseline->sites);
	fmea_free(baseline->fmea);
	g_free(baseline);
}

const char *baseline_name(const struct baseline *baseline)
{
	return baseline->name;
}

uint64_t baseline_digest(const struct baseline *baseline)
{
	return baseline->digest;
}

bool baseline_is_quick(const struct baseline *baseline)
{
	return baseline->fmea->is_quick || fmea_has_unsided(baseline->fmea);
}

/* What the table calls it, or NULL. One that is merged from several rigs names the rig too. */
static const char *find_site(const struct baseline *baseline, const char *site)
{
	g_autofree char *on_rig = g_strconcat(site, " on ", baseline->rig, NULL);
	const char *found = g_hash_table_lookup(baseline->sites, on_rig);

	return found != NULL ? found : g_hash_table_lookup(baseline->sites, site);
}

bool baseline_has_site(const struct baseline *baseline, const char *site)
{
	return find_site(baseline, site) != NULL;
}

/*
 * 0 if it is another case. Firmware that is a little faster keeps a phase's text, and firmware
 * that reports in other words or another order keeps its moment.
 */
static unsigned int likeness_of(const struct fmea_case *known, const struct fmea_case *it)
{
	/* Of a pair, only the earlier fault's moment is recorded. */
	const bool is_same_moment = it->fault.second == NULL &&
				    it->verdict.injected_ns != RESULT_NO_TIME &&
				    known->verdict.injected_ns == it->verdict.injected_ns;

	return (known->phase == it->phase ? 2U : 0U) + is_same_moment;
}

static const char *difference(const struct fmea_case *known, const struct fmea_case *it)
{
	g_auto(GStrv) known_kinds = fmea_verdict_hazards(&known->verdict);
	g_auto(GStrv) kinds = fmea_verdict_hazards(&it->verdict);
	const bool was_hazardous = known->verdict.outcome == OUTCOME_HAZARDOUS;

	for (GStrv kind = kinds; *kind != NULL; kind++) {
		if (was_hazardous && g_strv_contains((const char *const *)known_kinds, *kind))
			continue;

		g_autofree char *had = was_hazardous
					       ? g_strjoinv(" ", known_kinds)
					       : g_strdup(outcome_words[known->verdict.outcome]);
		g_autofree char *text =
			g_strdup_printf("the baseline has %s for this case, not %s", had, *kind);

		return g_intern_string(text);
	}
	return NULL;
}

/* The array of its cases with this fault in this scenario, or NULL. */
static const GPtrArray *find_trial(const struct baseline *baseline, const struct fmea_case *it)
{
	const char *site = find_site(baseline, it->fault.site);
	g_autofree char *key = site != NULL ? trial_key(site, it) : NULL;

	return key != NULL ? g_hash_table_lookup(baseline->trials, key) : NULL;
}

const char *baseline_novelty(const struct baseline *baseline, const struct fmea_case *it)
{
	const GPtrArray *cases = find_trial(baseline, it);
	const char *novelty = "the baseline did not try this fault in this phase";
	unsigned int best = 0;

	if (cases == NULL)
		return "the baseline did not try this fault in this scenario";
	/* Where several are as like it, each must have had the hazard. */
	for (guint i = 0; i < cases->len; i++) {
		const unsigned int likeness = likeness_of(cases->pdata[i], it);

		if (likeness > best || (likeness == best && best > 0 && novelty == NULL))
			novelty = difference(cases->pdata[i], it);
		best = MAX(best, likeness);
	}
	return novelty;
}
