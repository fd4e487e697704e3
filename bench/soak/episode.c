#include "bench/soak/episode.h"

#include "bench/field/train.h"
#include "bench/lua/watchdog.h"
#include "bench/replay/shrink.h"
#include "bench/run/attempt.h"
#include "bench/run/worker_result.h"
#include "bench/soak/tally.h"
#include "bench/text/quote.h"
#include "reports/plain_text.h"

/* No file has this name, and no library lies beside it. */
#define SCRIPT_FILE "<soak>/episode"
/* For the last recovery, at the longest times that a site can have. */
#define OVERTIME_NS (24 * HOUR)
#define ALLOWANCE_NS MINUTE

struct performance {
	const struct episode *episode;
	struct script *script;
	struct supervisor *supervisor;
	int64_t renewed_ns;
	double run_m;
	json_t *tally;
};

struct episode_name {
	char text[sizeof("episode 4294967295")];
};

/* Not interned, or the main process would grow with every episode. */
static struct episode_name name_of(const struct episode *episode)
{
	struct episode_name name;

	g_snprintf(name.text, sizeof(name.text), "episode %u", episode->number);
	return name;
}

static void begin(void *data, struct trial *trial, const struct scenario *scenario)
{
	(void)scenario;
	((struct performance *)data)->renewed_ns = trial_now_ns(trial);
}

/* Lua's limits are against endless loops, so here they hold for each minute of rig time. */
static void renew_limits(void *data, const struct call *call)
{
	struct performance *performance = data;

	if (trial_now_ns(call->trial) - performance->renewed_ns < ALLOWANCE_NS)
		return;
	performance->renewed_ns = trial_now_ns(call->trial);
	call->script->step_count = 0;
	watchdog_renew();
}

static void measure_runs(void *data)
{
	struct performance *performance = data;
	const GPtrArray *trains = performance->script->trial->world->field->trains;

	for (guint i = 0; i < trains->len; i++) {
		const struct train *train = trains->pdata[i];

		performance->run_m += train->earlier_m + train_front_m(train);
	}
}

static struct script *load(void *data)
{
	static const struct script_witness witness = { begin, renew_limits, renew_limits,
						       measure_runs, NULL };
	struct performance *performance = data;
	const struct episode *episode = performance->episode;
	g_autofree char *text = g_strdup_printf(
		"local traffic = require('lib.traffic') tally = traffic.tally "
		"scenario('%s', { limit = '%s' }, function() "
		"traffic.run { seconds = %" G_GINT64_FORMAT ", faults = '%s' } end)",
		name_of(episode).text, duration_literal(episode->length_ns + OVERTIME_NS).text,
		(episode->length_ns + SECOND - 1) / SECOND, episode->options->faults);

	performance->script =
		script_load_text(SCRIPT_FILE, text, episode->site, episode->options->run->seed);
	supervisor_free(performance->supervisor);
	performance->supervisor = supervisor_attach(
		performance->script, &(struct supervision){ .keeps_steps = true,
							    .stops_at_precursor = true,
							    .witness = &witness,
							    .witness_data = performance });
	return performance->script;
}

static void take_tally(void *data, struct scenario_result *result)
{
	struct performance *performance = data;
	lua_State *lua = sandbox_lua(performance->script->sandbox);

	lua_pushglobaltable(lua);
	lua_pushliteral(lua, "tally");
	lua_rawget(lua, -2);
	json_decref(performance->tally);
	performance->tally = tally_from_lua(lua);
	lua_pop(lua, 2);
	tally_count(performance->tally, "totals", "metres", (json_int_t)performance->run_m);
	tally_count(performance->tally, "totals", "milliseconds",
		    result->duration_ns / MILLISECOND);
}

static void add_command(const struct episode *episode, struct scenario_result *result)
{
	const struct soak_options *options = episode->options;
	g_autoptr(GString) text = g_string_new(result->message);

	g_string_append(text, "\nthe whole episode: railbench soak");
	quote_append_argument(text, episode->site->file);
	g_string_append_printf(text, " --episode %u --episode-length %s --faults %s",
			       episode->number, duration_literal(episode->length_ns).text,
			       options->faults);
	run_options_append(options->run, text);
	scenario_result_conclude(result, result->verdict, text->str);
}

bool episode_run(const struct episode *episode, const struct setup *setup, FILE *output)
{
	struct performance performance = { .episode = episode };
	struct scenario_result *result = attempt_run(
		&(struct attempt){ setup, episode->site, 0, &performance, load, take_tally });

	if (result->verdict == VERDICT_FAIL && performance.supervisor->finding.kind != NULL) {
		g_autofree char *title = g_strdup_printf(
			"%s in %s of %s, seed %u", performance.supervisor->finding.kind,
			name_of(episode).text, episode->site->name, episode->options->run->seed);

		scenario_result_free(result);
		result = shrink(setup, episode->site, performance.supervisor, title);
	}
	if (result->verdict == VERDICT_PASS)
		g_array_set_size(result->checks, 0);
	else
		add_command(episode, result);

	const bool is_sent = json_dumpf(performance.tally, output, JSON_COMPACT) == 0 &&
			     worker_result_send(result, output);

	scenario_result_free(result);
	supervisor_free(performance.supervisor);
	json_decref(performance.tally);
	return is_sent;
}

struct episode_outcome *episode_take(const struct episode *episode,
				     const struct pool_outcome *outcome)
{
	struct episode_outcome *taken = g_new(struct episode_outcome, 1);
	json_error_t end;

	taken->tally = json_loads(outcome->output, JSON_DISABLE_EOF_CHECK, &end);
	taken->result = scenario_result_new(name_of(episode).text, episode->site->file,
					    episode->site->name);

	const struct pool_outcome rest = {
		outcome->status, outcome->output + (taken->tally != NULL ? end.position : 0)
	};
	g_autoptr(GPtrArray) results = worker_results_take(&rest, taken->result);

	if (results != NULL && results->len > 0) {
		scenario_result_free(taken->result);
		taken->result = results->pdata[0];
	}
	if (g_str_equal(taken->result->file, SCRIPT_FILE)) {
		g_free(taken->result->file);
		taken->result->file = plain_text(episode->site->file);
	}
	return taken;
}

void episode_outcome_free(struct episode_outcome *outcome)
{
	if (outcome == NULL)
		return;
	scenario_result_free(outcome->result);
	json_decref(outcome->tally);
	g_free(outcome);
}
