#include "bench/campaign/phases.h"

#include "bench/link/words.h"
#include "bench/replay/call_text.h"
#include "bench/text/digest.h"
#include "reports/plain_text.h"

#define LATE_LEAD_NS (500 * MILLISECOND)

struct happening {
	int64_t time_ns;
	const struct site_element *elements[2]; /* that it concerns; either may be NULL */
	const char *text;                       /* interned */
	uint64_t state_change;                  /* to be added to the digest of a state */
	uint32_t stimulus_count;                /* before it */
	bool is_stimulus;
};

struct phase_log {
	const struct surroundings *surroundings;
	bool keeps_fleeting;
	GArray *happenings;
	GArray *stimulus_times; /* of int64_t, with the scenario's beginning first */
	GHashTable *owners;     /* by probe */
	uint64_t cold_digest;   /* keeps apart scenarios that begin in another state */
};

struct phase_log *phase_log_new(const struct surroundings *surroundings, bool keeps_fleeting)
{
	struct phase_log *log = g_new(struct phase_log, 1);

	*log = (struct phase_log){ surroundings,
				   keeps_fleeting,
				   g_array_new(FALSE, FALSE, sizeof(struct happening)),
				   g_array_new(FALSE, FALSE, sizeof(int64_t)),
				   g_hash_table_new(NULL, NULL),
				   0 };
	return log;
}

void phase_log_free(struct phase_log *log)
{
	if (log == NULL)
		return;
	g_array_unref(log->happenings);
	g_array_unref(log->stimulus_times);
	g_hash_table_unref(log->owners);
	g_free(log);
}

void phase_log_begin(struct phase_log *log, const struct trial *trial)
{
	log->cold_digest =
		digest_text(DIGEST_START, probe_text(link_system_probe(trial->world->links[0])));
	g_array_append_vals(log->stimulus_times, &(int64_t){ trial_now_ns(trial) }, 1);
}

static void add(struct phase_log *log, struct happening happening, const char *text)
{
	happening.text = plain_text_interned(text);
	happening.stimulus_count = log->stimulus_times->len - 1;
	g_array_append_vals(log->happenings, &happening, 1);
}

static void add_telegram(struct phase_log *log, const struct trace_event *event)
{
	const struct site *site = log->surroundings->site;
	const char *from = network_end_name(site, event->from);
	const char *to = network_end_name(site, event->to);
	g_autofree char *text =
		g_strdup_printf("%s sends %s to %s", from, telegram_kind_word(event->value), to);

	add(log,
	    (struct happening){ event->time_ns,
				.elements = { site_find(site, from), site_find(site, to) } },
	    text);
}

void phase_log_event(struct phase_log *log, const struct trace_event *event)
{
	const struct probe *probe = event->probe;

	if (probe == NULL) {
		if (!telegram_kind_is_routine(event->value))
			add_telegram(log, event);
		return;
	}
	if (!g_hash_table_contains(log->owners, probe))
		g_hash_table_insert(log->owners, (void *)probe,
				    (void *)surroundings_owner(log->surroundings->site, probe->name,
							       probe->is_wire));

	const struct site_element *owner = g_hash_table_lookup(log->owners, probe);

	if (owner == NULL)
		return;

	const uint64_t name = digest_text(DIGEST_START, probe->name);
	g_autofree char *text = g_strjoin(" ", probe->name, probe_text(probe), NULL);

	add(log,
	    (struct happening){ event->time_ns,
				{ owner },
				.state_change = digest_number(name, event->value) -
						digest_number(name, event->previous) },
	    text);
}

void phase_log_stimulus(struct phase_log *log, const struct call *call)
{
	struct happening happening = { trial_now_ns(call->trial), .is_stimulus = true };
	g_autofree char *text = call_text(call, lua_gettop(call->lua));

	/* A command names its element second, and the others name theirs first or second. */
	for (int i = 0; i < 2; i++)
		if (lua_type(call->lua, i + 1) == LUA_TSTRING)
			happening.elements[i] =
				site_find(log->surroundings->site, lua_tostring(call->lua, i + 1));
	if (g_str_has_prefix(call->reader.owner, "serial") ||
	    g_str_equal(call->reader.owner, "drive"))
		happening.elements[0] = &site_board_at(log->surroundings->site, 0)->element;
	add(log, happening, text);
	g_array_append_vals(log->stimulus_times, &happening.time_ns, 1);
}

/* `latest` is the most stimuli that may have begun by then. */
static struct moment moment_at(const struct phase_log *log, int64_t time_ns, uint32_t latest)
{
	while (latest > 0 && g_array_index(log->stimulus_times, int64_t, latest) > time_ns)
		latest--;
	return (struct moment){ latest,
				time_ns - g_array_index(log->stimulus_times, int64_t, latest) };
}

static struct phase phase_between(const struct phase_log *log, const struct happening *before,
				  const struct happening *next)
{
	const int64_t half_ns = (next->time_ns - before->time_ns) / 2;
	g_autofree char *text = g_strdup_printf("between %s and %s", before->text, next->text);

	return (struct phase){
		.text = g_intern_string(text),
		.middle = moment_at(log, next->time_ns - half_ns, next->stimulus_count),
		.late = moment_at(log, next->time_ns - MIN(half_ns, LATE_LEAD_NS),
				  next->stimulus_count),
	};
}

/* Finds the phases of some least length, and the shorter ones that begin a run of stimuli. */
struct sieve {
	int64_t least_ns;
	int64_t next_due_ns;
};

static bool sieve_holds(struct sieve *sieve, const struct happening *before,
			const struct happening *next)
{
	if (next->time_ns - before->time_ns < sieve->least_ns &&
	    (!next->is_stimulus || (before->is_stimulus && next->time_ns < sieve->next_due_ns)))
		return false;
	sieve->next_due_ns = next->time_ns + sieve->least_ns;
	return true;
}

/* Returns them all, with those that come again. */
static GArray *cut_group(const struct phase_log *log, GHashTable *group, int64_t end_ns)
{
	const struct happening start = { g_array_index(log->stimulus_times, int64_t, 0),
					 .text = "the start" };
	const struct happening end = { end_ns, .text = "the end",
				       .stimulus_count = log->stimulus_times->len - 1,
				       .is_stimulus = true };
	GArray *phases = g_array_new(FALSE, FALSE, sizeof(struct phase));
	const struct happening *before = &start;
	uint64_t state = log->cold_digest;
	struct sieve fine = { 1, 0 }, coarse = { log->surroundings->site->timing.reaction_ns, 0 };
	guint lasting_count = 0;

	for (guint i = 0; before != &end; i++) {
		const struct happening *next =
			i < log->happenings->len
				? &g_array_index(log->happenings, struct happening, i)
				: &end;

		if (next->time_ns > end_ns)
			next = &end;
		if (next != &end && !g_hash_table_contains(group, next->elements[0]) &&
		    !g_hash_table_contains(group, next->elements[1]))
			continue;

		const bool is_lasting = sieve_holds(&coarse, before, next);

		if (sieve_holds(&fine, before, next) || is_lasting) {
			struct phase phase = phase_between(log, before, next);

			phase.key = digest_text(state, next->text);
			phase.is_fleeting = !is_lasting;
			phase.is_first = is_lasting && lasting_count++ == 0;
			g_array_append_vals(phases, &phase, 1);
		}
		state += next->state_change;
		before = next;
	}
	return phases;
}

/* Two scenarios that do the same can still judge it differently. */
static uint64_t digest_of_invariants(const struct scenario_result *result)
{
	uint64_t digest = DIGEST_START;

	for (guint i = 0; i < result->checks->len; i++) {
		const struct check_result *check =
			&g_array_index(result->checks, struct check_result, i);

		if (g_str_equal(check->kind, "always"))
			digest = digest_number(
				digest_text(digest_text(digest, check->text), check->file),
				check->line);
	}
	return digest;
}

static void tell_stories(GArray *all, uint64_t invariants)
{
	uint64_t story = invariants;

	for (guint i = all->len; i-- > 0;) {
		struct phase *phase = &g_array_index(all, struct phase, i);

		phase->story = digest_number(story, phase->key);
		if (!phase->is_fleeting)
			story = phase->story;
	}
}

/* A baseline knows a phase by its text, and two states can lie between the same two happenings. */
static void number_text(struct phase *phase, GHashTable *counts)
{
	const guint count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, phase->text)) + 1;
	g_autofree char *text = g_strdup_printf("%s, #%u", phase->text, count);

	g_hash_table_insert(counts, (void *)phase->text, GUINT_TO_POINTER(count));
	if (count > 1)
		phase->text = g_intern_string(text);
}

/* A fleeting phase does not stand for a lasting one, so leaving it out changes no other. */
static void keep_distinct(const struct phase_log *log, const GArray *all, guint group,
			  GArray *phases)
{
	g_autoptr(GHashTable) seen = g_hash_table_new(g_int64_hash, g_int64_equal);
	g_autoptr(GHashTable) text_counts = g_hash_table_new(NULL, NULL);

	for (guint i = 0; i < all->len; i++) {
		struct phase *found = &g_array_index(all, struct phase, i);
		const struct phase *earlier = g_hash_table_lookup(seen, &found->key);
		struct phase phase = *found;

		if (earlier != NULL && (phase.is_fleeting || !earlier->is_fleeting))
			continue;
		g_hash_table_insert(seen, &found->key, found);
		phase.group = group;
		phase.key = digest_number(phase.key, phase.is_fleeting);
		number_text(&phase, text_counts);
		if (log->keeps_fleeting || !phase.is_fleeting)
			g_array_append_vals(phases, &phase, 1);
	}
}

void phase_log_cut(const struct phase_log *log, const struct trial *trial, GArray *phases)
{
	const int64_t end_ns = trial_now_ns(trial) - RUN_OUT_NS;
	const uint64_t invariants = digest_of_invariants(trial->result);

	for (guint group = 0; group < log->surroundings->groups->len; group++) {
		g_autoptr(GArray) all =
			cut_group(log, log->surroundings->groups->pdata[group], end_ns);

		tell_stories(all, invariants);
		keep_distinct(log, all, group, phases);
	}
}
