#include "bench/trial/trial.h"

#include "reports/standing.h"

#define AUDIT_NS (250 * MILLISECOND)

void trial_init(struct trial *trial, struct world *world, const struct target_profile *profile,
		struct scenario_result *result)
{
	*trial = (struct trial){ .world = world,
				 .profile = profile,
				 .result = result,
				 .limit_ns = TRIAL_LIMIT_DEFAULT_NS,
				 .give_up_ns = NEVER,
				 .open_hazards = g_ptr_array_new() };
	for (uint32_t i = 0; i < site_count(world->site, ELEMENT_BOARD); i++)
		world->links[i]->is_foreign = profile->is_foreign;
}

static void add_event(void *events, int64_t time_ns, const char *text)
{
	result_add_note(events, time_ns, text);
}

static void record_hazard(struct trial *trial, const struct hazard *hazard, bool expected)
{
	scenario_result_add_hazard(
		trial->result, &(struct hazard_result){ hazard_words[hazard->kind], hazard->time_ns,
							expected, hazard->text });
}

void trial_accept_hazard(struct trial *trial, guint index)
{
	struct hazard *hazard = g_ptr_array_steal_index(trial->open_hazards, index);

	hazard->is_announced = true;
	record_hazard(trial, hazard, true);
}

bool trial_has_pressing_hazard(const struct trial *trial)
{
	for (guint i = 0; i < trial->open_hazards->len; i++)
		if (trial->stops_at_precursor ||
		    !hazard_is_precursor(
			    ((const struct hazard *)trial->open_hazards->pdata[i])->kind))
			return true;
	return false;
}

static bool is_accounted_for(const struct trial *trial, const struct hazard *hazard)
{
	for (guint i = 0; i < trial->hazards_seen && hazard_is_precursor(hazard->kind); i++) {
		const struct hazard *other = trial->world->hazard_log.hazards->pdata[i];

		if (other->is_announced && !hazard_is_precursor(other->kind) &&
		    hazards_share_party(hazard, other))
			return true;
	}
	return hazard->is_announced;
}

/* The precursors that time has moved past come back, unless an announced hazard explains them. */
static bool reopen_hazards(struct trial *trial)
{
	g_ptr_array_set_size(trial->open_hazards, 0);
	for (guint i = 0; i < trial->hazards_seen; i++)
		if (!is_accounted_for(trial, trial->world->hazard_log.hazards->pdata[i]))
			g_ptr_array_add(trial->open_hazards,
					trial->world->hazard_log.hazards->pdata[i]);
	return trial->open_hazards->len > 0;
}

/* One that waited through a precursor could not know yet how that would be judged. */
static void refute_no_hazard_checks(struct trial *trial, const struct hazard *hazard)
{
	for (guint i = 0; i < trial->result->checks->len; i++) {
		struct check_result *check =
			&g_array_index(trial->result->checks, struct check_result, i);

		if (g_str_equal(check->kind, "expect_no_hazard") &&
		    check->start_ns <= hazard->time_ns &&
		    hazard->time_ns <= check->start_ns + check->measured_ns &&
		    hazard_is_precursor(hazard->kind))
			check->passed = false;
	}
}

static char *describe_open_hazards(struct trial *trial, const char *message)
{
	GString *text = g_string_new(NULL);

	for (guint i = 0; i < trial->open_hazards->len; i++) {
		const struct hazard *hazard = trial->open_hazards->pdata[i];
		g_autofree char *cause =
			g_strdup_printf("hazard %s at %s: %s", hazard_words[hazard->kind],
					duration_format_clock(hazard->time_ns).text, hazard->text);
		g_autofree char *line = place_prefix(hazard->place, cause);

		g_string_append_printf(text, "%s%s", i > 0 ? "\n" : "", line);
		record_hazard(trial, hazard, false);
		refute_no_hazard_checks(trial, hazard);
	}
	if (message != NULL)
		g_string_append_printf(text, "\n%s", message);
	return g_string_free(text, FALSE);
}

static bool end(struct trial *trial, enum verdict verdict, const char *message)
{
	struct scenario_result *result = trial->result;

	if (trial->is_over)
		return false;
	trial->is_over = true;
	if (reopen_hazards(trial) && !result->rig_failed) {
		g_autofree char *text = describe_open_hazards(trial, message);

		scenario_result_conclude(result, VERDICT_FAIL, text);
	} else {
		scenario_result_conclude(result, verdict, message);
	}
	if (result->verdict == VERDICT_FAIL || result->verdict == VERDICT_ERROR)
		trace_visit_recent(trial->world->trace, add_event, result->events);
	return false;
}

bool trial_conclude(struct trial *trial, enum verdict verdict, const char *format, ...)
{
	va_list arguments;

	if (trial->is_forgiving && verdict == VERDICT_FAIL) {
		trial->miss_count++;
		return !trial->is_over;
	}
	va_start(arguments, format);
	g_autofree char *cause = g_strdup_vprintf(format, arguments);

	va_end(arguments);

	g_autofree char *message = place_prefix(trial->place, cause);

	return end(trial, verdict, message);
}

bool trial_abort(struct trial *trial, const char *message)
{
	return end(trial, VERDICT_ERROR, message);
}

bool trial_rig_failed(struct trial *trial, const char *cause)
{
	if (!trial->is_over)
		trial->result->rig_failed = true;
	return trial_conclude(trial, VERDICT_ERROR, "the rig failed: %s", cause);
}

static void open_new_hazards(struct trial *trial)
{
	const GPtrArray *hazards = trial->world->hazard_log.hazards;

	while (trial->hazards_seen < hazards->len) {
		struct hazard *hazard = hazards->pdata[trial->hazards_seen++];

		hazard->place = trial->place;
		g_ptr_array_add(trial->open_hazards, hazard);
	}
}

static bool take_stock(struct trial *trial)
{
	const struct world *world = trial->world;

	if (world->rig_fault != NULL)
		return trial_rig_failed(trial, world->rig_fault);
	for (uint32_t i = 0; i < site_count(world->site, ELEMENT_BOARD); i++)
		if (world->links[i]->has_restarted && !world->links[i]->may_restart &&
		    !trial->is_forgiving)
			return trial_conclude(trial, VERDICT_FAIL,
					      "board \"%s\" restarted by itself",
					      world->links[i]->board->element.name);
	open_new_hazards(trial);
	if (trial->judge_invariants != NULL &&
	    trial->judged_change_count != trace_change_count(world->trace)) {
		trial->judged_change_count = trace_change_count(world->trace);
		trial->judge_invariants(trial->judge_data);
	}
	return !trial->is_over;
}

bool trial_step(struct trial *trial, int64_t deadline_ns)
{
	if (trial->is_over || trial_has_pressing_hazard(trial))
		return end(trial, VERDICT_FAIL, NULL);
	g_ptr_array_set_size(trial->open_hazards, 0);
	if (trial_now_ns(trial) >= trial->limit_ns)
		return trial_conclude(
			trial, VERDICT_ERROR,
			"stopped: the scenario has reached its limit of %s of rig time; "
			"if that is meant, raise it with { limit = \"...\" }",
			duration_format(trial->limit_ns).text);
	world_step(trial->world, MIN(deadline_ns, trial->limit_ns));
	return take_stock(trial);
}

bool trial_settle(struct trial *trial)
{
	world_settle(trial->world);
	return take_stock(trial);
}

bool trial_wait(struct trial *trial, int64_t duration_ns)
{
	const int64_t deadline_ns = trial_now_ns(trial) + duration_ns;

	while (trial_now_ns(trial) < deadline_ns)
		if (!trial_step(trial, deadline_ns))
			return false;
	return !trial->is_over;
}

bool trial_give_way(struct trial *trial)
{
	const struct world *world = trial->world;
	const int64_t latest_ns = world_now_ns(world) + world->rig->leeway_ns;

	/* A hazard must find the scenario before more time passes, for it may be expected. */
	while (agenda_next_ns(&world->agenda) < latest_ns && trial->open_hazards->len == 0)
		if (!trial_step(trial, latest_ns))
			return false;
	return !trial->is_over;
}

bool trial_catch_up(struct trial *trial)
{
	struct rig *rig = trial->world->rig;

	return rig->operations->now_ns == NULL ||
	       trial_wait(trial, rig->operations->now_ns(rig) - trial_now_ns(trial));
}

bool trial_power(struct trial *trial, const struct site_board *board, bool on)
{
	const struct site *site = trial->world->site;

	for (uint32_t i = 0; i < site_count(site, ELEMENT_BOARD); i++)
		if (board == NULL || board == site_board_at(site, i))
			world_power(trial->world, site_board_at(site, i), on);
	if (!trial_settle(trial))
		return false;
	while (trial->world->rig->is_switching)
		if (!trial_step(trial, trial_now_ns(trial) + MILLISECOND))
			return false;
	return trial_catch_up(trial);
}

void trial_record(struct trial *trial, struct check_result check, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	g_autofree char *text = g_strdup_vprintf(format, arguments);

	va_end(arguments);
	check.file = trial->place.file;
	check.line = trial->place.line;
	check.text = text;
	if (check.start_ns == RESULT_NO_TIME)
		check.start_ns = trial_now_ns(trial) - (check.measured_ns != RESULT_NO_TIME
								? check.measured_ns
								: MAX(check.within_ns, 0));
	scenario_result_add_check(trial->result, &check);
}

/* That takes longer than a scenario is watched for anything else, so all else is passed over. */
static void await_warning(struct trial *trial)
{
	struct world *world = trial->world;
	const GPtrArray *hazards = world->hazard_log.hazards;
	const int64_t due_ns = monitors_warning_due_ns(world->monitors);

	while (!trial->is_over && !trial_has_pressing_hazard(trial) && world->rig_fault == NULL &&
	       due_ns != NEVER && monitors_warning_due_ns(world->monitors) <= due_ns &&
	       trial->hazards_seen == hazards->len)
		world_step(world, due_ns);
	while (!trial->is_over && trial->hazards_seen < hazards->len &&
	       ((const struct hazard *)hazards->pdata[trial->hazards_seen])->kind ==
		       HAZARD_UNWARNED_STOP)
		((struct hazard *)hazards->pdata[trial->hazards_seen++])->place = trial->place;
	if (world->rig_fault != NULL)
		trial_rig_failed(trial, world->rig_fault);
}

/* A scenario that ends just after making a danger must not escape the monitors by that. */
static void await_reaction(struct trial *trial)
{
	const struct world *world = trial->world;
	const int64_t latest_ns = world_now_ns(world) + world->site->timing.reaction_ns;

	trial->judge_invariants = NULL;
	trial->limit_ns = NEVER;
	while (monitors_reaction_due_ns(world->monitors) <= latest_ns)
		if (!trial_step(trial, latest_ns))
			return;
	await_warning(trial);
}

bool trial_skip(struct trial *trial, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	g_autofree char *reason = g_strdup_vprintf(format, arguments);

	va_end(arguments);
	await_reaction(trial);
	return end(trial, VERDICT_SKIPPED, reason);
}

/* An intermittent fault can change this at any time. */
static bool must_answer(const struct link *link)
{
	return !link->is_foreign && link->is_powered && !link->may_restart;
}

/*
 * A dead board keeps its last outputs and statuses, so all that should stay would seem to.
 * The scenario is over by now: the field runs on, and is no longer judged.
 */
static void confirm_life(struct trial *trial, struct link *link)
{
	struct world *world = trial->world;
	const uint32_t identities_before = link->identity_count;
	const int64_t deadline_ns = world_now_ns(world) + trial->profile->boot_ns;
	/* A real rig needs this long to find a line whose edge was lost. */
	const int64_t soonest_ns =
		world_now_ns(world) + (world->rig->operations->now_ns != NULL ? AUDIT_NS : 0);

	link->corrupts = false;
	if (!link->is_foreign && link->is_powered)
		link_identify(link);
	while (world->rig_fault == NULL && world_now_ns(world) < soonest_ns)
		world_step(world, soonest_ns);

	while (world->rig_fault == NULL && must_answer(link) &&
	       link->identity_count == identities_before && world_now_ns(world) < deadline_ns)
		world_step(world, deadline_ns);
	if (world->rig_fault != NULL)
		trial_rig_failed(trial, world->rig_fault);
	else if (must_answer(link) && link->identity_count == identities_before)
		trial_conclude(trial, VERDICT_FAIL,
			       "board \"%s\" no longer answers at the scenario's end",
			       link->board->element.name);
}

/* A check that is stricter than the reaction time fails before the monitors can speak. */
static void outwait_danger(struct trial *trial)
{
	struct world *world = trial->world;
	const int64_t latest_ns = world_now_ns(world) + world->site->timing.reaction_ns;

	while (world->rig_fault == NULL && trial->hazards_seen == world->hazard_log.hazards->len &&
	       MIN(monitors_reaction_due_ns(world->monitors),
		   monitors_warning_due_ns(world->monitors)) <= latest_ns &&
	       world_now_ns(world) < latest_ns)
		world_step(world, latest_ns);
	if (world->rig_fault != NULL)
		return;
	open_new_hazards(trial);
	if (!reopen_hazards(trial))
		return;

	g_autofree char *text = describe_open_hazards(trial, trial->result->message);

	scenario_result_conclude(trial->result, VERDICT_FAIL, text);
}

void trial_finish(struct trial *trial)
{
	if (!trial->is_over)
		await_reaction(trial);
	if (trial->result->check_count == 0 && !reopen_hazards(trial))
		trial_conclude(
			trial, VERDICT_ERROR,
			"the scenario checks nothing; it needs an expect, a hold or the like");
	if (injector_unused_fault(trial->world->injector) != NULL)
		trial_conclude(trial, VERDICT_ERROR,
			       "the fault %s met no telegram, so it was not tested",
			       injector_unused_fault(trial->world->injector));
	for (uint32_t i = 0; i < site_count(trial->world->site, ELEMENT_BOARD); i++)
		if (trial->profile->can_die_unseen && !trial->is_over && !reopen_hazards(trial) &&
		    trial_catch_up(trial))
			confirm_life(trial, trial->world->links[i]);
	end(trial, VERDICT_PASS, NULL);
	if (trial->outwaits_danger && trial->result->verdict == VERDICT_FAIL &&
	    !scenario_result_is_unsafe(trial->result))
		outwait_danger(trial);
	trial->result->duration_ns = trial_now_ns(trial);
	trial->result->trace_digest = trace_digest(trial->world->trace);
	g_ptr_array_unref(trial->open_hazards);
}
