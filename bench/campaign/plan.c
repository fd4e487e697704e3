#include "bench/campaign/plan.h"

#include "bench/text/digest.h"

/* For each pair that is asked for; a small campaign has only so many different ones. */
#define DRAWS_PER_PAIR 20
#define BIT_FLIP_TURNS 8

struct slot {
	const struct reference *reference;
	const struct phase *phase;
};

struct planner {
	const struct plan_options *options;
	GArray *cases;
	uint32_t fault_count;
};

static void offer(GArray *slots, GHashTable *stories, const struct slot *slot, bool is_quick)
{
	/* Only a first phase takes the intermittent faults, so no later one can stand in for it. */
	const uint64_t story = digest_number(slot->phase->story, slot->phase->is_first);

	if (!is_quick || g_hash_table_add(stories, g_memdup2(&story, sizeof(story))))
		g_array_append_vals(slots, slot, 1);
}

/* For each group, an array of struct slot. */
static GPtrArray *choose_slots(const GPtrArray *references, bool is_quick)
{
	const struct reference *first = references->pdata[0];
	GPtrArray *slots = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
	g_autoptr(GPtrArray) stories =
		g_ptr_array_new_with_free_func((GDestroyNotify)g_hash_table_unref);

	for (guint i = 0; i < first->surroundings->groups->len; i++) {
		g_ptr_array_add(slots, g_array_new(FALSE, FALSE, sizeof(struct slot)));
		g_ptr_array_add(stories,
				g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL));
	}
	for (guint i = 0; i < references->len; i++) {
		const struct reference *reference = references->pdata[i];

		for (guint j = 0; j < reference->phases->len; j++) {
			const struct phase *phase =
				&g_array_index(reference->phases, struct phase, j);

			offer(slots->pdata[phase->group], stories->pdata[phase->group],
			      &(struct slot){ reference, phase }, is_quick);
		}
	}
	return slots;
}

static uint64_t id_of(const struct fault_case *it)
{
	const struct entry *entry = it->reference->entry;
	uint64_t id =
		digest_text(digest_text(DIGEST_START, entry->site->name), entry->result->name);

	id = digest_text(id, entry->path);
	for (size_t i = 0; i < INJECTIONS_MAX && it->faults[i] != NULL; i++) {
		id = digest_text(digest_text(id, it->faults[i]->fault.target),
				 it->faults[i]->variant);
		id = digest_number(id, it->phases[i]->key);
	}
	return id;
}

static void add_case(struct planner *planner, struct fault_case it)
{
	it.id = id_of(&it);
	it.fault_number = planner->fault_count;
	g_array_append_vals(planner->cases, &it, 1);
}

static bool is_impossible(const struct reference *reference, guint fault)
{
	for (guint i = 0; i < reference->impossible->len; i++)
		if (g_array_index(reference->impossible, guint, i) == fault)
			return true;
	return false;
}

/* An intermittent fault that begins in the first phase meets all the others. */
static bool is_due(const struct tried_fault *fault, const struct phase *phase, guint number)
{
	if (fault->mode == MODE_INTERMITTENT)
		return phase->is_first;
	/* The flips are a sample anyway, so they take turns. */
	return fault->fault.kind != FAULT_BIT_FLIP ||
	       (uint64_t)fault->fault.options.bit % BIT_FLIP_TURNS == number % BIT_FLIP_TURNS;
}

static void add_single(struct planner *planner, const struct tried_fault *fault,
		       const struct slot *slot, guint number)
{
	const struct phase *phase = slot->phase;
	const enum foresight foresight = phase->foresight != NULL
						 ? (enum foresight)phase->foresight[fault->place]
						 : FORESIGHT_NONE;

	if (planner->options->is_quick &&
	    (foresight == FORESIGHT_REPEATS || !is_due(fault, phase, number)))
		return;
	add_case(planner, (struct fault_case){ .reference = slot->reference,
					       .faults = { fault },
					       .phases = { phase },
					       .number = number,
					       .is_done = foresight == FORESIGHT_NO_EFFECT,
					       .verdict = { OUTCOME_NO_EFFECT, RESULT_NO_TIME,
							    .latency_ns = RESULT_NO_TIME } });
}

static void add_singles(struct planner *planner, const GPtrArray *references)
{
	const struct reference *first = references->pdata[0];
	g_autoptr(GPtrArray) groups = choose_slots(references, planner->options->is_quick);

	for (guint i = 0; i < first->surroundings->faults->len; i++, planner->fault_count++) {
		const struct tried_fault *fault = surroundings_fault(first->surroundings, i);
		const GArray *slots = groups->pdata[fault->group];
		const guint count = is_impossible(first, i) ? 0 : slots->len;

		for (guint j = 0; j < count; j++)
			add_single(planner, fault, &g_array_index(slots, struct slot, j), j);
	}
}

static guint draw(GRand *random, guint count)
{
	return (guint)g_rand_int_range(random, 0, (gint32)count);
}

/* Faults that are far apart seldom combine, so every other one is a neighbour of the first. */
static bool draw_second(struct fault_case *pair, GRand *random)
{
	const struct reference *reference = pair->reference;
	const bool is_near = g_rand_boolean(random);
	g_autoptr(GPtrArray) faults = g_ptr_array_new();
	g_autoptr(GPtrArray) phases = g_ptr_array_new();

	for (guint i = 0; i < reference->surroundings->faults->len; i++) {
		const struct tried_fault *fault = surroundings_fault(reference->surroundings, i);

		if (fault != pair->faults[0] &&
		    (!is_near || fault->group == pair->faults[0]->group) &&
		    !is_impossible(reference, i))
			g_ptr_array_add(faults, (void *)fault);
	}
	if (faults->len == 0)
		return false;
	pair->faults[1] = faults->pdata[draw(random, faults->len)];
	for (guint i = 0; i < reference->phases->len; i++)
		if (g_array_index(reference->phases, struct phase, i).group ==
		    pair->faults[1]->group)
			g_ptr_array_add(phases, &g_array_index(reference->phases, struct phase, i));
	pair->phases[1] = phases->pdata[draw(random, phases->len)];
	return true;
}

static void add_pairs(struct planner *planner, guint first_single)
{
	const guint single_count = planner->cases->len - first_single;
	const uint32_t wanted = single_count > 0 ? planner->options->pair_count : 0;
	g_autoptr(GRand) random = g_rand_new_with_seed(planner->options->seed);
	g_autoptr(GHashTable) ids =
		g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);

	for (uint64_t i = 0;
	     i < (uint64_t)wanted * DRAWS_PER_PAIR && g_hash_table_size(ids) < wanted; i++) {
		struct fault_case pair = g_array_index(planner->cases, struct fault_case,
						       first_single + draw(random, single_count));

		if (!draw_second(&pair, random) ||
		    !g_hash_table_add(ids,
				      g_memdup2(&(uint64_t){ id_of(&pair) }, sizeof(uint64_t))))
			continue;
		pair.is_done = false;
		add_case(planner, pair);
		planner->fault_count++;
	}
}

GArray *plan_cases(const GPtrArray *references, const struct plan_options *options)
{
	struct planner planner = { options, g_array_new(FALSE, FALSE, sizeof(struct fault_case)),
				   0 };
	g_autoptr(GHashTable) planned = g_hash_table_new(NULL, NULL);

	for (guint i = 0; i < references->len; i++) {
		const struct surroundings *surroundings =
			((const struct reference *)references->pdata[i])->surroundings;
		g_autoptr(GPtrArray) of_site = g_ptr_array_new();
		const guint first_single = planner.cases->len;

		if (!g_hash_table_add(planned, (void *)surroundings))
			continue;
		for (guint j = i; j < references->len; j++)
			if (((const struct reference *)references->pdata[j])->surroundings ==
			    surroundings)
				g_ptr_array_add(of_site, references->pdata[j]);
		add_singles(&planner, of_site);
		add_pairs(&planner, first_single);
	}
	return planner.cases;
}
