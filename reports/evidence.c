#include "reports/evidence.h"

#include "reports/standing.h"

G_GNUC_PRINTF(1, 2)
static const char *sentence(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	g_autofree char *text = g_strdup_vprintf(format, arguments);

	va_end(arguments);
	return g_intern_string(text);
}

const char *evidence_flaw_of(const struct scenario_result *result)
{
	if (result->verdict == VERDICT_SKIPPED)
		return sentence("skipped: %s", result->message != NULL ? result->message : "");
	if (result->verdict == VERDICT_FAIL)
		return sentence("a scenario failed");
	if (result->verdict == VERDICT_ERROR)
		return result->rig_failed ? sentence("the rig failed")
					  : sentence("a scenario ended in an error");
	return scenario_result_is_flaky(result) ? sentence("a scenario passed only on a retry")
						: NULL;
}

const char *evidence_suite_reason(enum suite_share share)
{
	if (share == SUITE_ALL)
		return NULL;
	return sentence("%sthe generic suite was left out; --generic adds it",
			share == SUITE_SOME ? "part of " : "");
}

static void clear_evidence(void *data)
{
	struct evidence *evidence = data;

	claims_clear(&evidence->judged);
	claims_clear(&evidence->skipped);
}

/* The one that stands for it, where shards named the same site by different paths. */
static const struct site_result *site_from(const struct run_result *run, const char *file)
{
	const struct site_result *site = run_result_site(run, file);
	const struct site_result *twin = site != NULL ? run_result_site(run, site->same_as) : NULL;

	return twin != NULL ? twin : site;
}

static struct evidence *find(const GArray *all, const struct site_result *site, const char *rig)
{
	for (guint i = 0; i < all->len; i++) {
		struct evidence *evidence = &g_array_index(all, struct evidence, i);

		if (evidence->site == site && evidence->rig == rig)
			return evidence;
	}
	return NULL;
}

static void add_scope(GArray *all, const struct site_result *site, const char *rig,
		      const struct suite_scope *scope)
{
	struct evidence *known = find(all, site, rig);

	if (known == NULL)
		g_array_append_vals(all, &(struct evidence){ site, rig, .scope = *scope }, 1);
	else if (scope->share > known->scope.share ||
		 (scope->share == known->scope.share && scope->count > known->scope.count))
		known->scope = *scope;
}

static void add_site(GArray *all, const struct run_result *run, const struct site_result *site)
{
	const struct site_result *first = site_from(run, site->file);

	for (guint i = 0; i < run->parts->len && first->catalogue != NULL; i++) {
		const struct run_part *part = run_result_part(run, i);

		for (guint j = 0; j < site->scopes->len && part->command == PART_RUN; j++) {
			const struct suite_scope *scope =
				&g_array_index(site->scopes, struct suite_scope, j);

			if (scope->rig == part->rig)
				add_scope(all, first, part_place(part), scope);
		}
	}
}

static void add_scenario(struct evidence *evidence, const struct scenario_result *result)
{
	const char *flaw = evidence_flaw_of(result);
	const bool is_skipped = result->verdict == VERDICT_SKIPPED;

	for (guint i = 0; i < claims_count(&result->claims); i++) {
		struct claim claim = *claims_at(&result->claims, i);
		const bool is_left_out = claim.why_not != NULL;

		claim.why_not = is_left_out ? claim.why_not : flaw;
		claims_add(is_skipped && !is_left_out ? &evidence->skipped : &evidence->judged,
			   claim);
	}
	if (!result->is_generic)
		return;
	evidence->generic_count++;
	/* A scenario that claims before it skips has said what it would have tried. */
	if (result->verdict == VERDICT_PASS || (is_skipped && claims_count(&result->claims) > 0))
		return;
	if (evidence->cut_short == NULL)
		evidence->cut_short = result;
	evidence->cut_short_count += flaw == evidence_flaw_of(evidence->cut_short);
}

static const char *why_missing(const struct run_result *run, const char *options)
{
	const bool is_shard = run_result_is_lone_shard(run);

	if (options == NULL && !is_shard)
		return sentence("the run is incomplete");
	return sentence("left out by %s%s%s%s", options != NULL ? options : "",
			options != NULL && is_shard ? " or " : "", is_shard ? "--shard" : "",
			run->is_complete ? "" : ", or the run is incomplete");
}

/* Nobody knows what a scenario would have claimed if it had run, so this names what may be why. */
static const char *why_unclaimed(const struct run_result *run, const struct evidence *evidence)
{
	if (evidence->scope.share != SUITE_ALL)
		return evidence_suite_reason(evidence->scope.share);
	if (evidence->generic_count < evidence->scope.count)
		return why_missing(run, evidence->scope.narrowed_by);
	if (evidence->cut_short == NULL)
		return sentence("no scenario claims it");
	if (evidence->cut_short_count == evidence->generic_count)
		return evidence_flaw_of(evidence->cut_short);
	return sentence("no scenario came to claim it, and some ended early (%s)",
			evidence_flaw_of(evidence->cut_short));
}

static void add_scenarios(GArray *all, const struct run_result *run, GPtrArray *unknowns)
{
	for (guint i = 0; i < run->scenarios->len; i++) {
		const struct scenario_result *result = run->scenarios->pdata[i];
		const struct run_part *part = run_result_part(run, result->part);
		const struct site_result *site = site_from(run, result->site_file);
		struct evidence *evidence = find(all, site, part_place(part));

		if (part->command != PART_RUN)
			continue;
		if (evidence != NULL)
			add_scenario(evidence, result);
		else if (result->site == NULL)
			result_add_word(unknowns, sentence("%s has no valid site", result->file));
		else if (site != NULL && site->catalogue_error == NULL)
			result_add_word(unknowns,
					sentence("the results of %s on %s are from a version that "
						 "recorded no clauses",
						 site->name, part_place(part)));
	}
}

GArray *evidence_gather(const struct run_result *run, GPtrArray *unknowns)
{
	GArray *all = g_array_new(FALSE, FALSE, sizeof(struct evidence));

	g_array_set_clear_func(all, clear_evidence);
	if (!run_result_has_part(run, PART_RUN)) {
		result_add_word(unknowns, "a campaign or a soak tries no clause of a rule");
		return all;
	}
	for (guint i = 0; i < run->sites->len; i++)
		add_site(all, run, run->sites->pdata[i]);
	add_scenarios(all, run, unknowns);
	for (guint i = 0; i < run->sites->len; i++) {
		const struct site_result *site = run->sites->pdata[i];

		if (site->catalogue_error != NULL)
			result_add_word(unknowns, sentence("the clauses of %s are not known: %s",
							   site->name, site->catalogue_error));
	}
	if (all->len == 0 && unknowns->len == 0)
		result_add_word(unknowns, "the clauses of no site are known");
	for (guint i = 0; i < all->len; i++) {
		struct evidence *evidence = &g_array_index(all, struct evidence, i);

		evidence->unclaimed_reason = why_unclaimed(run, evidence);
	}
	return all;
}

const char *evidence_why_not(const struct evidence *evidence, const struct clause *clause,
			     const char *element)
{
	const struct claim *claim = claims_find(&evidence->judged, clause->id, element);

	if (claim == NULL)
		claim = claims_find(&evidence->skipped, clause->id, element);
	if (claim != NULL)
		return claim->why_not;
	return clause->why != NULL ? clause->why : evidence->unclaimed_reason;
}
