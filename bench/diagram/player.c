#include "bench/diagram/player.h"

#include <string.h>

#include "bench/diagram/calls.h"
#include "bench/diagram/exactness.h"
#include "bench/diagram/watch.h"
#include "bench/script/claiming.h"

/* A sequence of steps: the diagram itself, or one part of a par. */
struct strand {
	guint at;
	guint stop;
	struct turn turn;
	struct watch watch; /* its step is NULL unless the strand waits there */
	struct strand *parent;
	guint children; /* that are still running */
};

struct player {
	struct script *script;
	struct trial *trial;
	const struct program *program;
	struct history history;
	GPtrArray *strands;
	uint32_t *rounds; /* for each loop's opening, how many are left */
};

static bool has_value(void *data, const struct term *term)
{
	const struct probe *probe = watch_find_probe(data, term->probe);

	if (probe != NULL)
		trial_add_evidence(data, probe);
	return probe != NULL && strcmp(probe_text(probe), term->value) == 0;
}

/* Upvalue: the condition. */
static int test_invariant(lua_State *lua)
{
	const struct script *script = sandbox_owner(lua);

	lua_pushboolean(lua, condition_holds(lua_touserdata(lua, lua_upvalueindex(1)), has_value,
					     script->trial));
	return 1;
}

static void start_invariant(const struct player *player, const struct step *step)
{
	lua_State *lua = sandbox_lua(player->script->sandbox);

	sandbox_set_place(player->script->sandbox, step->item->place);
	calls_push_function(lua, "always");
	lua_pushstring(lua, step->value);
	lua_pushlightuserdata(lua, step->condition);
	lua_pushcclosure(lua, test_invariant, 1);
	lua_newtable(lua);
	lua_pushboolean(lua, step->is_fault_free);
	lua_setfield(lua, -2, "fault_free");
	sandbox_call_with(lua, 3);
	lua_pop(lua, 1);
	binding_pass_on_errors(player->script);
}

static void act(struct player *player, struct strand *strand, const struct step *step)
{
	struct script *script = player->script;
	struct trial *trial = player->trial;
	const uint32_t steps_before = script->step_count;

	if (!trial_catch_up(trial))
		return;
	strand->turn.first = player->history.events->len;
	calls_run(script, sandbox_lua(script->sandbox), step);
	script->thread = sandbox_lua(script->sandbox);
	if (trial->is_over && step->kind == STEP_FUNCTION &&
	    trial->result->verdict != VERDICT_SKIPPED) {
		g_autofree char *message =
			g_strdup_printf("%s\n  called from %s:%u", trial->result->message,
					step->item->place.file, step->item->place.line);

		scenario_result_conclude(trial->result, trial->result->verdict, message);
	} else if (script->step_count == steps_before) {
		trial_conclude(
			trial, VERDICT_ERROR,
			"its function neither acts nor checks; if the message cannot be seen, "
			"declare it internal");
	}
	strand->turn.ready_ns = trial_now_ns(trial);
	strand->turn.time_ns = MIN(script->stimulus_ns, trial_now_ns(trial));
}

static void add_strand(struct player *player, struct strand *parent, guint at, guint stop,
		       struct turn turn)
{
	const struct strand strand = { at, stop, turn, .parent = parent };

	g_ptr_array_add(player->strands, g_memdup2(&strand, sizeof(strand)));
}

static void fork_strand(struct player *player, struct strand *strand)
{
	const struct program *program = player->program;
	const guint end = program_step(program, strand->at)->end;

	for (guint i = strand->at; i != end; i = program_step(program, i)->next) {
		add_strand(player, strand, i + 1, program_step(program, i)->next, strand->turn);
		strand->children++;
	}
	strand->at = end + 1;
}

/* What follows a par counts from the last of its messages. */
static void join_strand(const struct strand *strand)
{
	struct turn *turn = &strand->parent->turn;

	turn->time_ns = MAX(turn->time_ns, strand->turn.time_ns);
	turn->ready_ns = MAX(turn->ready_ns, strand->turn.ready_ns);
	turn->status_ns = MAX(turn->status_ns, strand->turn.status_ns);
	turn->first = MAX(turn->first, strand->turn.first);
	strand->parent->children--;
}

static void log_at(const struct player *player, const struct step *step, const char *text)
{
	g_autofree char *line = place_prefix(step->item->place, text);

	result_add_note(player->trial->result->log, trial_now_ns(player->trial), line);
}

/* Returns the index of the step to go on with. */
static guint choose(const struct player *player, guint opening)
{
	const struct step *first = program_step(player->program, opening);

	for (guint i = opening; i != first->end; i = program_step(player->program, i)->next) {
		const struct step *part = program_step(player->program, i);

		if (part->condition == NULL ||
		    condition_holds(part->condition, has_value, player->trial))
			return i + 1;
		log_at(player, part, "this part is left out, as its guard does not hold");
	}
	/* UML would go on, and pass without having checked any of the alternatives. */
	if (first->item->fragment == FRAGMENT_ALT) {
		trial_record(player->trial, check_untimed("check", false),
			     "a guard of the alt holds");
		trial_conclude(
			player->trial, VERDICT_FAIL,
			"expected a guard of this alt to hold; none does, and it has no else");
	}
	return first->end + 1;
}

static void follow_fragment(struct player *player, struct strand *strand, const struct step *step)
{
	const enum fragment fragment = step->item->fragment;

	if (step->kind == STEP_BRANCH) {
		strand->at = step->end + 1;
	} else if (step->kind == STEP_END) {
		const bool repeats =
			fragment == FRAGMENT_LOOP && --player->rounds[step->opening] > 0;

		strand->at = (repeats ? step->opening : strand->at) + 1;
	} else if (fragment == FRAGMENT_PAR) {
		fork_strand(player, strand);
	} else if (fragment == FRAGMENT_ALT || fragment == FRAGMENT_OPT) {
		strand->at = choose(player, strand->at);
	} else {
		player->rounds[strand->at++] = step->count;
	}
}

static void report_unobserved(const struct player *player, const struct item *item)
{
	g_autofree char *text = g_strdup_printf("%s -> %s : %s", item->from, item->to, item->text);
	g_autofree char *line = place_prefix(item->place, text);

	result_add_word(player->trial->result->not_observed, line);
}

/* Returns false if the strand has to wait. */
static bool take_step(struct player *player, struct strand *strand)
{
	const struct step *step = program_step(player->program, strand->at);

	player->trial->place = step->item->place;
	if (strand->watch.step == NULL && ++player->script->step_count > SCRIPT_STEPS_MAX)
		return trial_conclude(player->trial, VERDICT_ERROR,
				      "stopped at the limit of %d steps", SCRIPT_STEPS_MAX);
	switch (step->kind) {
	case STEP_OPEN:
	case STEP_BRANCH:
	case STEP_END:
		follow_fragment(player, strand, step);
		return true;
	case STEP_COMMAND:
	case STEP_STIMULUS:
	case STEP_FUNCTION:
		act(player, strand, step);
		break;
	case STEP_UNOBSERVED:
		report_unobserved(player, step->item);
		break;
	case STEP_SETTING:
	case STEP_ALWAYS:
		break;
	default:
		g_assert(step->kind != STEP_ERROR);
		if (strand->watch.step == NULL)
			strand->watch = watch_start(&player->history, step, &strand->turn);
		if (!watch_judge(&strand->watch))
			return false;
		strand->watch.step = NULL;
	}
	strand->at++;
	return true;
}

/* Takes each strand as far as it gets. Returns whether any of them moved. */
static bool advance(struct player *player)
{
	bool has_moved = false;

	for (guint i = 0; i < player->strands->len && !player->trial->is_over;) {
		struct strand *strand = player->strands->pdata[i];

		if (strand->children == 0 && strand->at == strand->stop) {
			if (strand->parent != NULL)
				join_strand(strand);
			g_ptr_array_remove_index(player->strands, i);
			has_moved = true;
		} else if (strand->children == 0 && take_step(player, strand)) {
			has_moved = true;
		} else {
			i++;
		}
	}
	return has_moved;
}

static void await_next_instant(const struct player *player)
{
	int64_t deadline_ns = NEVER;

	for (guint i = 0; i < player->strands->len; i++) {
		const struct watch *watch = &((struct strand *)player->strands->pdata[i])->watch;

		if (watch->step != NULL && watch->deadline_ns < deadline_ns) {
			deadline_ns = watch->deadline_ns;
			player->trial->place = watch->step->item->place;
		}
	}
	if (player->history.events->len > HISTORY_EVENTS_MAX)
		trial_conclude(player->trial, VERDICT_ERROR, "stopped at the limit of %d events",
			       HISTORY_EVENTS_MAX);
	trial_step(player->trial, deadline_ns);
}

void player_run(struct script *script, const struct program *program)
{
	struct trial *trial = script->trial;
	const int64_t now_ns = trial_now_ns(trial);
	g_autoptr(GPtrArray) strands = g_ptr_array_new_with_free_func(g_free);
	g_autofree uint32_t *rounds = g_new0(uint32_t, program->steps->len);
	struct player player = { script, trial, program, .strands = strands, .rounds = rounds };

	history_start(&player.history, trial, program->names_routine_telegrams);
	for (guint i = 0; i < program->covers->len; i++)
		claiming_record(script, trial->place,
				(struct claim){ g_intern_string(program->covers->pdata[i]),
						g_intern_static_string(CLAIM_SYSTEM), NULL });
	for (guint i = 0; i < program->steps->len && !trial->is_over; i++)
		if (program_step(program, i)->kind == STEP_ALWAYS)
			start_invariant(&player, program_step(program, i));
	script->thread = sandbox_lua(script->sandbox);
	add_strand(&player, NULL, 0, program->steps->len,
		   (struct turn){ now_ns, now_ns, now_ns, 0 });
	while (strands->len > 0 && !trial->is_over)
		if (!advance(&player) && !trial->is_over)
			await_next_instant(&player);
	if (program->is_exact && !trial->is_over)
		exactness_judge(&player.history);
	history_stop(&player.history);
}
