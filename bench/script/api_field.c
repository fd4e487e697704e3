/* What a tester does by hand: vehicles, keys, power and faults. */
#include "bench/field/key_lock.h"
#include "bench/script/binding.h"
#include "bench/trial/vehicles.h"

static int set_by_hand(struct call *call, bool is_there)
{
	const struct site_section *section =
		call_element(call, 1, "the section", KIND_BIT(ELEMENT_SECTION));

	if (section != NULL)
		vehicles_set_by_hand(call->trial, section, is_there);
	return 0;
}

static int run_occupy(struct call *call)
{
	return set_by_hand(call, true);
}

static int run_vacate(struct call *call)
{
	return set_by_hand(call, false);
}

static int run_take_key(struct call *call)
{
	const struct site_element *lock = call_element(call, 1, "the lock", KIND_BIT(ELEMENT_LOCK));
	struct field *field = call->trial->world->field;

	if (lock == NULL)
		return 0;

	const bool is_taken = key_lock_take(field, lock->index);

	trial_record(call->trial, check_untimed("take_key", is_taken), "the key of %s can be taken",
		     lock->name);
	if (is_taken)
		trial_settle(call->trial);
	else
		trial_conclude(call->trial, VERDICT_FAIL,
			       "expected to take the key of %s; it is \"%s\"", lock->name,
			       probe_text(field->locks[lock->index].probe));
	return 0;
}

static int run_return_key(struct call *call)
{
	const struct site_element *lock = call_element(call, 1, "the lock", KIND_BIT(ELEMENT_LOCK));

	if (lock != NULL) {
		key_lock_return(call->trial->world->field, lock->index);
		trial_settle(call->trial);
	}
	return 0;
}

static int run_power(struct call *call)
{
	static const char *const states[] = { "off", "on", NULL };
	const char *const boards[] = { call->script->site->name, "system", NULL };
	int state = 0;
	int board = 0;

	if (reader_value(
		    &call->reader, 1,
		    &(struct option){ "the state", true, .choice = &state, .words = states }) &&
	    reader_value(&call->reader, 2,
			 &(struct option){ "the board", .choice = &board, .words = boards })) {
		if (call->trial->world->rig->has_no_power_switch)
			return trial_skip(call->trial, "this rig cannot switch the board's power");
		trial_power(call->trial, state != 0);
	}
	return 0;
}

static bool read_fault(struct call *call, enum fault_kind *kind)
{
	const char *names[FAULT_KIND_COUNT + 1] = { NULL };
	int choice = 0;

	for (size_t i = 0; i < FAULT_KIND_COUNT; i++)
		names[i] = fault_descriptions[i].name;
	reader_value(&call->reader, 2,
		     &(struct option){ "the fault", true, .choice = &choice, .words = names });
	*kind = (enum fault_kind)choice;
	return !call->reader.failed;
}

static int run_inject(struct call *call)
{
	struct injector *injector = call->trial->world->injector;
	const char *name = reader_name(&call->reader, 1, "the target");
	enum fault_kind kind = FAULT_STUCK_LOW;
	int64_t duration_ns = NEVER;
	struct fault_target target;

	if (!read_fault(call, &kind) ||
	    !reader_options(
		    &call->reader, 3,
		    &(struct option){ "duration", .duration_ns = &duration_ns, .min = MICROSECOND },
		    1, 0))
		return 0;

	const struct fault_description *fault = &fault_descriptions[kind];
	const unsigned int scope = 1U << fault->scope;

	if (!injector_find_target(injector, name, &target) || (target.scopes & scope) == 0)
		return reader_complain(&call->reader, "%s is a fault of %s, which \"%s\" is not%s",
				       fault->name, fault_scope_words[fault->scope], name,
				       injector_nearest_target(injector, name, scope));
	if (fault->scope == SCOPE_SYSTEM && duration_ns != NEVER)
		return reader_complain(&call->reader, "%s happens once, and takes no duration",
				       fault->name);
	if (!injector_can(injector, kind))
		return trial_skip(call->trial, "this rig cannot inject %s", fault->name);
	injector_inject(injector, &target, kind, duration_ns);
	trial_settle(call->trial);
	return 0;
}

static int run_repair(struct call *call)
{
	struct injector *injector = call->trial->world->injector;
	const char *name = reader_name(&call->reader, 1, "the target");
	struct fault_target target;

	if (name == NULL)
		return 0;
	if (!injector_find_target(injector, name, &target))
		return reader_complain(&call->reader, "there is nothing named \"%s\" to repair%s",
				       name, injector_nearest_target(injector, name, G_MAXUINT));
	injector_repair(injector, &target);
	trial_settle(call->trial);
	return 0;
}

const struct binding field_bindings[] = {
	{ "occupy", run_occupy, USE_TO_STIMULATE, 1 },
	{ "vacate", run_vacate, USE_TO_STIMULATE, 1 },
	{ "take_key", run_take_key, USE_TO_STIMULATE, 1 },
	{ "return_key", run_return_key, USE_TO_STIMULATE, 1 },
	{ "power", run_power, USE_TO_STIMULATE, 2 },
	{ "inject", run_inject, USE_TO_STIMULATE, 3 },
	{ "repair", run_repair, USE_TO_STIMULATE, 1 },
	{ NULL, NULL, USE_ANYWHERE, 0 },
};
