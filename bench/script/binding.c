#include "bench/script/binding.h"

#include "bench/lua/watchdog.h"

#define CALLERS_MAX 3

void binding_pass_on_errors(struct script *script)
{
	if (problems_error_count(script->problems) == 0)
		return;
	sandbox_stop(script->sandbox);
	if (script->trial != NULL) {
		g_autofree char *text = problems_text(script->problems);

		trial_abort(script->trial, text);
	}
}

/* A step in a helper function says little without the line that called the helper. */
static void name_callers(lua_State *lua, struct scenario_result *result)
{
	g_autoptr(GString) message = g_string_new(result->message);
	lua_Debug frame;
	int count = 0;

	for (int level = 0; count <= CALLERS_MAX && lua_getstack(lua, level, &frame); level++)
		if (lua_getinfo(lua, "Sl", &frame) && frame.currentline > 0 && count++ > 0)
			g_string_append_printf(message, "\n  called from %s:%d", frame.source + 1,
					       frame.currentline);
	scenario_result_conclude(result, result->verdict, message->str);
}

static bool is_allowed(struct call *call, const struct binding *binding)
{
	struct script *script = call->script;

	if (binding->use != USE_ANYWHERE && script->trial == NULL)
		return reader_complain(&call->reader, "it works only inside a scenario");
	if (binding->use >= USE_TO_ACT && script->is_judging)
		return reader_complain(
			&call->reader,
			"it cannot be used in an invariant, which only reads and returns");
	if (binding->use >= USE_TO_ACT && ++script->step_count > SCRIPT_STEPS_MAX)
		return reader_complain(&call->reader,
				       "stopped at the limit of %d steps; is this an endless loop?",
				       SCRIPT_STEPS_MAX);
	return binding->arguments_max == ARGUMENTS_ANY ||
	       reader_no_more_than(&call->reader, binding->arguments_max);
}

static int stimulate(struct call *call, const struct binding *binding)
{
	struct script *script = call->script;

	if (!trial_catch_up(call->trial))
		return 0;
	script->stimulus_ns = trial_now_ns(call->trial);
	if (script->witness == NULL)
		return binding->run(call);
	script->witness->before_stimulus(script->witness_data, call);

	const int results = binding->run(call);

	script->witness->after_stimulus(script->witness_data, call);
	return results;
}

/* The time that a step takes is the bench's, so the watchdog leaves it out. */
static int act(struct call *call, const struct binding *binding)
{
	lua_State *watched = watchdog_watch(NULL);

	call->trial->place = call->reader.place;
	call->script->thread = call->lua;
	call->script->stimulus_ns = NEVER;

	const int results =
		binding->use == USE_TO_STIMULATE ? stimulate(call, binding) : binding->run(call);

	watchdog_watch(watched);
	return results;
}

static int dispatch(lua_State *lua)
{
	const struct binding *binding = lua_touserdata(lua, lua_upvalueindex(1));
	struct script *script = sandbox_owner(lua);
	struct call call = { reader_start(lua, binding->name), lua, script, script->trial };
	int results = 0;

	sandbox_unwind_if_stopped(lua);
	if (is_allowed(&call, binding)) {
		/* So that what a binding pushes is never taken for an argument left out. */
		if (binding->arguments_max != ARGUMENTS_ANY)
			lua_settop(lua, binding->arguments_max);
		results = binding->use >= USE_TO_ACT ? act(&call, binding) : binding->run(&call);
	}
	if (script->is_rehearsing)
		return 0;

	binding_pass_on_errors(script);
	if (call.trial != NULL && call.trial->is_over) {
		if (call.trial->result->verdict != VERDICT_SKIPPED && !script->is_judging)
			name_callers(lua, call.trial->result);
		sandbox_stop(script->sandbox);
	}
	sandbox_unwind_if_stopped(lua);
	return results;
}

void bindings_install(lua_State *lua, const struct binding *bindings)
{
	for (const struct binding *binding = bindings; binding->name != NULL; binding++) {
		lua_pushlightuserdata(lua, (void *)binding);
		lua_pushcclosure(lua, dispatch, 1);
		lua_setfield(lua, -2, binding->name);
	}
}

const void *call_element(struct call *call, int index, const char *label, unsigned int kinds)
{
	const char *name = reader_name(&call->reader, index, label);
	const struct site_element *element =
		name != NULL ? site_find(call->script->site, name) : NULL;

	if (element != NULL && (kinds & KIND_BIT(element->kind)) != 0)
		return element;
	if (name != NULL)
		reader_complain(&call->reader, "%s", site_why_not(call->script->site, name, kinds));
	return NULL;
}

const struct site_board *call_board(struct call *call, int index)
{
	const struct site *site = call->script->site;
	const bool is_site = lua_type(call->lua, index) == LUA_TSTRING &&
			     g_str_equal(lua_tostring(call->lua, index), site->name);

	if (site_count(site, ELEMENT_BOARD) == 1 && (is_site || lua_isnoneornil(call->lua, index)))
		return site_board_at(site, 0);
	return call_element(call, index, "the board", KIND_BIT(ELEMENT_BOARD));
}
