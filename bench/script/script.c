#include "bench/script/script.h"

#include "bench/capture/capture.h"
#include "bench/script/claiming.h"
#include "bench/script/site_table.h"
#include "bench/trial/operator.h"

static void clear_scenario(void *data)
{
	struct scenario *scenario = data;

	g_ptr_array_unref(scenario->tags);
	g_free(scenario->error);
}

static void open_api(lua_State *lua, const struct site *site)
{
	static const struct binding *const lists[] = { declaration_bindings, check_bindings,
						       operator_bindings,    train_bindings,
						       field_bindings,       fault_bindings,
						       telegram_bindings,    raw_bindings };

	lua_pushglobaltable(lua);
	for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
		bindings_install(lua, lists[i]);
	if (site != NULL) {
		site_table_push(lua, site);
		lua_setfield(lua, -2, "site");
	}
	lua_pop(lua, 1);
}

struct script *script_new(const char *path, const struct site *site, uint32_t seed)
{
	struct script *script = g_new(struct script, 1);

	*script = (struct script){
		.file = g_intern_string(path),
		.site = site,
		.seed = seed,
		.problems = problems_new(),
		.scenarios = g_array_new(FALSE, FALSE, sizeof(struct scenario)),
		.line_by_name = g_hash_table_new(NULL, NULL),
		.invariants = g_array_new(FALSE, FALSE, sizeof(struct invariant)),
	};
	g_array_set_clear_func(script->scenarios, clear_scenario);
	script->sandbox = sandbox_new(script->problems, script);
	open_api(sandbox_lua(script->sandbox), site);
	sandbox_seed(script->sandbox, seed);
	return script;
}

static struct script *run_top_level(struct script *script, bool is_loaded)
{
	lua_State *lua = sandbox_lua(script->sandbox);

	if (is_loaded && sandbox_call(lua) && script->scenarios->len == 0 && lua_isnil(lua, -1))
		problems_error(script->problems, (struct place){ script->file, 1 },
			       "declares no scenario, and returns nothing as a library would");
	lua_settop(lua, 0);
	return script;
}

struct script *script_load(const char *path, const struct site *site, uint32_t seed)
{
	struct script *script = script_new(path, site, seed);

	claiming_give_way(sandbox_lua(script->sandbox), path);
	return run_top_level(script, sandbox_load(sandbox_lua(script->sandbox), path));
}

struct script *script_load_text(const char *path, const char *text, const struct site *site,
				uint32_t seed)
{
	struct script *script = script_new(path, site, seed);

	return run_top_level(script, sandbox_load_text(sandbox_lua(script->sandbox), path, text));
}

void script_free(struct script *script)
{
	if (script == NULL)
		return;
	if (script->extension != NULL)
		script->free_extension(script->extension);
	sandbox_free(script->sandbox);
	problems_free(script->problems);
	g_array_unref(script->scenarios);
	g_array_unref(script->invariants);
	g_hash_table_unref(script->line_by_name);
	g_free(script);
}

static struct scenario_result *result_for(const struct script *script, guint index)
{
	const struct scenario *scenario = &g_array_index(script->scenarios, struct scenario, index);
	struct scenario_result *result =
		scenario_result_new(scenario->name, script->file, script->site->name);

	result->line = scenario->place.line;
	for (guint i = 0; i < scenario->tags->len; i++)
		result_add_word(result->tags, scenario->tags->pdata[i]);
	scenario_result_conclude(result, VERDICT_ERROR, scenario->error);
	return result;
}

static struct scenario_result *result_for_file(const struct script *script)
{
	g_autofree char *name = g_path_get_basename(script->file);
	g_autofree char *text = problems_text(script->problems);
	struct scenario_result *result =
		scenario_result_new(name, script->file, script->site->name);

	scenario_result_conclude(result, VERDICT_ERROR,
				 *text != '\0' ? text : "the file changed during the run");
	return result;
}

GPtrArray *script_list(const struct script *script)
{
	GPtrArray *list = g_ptr_array_new_with_free_func((GDestroyNotify)scenario_result_free);

	if (problems_error_count(script->problems) > 0)
		g_ptr_array_add(list, result_for_file(script));
	else
		for (guint i = 0; i < script->scenarios->len; i++)
			g_ptr_array_add(list, result_for(script, i));
	return list;
}

static void run_body(struct script *script, guint index, struct trial *trial,
		     struct capture *capture)
{
	const struct scenario *scenario = &g_array_index(script->scenarios, struct scenario, index);
	lua_State *lua = sandbox_lua(script->sandbox);

	trial->place = scenario->place;
	trial->limit_ns = scenario->limit_ns;
	if (!operator_begin(trial, scenario->is_cold))
		return;
	capture_skip_start_up(capture);
	trial->judge_invariants = invariants_judge;
	trial->judge_data = script;
	script->trial = trial;
	if (script->witness != NULL)
		script->witness->begin(script->witness_data, trial, scenario);
	if (script->play != NULL) {
		script->play(script, index);
	} else {
		lua_rawgeti(lua, LUA_REGISTRYINDEX, scenario->body);
		sandbox_call(lua);
	}
	binding_pass_on_errors(script);
	if (script->witness != NULL)
		script->witness->end(script->witness_data);
	script->trial = NULL;
	if (trial->result->check_count == 0)
		trial->place = scenario->place;
}

static bool has_entry(const struct script *script, guint index)
{
	return problems_error_count(script->problems) == 0 && index < script->scenarios->len;
}

struct scenario_result *script_refuse(const struct script *script, guint index, const char *cause)
{
	if (!has_entry(script, index))
		return result_for_file(script);

	struct scenario_result *result = result_for(script, index);
	g_autofree char *message = g_strconcat("the rig failed: ", cause, NULL);

	scenario_result_conclude(result, VERDICT_ERROR, message);
	result->rig_failed = true;
	return result;
}

void script_outwait_danger(struct script *script)
{
	script->outwaits_danger = true;
}

void script_check_claims(struct script *script, const struct catalogue *catalogue)
{
	script->catalogue = catalogue;
}

void script_capture_into(struct script *script, const char *folder)
{
	script->capture_folder = folder;
}

struct scenario_result *script_run(struct script *script, guint index, struct rig *rig,
				   const struct target_profile *profile,
				   const struct site_board **wrong_board)
{
	if (!has_entry(script, index))
		return result_for_file(script);

	const struct scenario *scenario = &g_array_index(script->scenarios, struct scenario, index);
	struct scenario_result *result = result_for(script, index);

	if (scenario->error != NULL)
		return result;

	/* By name, so that filters, shards and other scenarios change nothing. */
	const uint32_t name_hash = g_str_hash(scenario->name);
	struct world *world = world_new(script->site, rig, script->seed ^ name_hash);
	struct trial trial;

	sandbox_seed(script->sandbox, (uint64_t)script->seed << 32 | name_hash);
	trial_init(&trial, world, profile, result);
	trial.outwaits_danger = script->outwaits_danger;

	struct capture *capture = script->capture_folder != NULL
					  ? capture_begin(&trial, script->capture_folder)
					  : NULL;

	run_body(script, index, &trial, capture);
	trial_finish(&trial);
	capture_end(capture);
	*wrong_board = trial.wrong_board;
	world_free(world);
	return result;
}
