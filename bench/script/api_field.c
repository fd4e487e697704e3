/* What a tester does by hand: vehicles, keys and power. */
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
	int state = 0;

	reader_value(&call->reader, 1,
		     &(struct option){ "the state", true, .choice = &state, .words = states });

	const struct site_board *board = call_board(call, 2);

	if (call->reader.failed)
		return 0;
	if (call->trial->world->rig->has_no_power_switch)
		return trial_skip(call->trial, "this rig cannot switch the board's power");
	trial_power(call->trial, board, state != 0);
	return 0;
}

const struct binding field_bindings[] = {
	{ "occupy", run_occupy, USE_TO_STIMULATE, 1 },
	{ "vacate", run_vacate, USE_TO_STIMULATE, 1 },
	{ "take_key", run_take_key, USE_TO_STIMULATE, 1 },
	{ "return_key", run_return_key, USE_TO_STIMULATE, 1 },
	{ "power", run_power, USE_TO_STIMULATE, 2 },
	{ NULL, NULL, USE_ANYWHERE, 0 },
};
