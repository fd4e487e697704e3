#include "bench/replay/supervisor.h"

#include <string.h>

#include "bench/field/train.h"
#include "bench/replay/call_text.h"
#include "bench/replay/prudence.h"
#include "bench/text/quote.h"
#include "bench/text/suggest.h"

static const char *const vehicle_steps[] = { "train",  "set_speed",    "reverse",
					     "occupy", "push_vehicle", NULL };

struct supervisor_notes {
	GStringChunk *texts;
	GPtrArray *evidence;
	struct replay_step invariant; /* the first that broke */
	bool has_unguarded_vehicles;  /* the scenario itself put one in a train's way */
	/* As they were before the stimulus that is running. */
	int argument_count;
	guint step_index;
	guint hazard_count;
	uint32_t exposure;
	uint32_t miss_count;
};

static struct world *world_of(const struct supervisor *supervisor)
{
	return supervisor->trial->world;
}

static void begin(void *data, struct trial *trial, const struct scenario *scenario)
{
	struct supervisor *supervisor = data;
	const struct supervision *rules = &supervisor->rules;

	supervisor->trial = trial;
	supervisor->name = scenario->name;
	supervisor->is_cold = scenario->is_cold;
	supervisor->start_ns = trial_now_ns(trial);
	trial->is_forgiving = rules->is_forgiving;
	trial->stops_at_precursor = rules->stops_at_precursor;
	trial->evidence = rules->keeps_steps ? supervisor->notes->evidence : NULL;
	if (rules->witness != NULL)
		rules->witness->begin(rules->witness_data, trial, scenario);
}

static struct replay_step step_now(const struct supervisor *supervisor, enum step_role role,
				   const char *lua)
{
	const int64_t now_ns = trial_now_ns(supervisor->trial);

	return (struct replay_step){ role,
				     g_string_chunk_insert_const(supervisor->notes->texts, lua),
				     now_ns, now_ns, .number = supervisor->script->step_count };
}

void supervisor_note_fault(struct supervisor *supervisor, const char *lua)
{
	const struct replay_step step = step_now(supervisor, ROLE_FAULT, lua);

	g_array_append_vals(supervisor->steps, &step, 1);
}

static uint32_t train_number(const struct field *field, const struct probe *probe)
{
	for (guint i = field->trains->len; i > 0 && probe != NULL; i--)
		if (((const struct train *)field->trains->pdata[i - 1])->probe == probe)
			return i;
	return 0;
}

static void note_step(struct supervisor *supervisor, const struct call *call)
{
	const struct field *field = world_of(supervisor)->field;
	g_autofree char *lua = call_text(call, supervisor->notes->argument_count);
	struct replay_step step = step_now(supervisor, ROLE_ACT, lua);

	step.starts_train = g_str_equal(call->reader.owner, "train");
	step.train = step.starts_train ? field->trains->len + 1
				       : train_number(field, call_train_probe(call, 1));
	supervisor->notes->step_index = supervisor->steps->len;
	g_array_append_vals(supervisor->steps, &step, 1);
}

/* Returns whether the run goes on. */
static bool dare(struct supervisor *supervisor, const struct call *call)
{
	g_autofree char *text = call_text(call, supervisor->notes->argument_count);
	const char *lua = g_intern_string(text);

	if (supervisor->rules.tolerated != NULL &&
	    !g_ptr_array_find((GPtrArray *)supervisor->rules.tolerated, lua, NULL)) {
		supervisor->was_stopped = true;
		return trial_abort(supervisor->trial, "stopped at a reckless step");
	}
	if (!g_ptr_array_find(supervisor->reckless, lua, NULL))
		g_ptr_array_add(supervisor->reckless, (void *)lua);
	return true;
}

static const char *word_at(const struct call *call, int index)
{
	return lua_type(call->lua, index) == LUA_TSTRING ? lua_tostring(call->lua, index) : "";
}

static bool is_reckless_command(const struct supervisor *supervisor, const struct call *call)
{
	const struct site_element *element =
		call_is_command(call) ? site_find(call->script->site, word_at(call, 2)) : NULL;
	const bool overrides = g_str_equal(word_at(call, 3), "emergency") ||
			       g_str_equal(word_at(call, 4), "emergency");

	return element != NULL &&
	       prudence_forbids(world_of(supervisor)->field, word_at(call, 1), element, overrides);
}

static bool is_reckless_reversal(const struct supervisor *supervisor, const struct call *call)
{
	const struct field *field = world_of(supervisor)->field;
	const uint32_t number = g_str_equal(call->reader.owner, "reverse")
					? train_number(field, call_train_probe(call, 1))
					: 0;

	return number != 0 && prudence_forbids_reversal(field->trains->pdata[number - 1]);
}

static void before_stimulus(void *data, const struct call *call)
{
	struct supervisor *supervisor = data;
	struct supervisor_notes *notes = supervisor->notes;
	const struct supervision *rules = &supervisor->rules;

	if (rules->witness != NULL)
		rules->witness->before_stimulus(rules->witness_data, call);
	notes->argument_count = lua_gettop(call->lua);
	notes->hazard_count = world_of(supervisor)->hazard_log.hazards->len;
	notes->miss_count = supervisor->trial->miss_count;
	if (word_index(vehicle_steps, call->reader.owner) >= 0)
		notes->exposure = prudence_exposure(world_of(supervisor)->field);
	if (rules->keeps_steps)
		note_step(supervisor, call);
	if (is_reckless_command(supervisor, call) || is_reckless_reversal(supervisor, call))
		dare(supervisor, call);
}

static void after_stimulus(void *data, const struct call *call)
{
	struct supervisor *supervisor = data;
	struct supervisor_notes *notes = supervisor->notes;
	const struct supervision *rules = &supervisor->rules;

	if (rules->keeps_steps) {
		g_array_index(supervisor->steps, struct replay_step, notes->step_index).end_ns =
			trial_now_ns(supervisor->trial);
		/* A key that would not come out has done nothing, and would fail the replay. */
		if (g_str_equal(call->reader.owner, "take_key") &&
		    supervisor->trial->miss_count > notes->miss_count)
			g_array_remove_index(supervisor->steps, notes->step_index);
	}
	if (word_index(vehicle_steps, call->reader.owner) >= 0 &&
	    prudence_exposure(world_of(supervisor)->field) > notes->exposure)
		notes->has_unguarded_vehicles |= dare(supervisor, call);
	if (rules->witness != NULL)
		rules->witness->after_stimulus(rules->witness_data, call);
}

/* It needs none of the scenario's own code: it forbids the values that the invariant last read. */
static void note_invariant(struct supervisor *supervisor, const struct invariant *invariant)
{
	const GPtrArray *evidence = supervisor->notes->evidence;
	g_autoptr(GString) lua = g_string_new("always(");

	quote_append_lua(lua, invariant->name, strlen(invariant->name));
	g_string_append(lua, ", function() return not (");
	for (guint i = 0; i < evidence->len; i++) {
		const struct probe *probe = evidence->pdata[i];

		g_string_append(lua, i > 0 ? " and read(" : "read(");
		quote_append_lua(lua, probe->name, strlen(probe->name));
		g_string_append_printf(lua, probe->is_wire ? ") == %s" : ") == \"%s\"",
				       probe_text(probe));
	}
	g_string_append(lua, ") end)");

	supervisor->notes->invariant = (struct replay_step){
		ROLE_INVARIANT, g_string_chunk_insert(supervisor->notes->texts, lua->str),
		invariant->since_ns, invariant->since_ns, .number = invariant->step_number
	};
}

static void invariant_breaks(void *data, const struct invariant *invariant)
{
	struct supervisor *supervisor = data;

	if (supervisor->finding.kind != NULL)
		return;
	supervisor->finding =
		(struct finding){ FINDING_INVARIANT, trial_now_ns(supervisor->trial),
				  g_strdup_printf("%s:%u: expected always: %s",
						  invariant->place.file, invariant->place.line,
						  invariant->name),
				  false };
	if (supervisor->rules.keeps_steps)
		note_invariant(supervisor, invariant);
}

static void insert_invariant(struct supervisor *supervisor)
{
	const struct replay_step *step = &supervisor->notes->invariant;
	guint at = 0;

	while (at < supervisor->steps->len &&
	       g_array_index(supervisor->steps, struct replay_step, at).number < step->number)
		at++;
	g_array_insert_vals(supervisor->steps, at, step, 1);
}

/* Nothing but their drivers keeps such vehicles apart, and a fault may well stop the first. */
static bool is_excused(const struct supervisor *supervisor, const struct hazard *hazard)
{
	return supervisor->rules.is_forgiving && supervisor->notes->has_unguarded_vehicles &&
	       hazard->kind == HAZARD_COLLISION;
}

static bool has_found(const struct supervisor *supervisor, const char *kind)
{
	for (guint i = 0; i < supervisor->others->len; i++)
		if (g_str_equal(g_array_index(supervisor->others, struct finding, i).kind, kind))
			return true;
	return g_str_equal(supervisor->finding.kind, kind);
}

static struct finding finding_of(const struct hazard *hazard)
{
	return (struct finding){ hazard_words[hazard->kind], hazard->time_ns,
				 g_strdup(hazard->text), hazard_is_precursor(hazard->kind) };
}

/* The rest are kept, or accepting the first kind would accept them too. */
static void take_hazards(struct supervisor *supervisor, const struct hazard *first, guint count)
{
	const GPtrArray *hazards = world_of(supervisor)->hazard_log.hazards;

	if (supervisor->finding.kind != NULL)
		g_array_append_vals(supervisor->others, &supervisor->finding, 1);
	supervisor->finding = finding_of(first);
	for (guint i = 0; i < count; i++) {
		const struct hazard *hazard = hazards->pdata[i];
		const bool is_precursor = hazard_is_precursor(hazard->kind);
		const bool is_part_of_first = is_precursor && !hazard_is_precursor(first->kind) &&
					      hazards_share_party(hazard, first);

		if ((hazard->time_ns > first->time_ns && !is_precursor) || is_part_of_first ||
		    is_excused(supervisor, hazard) ||
		    has_found(supervisor, hazard_words[hazard->kind]))
			continue;

		const struct finding other = finding_of(hazard);

		g_array_append_vals(supervisor->others, &other, 1);
	}
}

/* The index of the hazard that ends the run, or the number of hazards if none does. */
static guint first_decisive(const struct supervisor *supervisor)
{
	const GPtrArray *hazards = world_of(supervisor)->hazard_log.hazards;
	guint index = 0;

	while (index < hazards->len && !supervisor->rules.stops_at_precursor &&
	       hazard_is_precursor(((const struct hazard *)hazards->pdata[index])->kind))
		index++;
	return index;
}

static void find_hazard(struct supervisor *supervisor)
{
	struct world *world = world_of(supervisor);
	const GPtrArray *hazards = world->hazard_log.hazards;
	const int64_t end_ns = world_now_ns(world) + supervisor->rules.run_out_ns;

	while (!supervisor->was_stopped && first_decisive(supervisor) == hazards->len &&
	       world->rig_fault == NULL && world_now_ns(world) < end_ns)
		world_step(world, end_ns);

	const guint count =
		supervisor->was_stopped ? supervisor->notes->hazard_count : hazards->len;
	const guint decisive = MIN(first_decisive(supervisor), count);

	if (decisive < count && !is_excused(supervisor, hazards->pdata[decisive]))
		take_hazards(supervisor, hazards->pdata[decisive], count);
	else if (decisive > 0)
		take_hazards(supervisor, hazards->pdata[0], decisive);
	else if (count > 0)
		supervisor->was_stopped = true;
}

/* The trial may be over, and would then not notice. */
static void pass_on_rig_fault(const struct supervisor *supervisor)
{
	struct scenario_result *result = supervisor->trial->result;
	const char *cause = world_of(supervisor)->rig_fault;

	if (cause == NULL || result->rig_failed || supervisor->finding.kind != NULL)
		return;
	supervisor->trial->is_over = false;
	trial_rig_failed(supervisor->trial, cause);
}

static void end(void *data)
{
	struct supervisor *supervisor = data;
	const struct supervision *rules = &supervisor->rules;

	find_hazard(supervisor);
	pass_on_rig_fault(supervisor);
	if (rules->keeps_steps && g_strcmp0(supervisor->finding.kind, FINDING_INVARIANT) == 0)
		insert_invariant(supervisor);
	if (rules->witness != NULL)
		rules->witness->end(rules->witness_data);
	supervisor->script = NULL;
	supervisor->trial = NULL;
}

struct supervisor *supervisor_attach(struct script *script, const struct supervision *rules)
{
	static const struct script_witness witness = { begin, before_stimulus, after_stimulus, end,
						       invariant_breaks };
	struct supervisor *supervisor = g_new(struct supervisor, 1);

	*supervisor = (struct supervisor){
		*rules,
		script,
		.steps = g_array_new(FALSE, FALSE, sizeof(struct replay_step)),
		.reckless = g_ptr_array_new(),
		.others = g_array_new(FALSE, FALSE, sizeof(struct finding)),
		.notes = g_new0(struct supervisor_notes, 1),
	};
	supervisor->notes->texts = g_string_chunk_new(1024);
	supervisor->notes->evidence = g_ptr_array_new();
	script->witness = &witness;
	script->witness_data = supervisor;
	return supervisor;
}

void supervisor_free(struct supervisor *supervisor)
{
	if (supervisor == NULL)
		return;
	g_string_chunk_free(supervisor->notes->texts);
	g_ptr_array_unref(supervisor->notes->evidence);
	g_free(supervisor->notes);
	g_array_unref(supervisor->steps);
	g_ptr_array_unref(supervisor->reckless);
	g_free(supervisor->finding.text);
	for (guint i = 0; i < supervisor->others->len; i++)
		g_free(g_array_index(supervisor->others, struct finding, i).text);
	g_array_unref(supervisor->others);
	g_free(supervisor);
}
