#include "bench/replay/shrink.h"

#include <glib/gstdio.h>
#include <string.h>

#include "bench/replay/reproducer.h"
#include "bench/run/attempt.h"
#include "bench/text/slug.h"
#include "reports/atomic_file.h"
#include "reports/plain_text.h"

#define HEADING "-- Shrunk by Railbench"
#define TRIES_MAX 3000
#define TRIES_MAX_IN_REAL_TIME 40
/* With less waiting before it, a hazard may come later after the last step. */
#define SLACK_NS MINUTE
#define SLACK_IN_REAL_TIME_NS (5 * SECOND)

struct shrinker {
	const struct setup *setup;
	const struct site *site;
	const struct supervisor *original;
	struct reproducer best;
	bool has_fault_under_trial;
	int64_t slack_ns;
	guint tries_left;
	char *text;                    /* these two are of the try that is running */
	struct supervisor *supervisor; /* and stay until the next */
};

static struct timed_step *step_at(const GArray *steps, guint index)
{
	return &g_array_index(steps, struct timed_step, index);
}

static struct script *load_try(void *data)
{
	struct shrinker *shrinker = data;
	const struct supervisor *original = shrinker->original;
	const struct supervision rules = { original->rules.is_forgiving, .keeps_steps = true,
					   .stops_at_precursor =
						   original->rules.stops_at_precursor ||
						   original->finding.is_precursor,
					   .tolerated = original->reckless };
	struct script *script = script_load_text("replay.lua", shrinker->text, shrinker->site,
						 shrinker->setup->options->seed);

	supervisor_free(shrinker->supervisor);
	shrinker->supervisor = supervisor_attach(script, &rules);
	return script;
}

/* Returns the kind of hazard that these steps end in, or NULL. */
static const char *run_steps(struct shrinker *shrinker, GArray *steps)
{
	struct reproducer candidate = shrinker->best;

	candidate.steps = steps;
	candidate.watch_ns += shrinker->slack_ns;
	g_free(shrinker->text);
	shrinker->text = reproducer_text(&candidate);
	scenario_result_free(attempt_run(
		&(struct attempt){ shrinker->setup, shrinker->site, 0, shrinker, load_try, NULL }));
	return shrinker->supervisor->finding.kind;
}

/* A train's later steps go with it. Unless `saves_time`, the rest keep their times. */
static GArray *without(const GArray *steps, guint first, guint end, bool saves_time,
		       int64_t *left_over_ns)
{
	g_autoptr(GHashTable) lost_trains = g_hash_table_new(NULL, NULL);
	GArray *rest = g_array_sized_new(FALSE, FALSE, sizeof(struct timed_step), steps->len);

	*left_over_ns = 0;
	for (guint i = 0; i < steps->len; i++) {
		struct timed_step timed = *step_at(steps, i);
		const struct replay_step *step = timed.step;
		const bool is_cut = i >= first && i < end && step->role != ROLE_INVARIANT;

		if (is_cut && step->starts_train)
			g_hash_table_add(lost_trains, GUINT_TO_POINTER(step->train));
		if (is_cut && saves_time)
			continue;
		if (is_cut || g_hash_table_contains(lost_trains, GUINT_TO_POINTER(step->train))) {
			*left_over_ns += timed.wait_ns + step->end_ns - step->start_ns;
			continue;
		}
		timed.wait_ns += *left_over_ns;
		*left_over_ns = 0;
		g_array_append_vals(rest, &timed, 1);
	}
	return rest;
}

/* A shorter scenario that is hazardous by itself would be about something else. */
static bool needs_its_fault(struct shrinker *shrinker, GArray *steps)
{
	g_autoptr(GArray) rest = g_array_copy(steps);
	int64_t left_over_ns = 0;

	for (guint i = rest->len; i-- > 0;) {
		if (step_at(rest, i)->step->role != ROLE_FAULT)
			continue;

		g_autoptr(GArray) longer = rest;

		rest = without(longer, i, i + 1, false, &left_over_ns);
	}
	return run_steps(shrinker, rest) == NULL;
}

static int64_t time_to_finding_ns(const struct supervisor *supervisor)
{
	const GArray *steps = supervisor->steps;
	const int64_t last_ns =
		steps->len > 0 ? g_array_index(steps, struct replay_step, steps->len - 1).end_ns
			       : supervisor->start_ns;

	return (MAX(supervisor->finding.time_ns - last_ns, 0) / SECOND + 1) * SECOND;
}

/* With trains' numbers and times left out, what remains names the elements. */
static char *gist_of(const struct finding *finding)
{
	g_autoptr(GRegex) figures =
		g_regex_new("\\b[0-9.]+( [mu]?s| min)?\\b", G_REGEX_RAW, 0, NULL);

	return g_regex_replace_literal(figures, finding->text, -1, 0, "", 0, NULL);
}

/* The same kind elsewhere is likely to be the doing of the steps that were left out. */
static bool is_same_hazard(const struct finding *original, const struct finding *replayed)
{
	if (g_strcmp0(original->kind, replayed->kind) != 0)
		return false;

	g_autofree char *wanted = gist_of(original);
	g_autofree char *found = gist_of(replayed);

	return g_str_equal(original->kind, FINDING_INVARIANT) || g_str_equal(wanted, found);
}

/* Takes `steps`, and keeps them as the best if the hazard still arises. */
static bool try_steps(struct shrinker *shrinker, GArray *steps, int64_t more_watch_ns)
{
	const int64_t watch_ns = shrinker->best.watch_ns;
	bool arises = false;

	shrinker->best.watch_ns += more_watch_ns;
	if (shrinker->tries_left > 0) {
		shrinker->tries_left--;
		arises = run_steps(shrinker, steps) != NULL &&
			 is_same_hazard(&shrinker->original->finding,
					&shrinker->supervisor->finding);
	}

	const int64_t needed_ns = arises ? time_to_finding_ns(shrinker->supervisor) : 0;

	arises = arises && (!shrinker->has_fault_under_trial || needs_its_fault(shrinker, steps));
	shrinker->best.watch_ns = arises ? needed_ns : watch_ns;
	g_array_unref(arises ? shrinker->best.steps : steps);
	if (arises)
		shrinker->best.steps = steps;
	return arises;
}

static bool try_without(struct shrinker *shrinker, guint first, guint end, bool saves_time)
{
	int64_t left_over_ns = 0;
	GArray *rest = without(shrinker->best.steps, first, end, saves_time, &left_over_ns);

	if (rest->len < shrinker->best.steps->len)
		return try_steps(shrinker, rest, left_over_ns);
	g_array_unref(rest);
	return false;
}

/* Delta debugging: halves, then quarters, and so on down to single steps. */
static bool drop_steps(struct shrinker *shrinker)
{
	const guint count_before = shrinker->best.steps->len;

	for (guint size = (count_before + 1) / 2; size > 0; size = size > 1 ? (size + 1) / 2 : 0)
		for (guint at = 0; at < shrinker->best.steps->len && shrinker->tries_left > 0;)
			if (!try_without(shrinker, at, at + size, true) &&
			    !try_without(shrinker, at, at + size, false))
				at += size;
	return shrinker->best.steps->len < count_before;
}

static bool try_wait(struct shrinker *shrinker, guint index, int64_t wait_ns)
{
	GArray *steps = g_array_copy(shrinker->best.steps);

	step_at(steps, index)->wait_ns = wait_ns;
	return try_steps(shrinker, steps, 0);
}

/* To the shortest of a few round times that will do, or else to fewer digits. */
static void shorten_wait(struct shrinker *shrinker, guint index)
{
	static const int64_t round_ns[] = { 0,          100 * MILLISECOND, SECOND,
					    5 * SECOND, 30 * SECOND,       2 * MINUTE };
	const int64_t wait_ns = step_at(shrinker->best.steps, index)->wait_ns;

	for (size_t i = 0; i < G_N_ELEMENTS(round_ns) && round_ns[i] <= wait_ns; i++)
		if (round_ns[i] == wait_ns || try_wait(shrinker, index, round_ns[i]))
			return;
	for (int64_t unit_ns = SECOND; unit_ns >= MILLISECOND && wait_ns % unit_ns != 0;
	     unit_ns /= 10)
		if (unit_ns < wait_ns && try_wait(shrinker, index, wait_ns - wait_ns % unit_ns))
			return;
}

static GArray *original_steps(struct shrinker *shrinker)
{
	const struct supervisor *original = shrinker->original;
	GArray *steps = g_array_new(FALSE, FALSE, sizeof(struct timed_step));
	int64_t reached_ns = original->start_ns;

	for (guint i = 0; i < original->steps->len; i++) {
		const struct replay_step *step =
			&g_array_index(original->steps, struct replay_step, i);

		g_array_append_vals(
			steps, &(struct timed_step){ MAX(step->start_ns - reached_ns, 0), step },
			1);
		reached_ns = MAX(reached_ns, step->end_ns);
		shrinker->has_fault_under_trial |= step->role == ROLE_FAULT;
	}
	return steps;
}

/* A campaign's timer can come before all else in its instant, but a step comes after. */
static GArray *with_earlier_faults(const GArray *original)
{
	GArray *steps = g_array_copy((GArray *)original);

	for (guint i = 0; i < steps->len; i++) {
		if (step_at(steps, i)->step->role != ROLE_FAULT ||
		    step_at(steps, i)->wait_ns < MILLISECOND)
			continue;
		step_at(steps, i)->wait_ns -= MILLISECOND;
		if (i + 1 < steps->len)
			step_at(steps, i + 1)->wait_ns += MILLISECOND;
	}
	return steps;
}

static bool replay_all(struct shrinker *shrinker)
{
	return try_steps(shrinker, g_array_copy(shrinker->best.steps), 0) ||
	       (shrinker->has_fault_under_trial &&
		try_steps(shrinker, with_earlier_faults(shrinker->best.steps), 0));
}

/* Returns false if even the whole replay has no such hazard. */
static bool minimise(struct shrinker *shrinker)
{
	shrinker->best.steps = original_steps(shrinker);
	if (!replay_all(shrinker)) {
		/* The name seeds the faults that are random. */
		shrinker->best.name = shrinker->original->name;
		if (!replay_all(shrinker))
			return false;
	}
	drop_steps(shrinker);
	do
		for (guint i = 0; i < shrinker->best.steps->len; i++)
			shorten_wait(shrinker, i);
	while (drop_steps(shrinker));
	return true;
}

static bool write_text(const void *text, FILE *stream)
{
	return fputs(text, stream) != EOF;
}

static void append_comment(GString *text, const char *comment)
{
	g_autofree char *plain = plain_text(comment);

	g_string_append_printf(text, "-- %s\n", g_strdelimit(plain, "\n", ' '));
}

/* Returns NULL, or why it could not be written. */
static char *write_file(const struct shrinker *shrinker, const char *path, const char *title)
{
	g_autofree char *folder = g_path_get_dirname(path);
	g_autofree char *command =
		run_options_command(shrinker->setup->options, path, shrinker->site->file);
	g_autofree char *scenario = reproducer_text(&shrinker->best);
	g_autoptr(GString) text =
		g_string_new(HEADING ". It fails for as long as the hazard arises.\n");

	append_comment(text, title);
	append_comment(text, command);
	g_string_append(text, scenario);
	g_mkdir_with_parents(folder, 0777);
	return atomic_file_write(path, write_text, text->str);
}

static struct scenario_result *result_without_file(const struct shrinker *shrinker,
						   const char *title, const char *cause)
{
	const struct finding *finding = &shrinker->original->finding;
	struct scenario_result *result =
		scenario_result_new(title, shrinker->site->file, shrinker->site->name);
	g_autofree char *message = g_strdup_printf(
		"hazard %s at %s in \"%s\": %s\nthere is no short scenario for it: %s",
		finding->kind, duration_format_clock(finding->time_ns).text,
		shrinker->original->name, finding->text, cause);

	scenario_result_conclude(result, VERDICT_FAIL, message);
	return result;
}

static struct scenario_result *write_and_run(const struct shrinker *shrinker, const char *title)
{
	g_autofree char *identity = g_strjoin("\n", shrinker->site->file, title, NULL);
	g_autofree char *slug = slug_of(title, identity);
	g_autofree char *path = g_strdup_printf("%s/" RUN_HAZARDS_FOLDER "/%s.lua",
						shrinker->setup->options->out, slug);
	g_autofree char *error = write_file(shrinker, path, title);

	if (error != NULL)
		return result_without_file(shrinker, title, error);

	struct scenario_result *result =
		attempt_scenario(shrinker->setup, &(struct entry){ g_intern_string(path),
								   shrinker->site, .index = 0 });

	if (result->verdict == VERDICT_FAIL &&
	    (result->hazards->len > 0 ||
	     g_str_equal(shrinker->original->finding.kind, FINDING_INVARIANT)))
		return result;
	scenario_result_free(result);
	g_unlink(path);
	return result_without_file(shrinker, title, "the last replay ended otherwise");
}

struct scenario_result *shrink(const struct setup *setup, const struct site *site,
			       const struct supervisor *original, const char *title)
{
	const bool is_real_time = setup->rig->kind == RIG_GPIO;
	struct shrinker shrinker = {
		setup,
		site,
		original,
		.best = { title, original->is_cold, NULL, time_to_finding_ns(original) },
		.slack_ns = is_real_time ? SLACK_IN_REAL_TIME_NS : SLACK_NS,
		.tries_left = is_real_time ? TRIES_MAX_IN_REAL_TIME : TRIES_MAX,
	};
	struct scenario_result *result =
		minimise(&shrinker)
			? write_and_run(&shrinker, title)
			: result_without_file(&shrinker, title, "a replay of its steps had none");

	g_array_unref(shrinker.best.steps);
	g_free(shrinker.text);
	supervisor_free(shrinker.supervisor);
	return result;
}

void shrink_remove_file(const char *path)
{
	g_autofree char *text = NULL;

	if (g_file_get_contents(path, &text, NULL, NULL) && g_str_has_prefix(text, HEADING))
		g_unlink(path);
}

void shrink_clear_folder(const char *out)
{
	g_autofree char *path = g_build_filename(out, RUN_HAZARDS_FOLDER, NULL);
	g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
	const char *name = NULL;

	/* Only its own, since a user may keep others there. */
	while (folder != NULL && (name = g_dir_read_name(folder)) != NULL) {
		g_autofree char *file = g_build_filename(path, name, NULL);

		shrink_remove_file(file);
	}
}
