/* What a tester does by hand: vehicles, keys and power. */
#include "bench/field/key_lock.h"
#include "bench/script/binding.h"
#include "bench/trial/vehicles.h"

#define HAND_VEHICLES_MAX 2000

static const struct site_section *read_section(struct call *call, int index)
{
	return call_element(call, index, "the section", KIND_BIT(ELEMENT_SECTION));
}

static int run_occupy(struct call *call)
{
	const struct site_section *section = read_section(call, 1);
	int32_t count = 1;
	const struct option option = { "vehicles", .integer = &count, .min = 1,
				       .max = HAND_VEHICLES_MAX };

	if (section != NULL && reader_options(&call->reader, 2, &option, 1, 0))
		vehicles_set_by_hand(call->trial, section, (uint32_t)count);
	return 0;
}

static int run_vacate(struct call *call)
{
	const struct site_section *section = read_section(call, 1);

	if (section != NULL)
		vehicles_set_by_hand(call->trial, section, 0);
	return 0;
}

static const struct site_port *port_between(const struct site_section *from,
					    const struct site_section *to)
{
	for (guint i = 0; i < from->pieces->len && from != to; i++) {
		const struct site_piece *piece = from->pieces->pdata[i];

		for (size_t role = 0; role < piece_port_count(piece); role++)
			if (port_neighbour(&piece->ports[role]) == to)
				return &piece->ports[role];
	}
	return NULL;
}

static int run_push_vehicle(struct call *call)
{
	const struct site_section *from = read_section(call, 1);
	const struct site_section *to = from != NULL ? read_section(call, 2) : NULL;

	if (to == NULL)
		return 0;

	const struct site_port *out = port_between(from, to);

	if (out == NULL)
		return reader_complain(&call->reader, "%s and %s do not meet at a joint",
				       from->element.name, to->element.name);
	/* A diagram's words are tried in a world where nothing has happened yet. */
	if (call->script->is_rehearsing)
		return 0;
	if (field_section(call->trial->world->field, from)->hand_vehicles == 0)
		return reader_complain(&call->reader, "%s has no vehicle; occupy puts one there",
				       from->element.name);
	vehicles_push(call->trial, out);
	return 0;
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

	const struct site_board *board = lua_isnil(call->lua, 2) ? NULL : call_board(call, 2);

	if (call->reader.failed)
		return 0;
	if (call->trial->world->rig->has_no_power_switch)
		return trial_skip(call->trial, "this rig cannot switch the board's power");
	trial_power(call->trial, board, state != 0);
	return 0;
}

const struct binding field_bindings[] = {
	{ "occupy", run_occupy, USE_TO_STIMULATE, 2 },
	{ "push_vehicle", run_push_vehicle, USE_TO_STIMULATE, 2 },
	{ "vacate", run_vacate, USE_TO_STIMULATE, 1 },
	{ "take_key", run_take_key, USE_TO_STIMULATE, 1 },
	{ "return_key", run_return_key, USE_TO_STIMULATE, 1 },
	{ "power", run_power, USE_TO_STIMULATE, 2 },
	{ NULL, NULL, USE_ANYWHERE, 0 },
};
