#include "reports/coverage.h"

#include <string.h>

#include "reports/manual.h"

const char *const rule_standing_titles[RULE_STANDING_COUNT] = {
	[RULE_FAILING] = "failing",
	[RULE_NOT_SHOWN] = "not shown",
	[RULE_PARTLY_TESTED] = "partly tested",
	[RULE_NOT_TESTED] = "not tested",
	[RULE_MET] = "met",
	[RULE_NOT_APPLICABLE] = "not applicable",
};

static void clear_omission(void *omission)
{
	g_ptr_array_unref(((struct omission *)omission)->elements);
}

static void clear_clause(void *clause)
{
	g_array_unref(((struct clause_coverage *)clause)->omissions);
}

static void free_rule(void *data)
{
	struct rule_coverage *rule = data;

	g_array_unref(rule->clauses);
	g_array_unref(rule->scenarios);
	g_ptr_array_unref(rule->doubts);
	g_free(rule);
}

static struct rule_coverage *rule_named(struct coverage *coverage, GHashTable *by_id,
					const char *id)
{
	struct rule_coverage *rule = g_hash_table_lookup(by_id, id);

	if (rule != NULL)
		return rule;
	rule = g_new(struct rule_coverage, 1);
	*rule = (struct rule_coverage){
		g_intern_string(id),
		.clauses = g_array_new(FALSE, FALSE, sizeof(struct clause_coverage)),
		.scenarios = g_array_new(FALSE, FALSE, sizeof(guint)),
		.doubts = g_ptr_array_new_with_free_func(g_free),
	};
	g_array_set_clear_func(rule->clauses, clear_clause);
	g_ptr_array_add(coverage->rules, rule);
	g_hash_table_insert(by_id, (void *)rule->id, rule);
	return rule;
}

static struct clause_coverage *clause_of(struct rule_coverage *rule, const struct clause *clause)
{
	for (guint i = 0; i < rule->clauses->len; i++)
		if (rule_clause(rule, i)->clause->id == clause->id)
			return rule_clause(rule, i);

	const struct clause_coverage added = {
		clause, .omissions = g_array_new(FALSE, FALSE, sizeof(struct omission))
	};

	g_array_set_clear_func(added.omissions, clear_omission);
	g_array_append_vals(rule->clauses, &added, 1);
	return rule_clause(rule, rule->clauses->len - 1);
}

static void add_clause(struct rule_coverage *rule, const struct clause *clause,
		       const struct evidence *where)
{
	struct clause_coverage *it = clause_of(rule, clause);
	g_autoptr(GHashTable) by_reason = g_hash_table_new(NULL, NULL);

	it->element_count += clause->elements->len;
	for (guint i = 0; i < clause->elements->len; i++) {
		const char *reason = evidence_why_not(where, clause, clause->elements->pdata[i]);
		GPtrArray *elements = g_hash_table_lookup(by_reason, reason);

		if (reason == NULL) {
			it->tried_count++;
			continue;
		}
		if (elements == NULL) {
			elements = g_ptr_array_new();
			g_hash_table_insert(by_reason, (void *)reason, elements);
			g_array_append_vals(it->omissions,
					    &(struct omission){ where, reason, elements }, 1);
		}
		g_ptr_array_add(elements, clause->elements->pdata[i]);
	}
}

/* Returns whether the site's catalogue has a clause of the rule. */
static bool add_clauses(struct rule_coverage *rule, const struct evidence *where)
{
	const struct catalogue *catalogue = where->site->catalogue;
	const size_t length = strlen(rule->id);
	bool has_clause = false;

	for (guint i = 0; i < catalogue->clauses->len; i++) {
		const struct clause *clause = catalogue_at(catalogue, i);

		if (strncmp(clause->id, rule->id, length) == 0 && clause->id[length] == '.') {
			add_clause(rule, clause, where);
			has_clause = true;
		}
	}
	return has_clause;
}

/* As far as its scenarios say, which is all that can be said of a user's own id. */
static enum rule_standing weigh_scenarios(struct rule_coverage *rule, const struct run_result *run)
{
	bool has_pass = false;

	for (guint i = 0; i < rule->scenarios->len; i++) {
		const struct scenario_result *result =
			run->scenarios->pdata[g_array_index(rule->scenarios, guint, i)];

		if (result->verdict == VERDICT_FAIL)
			return RULE_FAILING;
		if (result->verdict == VERDICT_SKIPPED)
			continue;
		if (evidence_flaw_of(result) != NULL)
			result_add_word(rule->doubts, evidence_flaw_of(result));
		else
			has_pass = true;
	}
	return has_pass && rule->doubts->len == 0 ? RULE_MET : RULE_NOT_SHOWN;
}

static enum rule_standing weigh_clauses(struct rule_coverage *rule, const struct coverage *coverage,
					bool are_sites_known)
{
	uint32_t element_count = 0, tried_count = 0;
	bool is_listed = true;

	for (guint i = 0; i < coverage->evidence->len; i++)
		is_listed &=
			add_clauses(rule, &g_array_index(coverage->evidence, struct evidence, i));
	if (!is_listed)
		result_add_word(rule->doubts, "the catalogue has no clause of this rule");
	for (guint i = 0; i < rule->clauses->len; i++) {
		element_count += rule_clause(rule, i)->element_count;
		tried_count += rule_clause(rule, i)->tried_count;
	}
	if (element_count == 0 && is_listed && are_sites_known)
		return RULE_NOT_APPLICABLE;
	if (tried_count == 0)
		return RULE_NOT_TESTED;
	return tried_count == element_count && rule->doubts->len + coverage->doubts->len == 0
		       ? RULE_MET
		       : RULE_PARTLY_TESTED;
}

static int compare_rules(const void *first, const void *second)
{
	const struct rule_coverage *one = *(struct rule_coverage *const *)first,
				   *other = *(struct rule_coverage *const *)second;

	if ((one->text == NULL) != (other->text == NULL))
		return one->text == NULL ? -1 : 1;
	return strverscmp(one->id, other->id);
}

static void list_rules(struct coverage *coverage, const struct run_result *run)
{
	g_autoptr(GHashTable) by_id = g_hash_table_new(g_str_hash, g_str_equal);
	g_autoptr(GArray) manual = manual_rules();

	for (guint i = 0; i < manual->len; i++) {
		const struct manual_rule *rule = &g_array_index(manual, struct manual_rule, i);

		rule_named(coverage, by_id, rule->id)->text = rule->text;
	}
	for (guint i = 0; i < run->scenarios->len; i++) {
		const struct scenario_result *result = run->scenarios->pdata[i];

		for (guint j = 0; j < result->covers->len; j++)
			g_array_append_vals(
				rule_named(coverage, by_id, result->covers->pdata[j])->scenarios,
				&i, 1);
	}
	g_ptr_array_sort(coverage->rules, compare_rules);
}

struct coverage *coverage_new(const struct run_result *run)
{
	struct coverage *coverage = g_new0(struct coverage, 1);

	coverage->rules = g_ptr_array_new_with_free_func(free_rule);
	coverage->doubts = g_ptr_array_new_with_free_func(g_free);
	coverage->evidence = evidence_gather(run, coverage->doubts);

	const bool are_sites_known = coverage->doubts->len == 0;

	/* A scenario that is missing may have failed, or said that it left something out. */
	if (!run->is_complete)
		result_add_word(coverage->doubts, "the run is incomplete");
	else if (run_result_is_lone_shard(run) && coverage->evidence->len > 0)
		result_add_word(coverage->doubts, "this is one shard; \"report\" adds them up");
	for (guint i = 0; i < coverage->evidence->len; i++)
		coverage->has_several_rigs |=
			g_array_index(coverage->evidence, struct evidence, i).rig !=
			g_array_index(coverage->evidence, struct evidence, 0).rig;
	list_rules(coverage, run);
	for (guint i = 0; i < coverage->rules->len; i++) {
		struct rule_coverage *rule = coverage->rules->pdata[i];

		rule->standing = weigh_scenarios(rule, run);
		if (rule->text == NULL)
			continue;

		const enum rule_standing by_clauses =
			weigh_clauses(rule, coverage, are_sites_known);

		rule->standing = rule->standing == RULE_FAILING ? RULE_FAILING : by_clauses;
		coverage->counts[rule->standing]++;
	}
	return coverage;
}

void coverage_free(struct coverage *coverage)
{
	if (coverage == NULL)
		return;
	g_ptr_array_unref(coverage->rules);
	g_array_unref(coverage->evidence);
	g_ptr_array_unref(coverage->doubts);
	g_free(coverage);
}

char *coverage_place(const struct coverage *coverage, const struct evidence *where)
{
	return g_strconcat(where->site->name, coverage->has_several_rigs ? " on " : NULL,
			   where->rig, NULL);
}
