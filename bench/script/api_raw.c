/* For firmware that speaks its own protocol: the site's extra wires, and raw serial bytes. */
#include "bench/field/wiring.h"
#include "bench/script/binding.h"
#include "bench/text/suggest.h"

#define BYTES_MAX 65536

static bool is_for_hand(const struct site_wire *wire)
{
	return wire->to_target && wire->slot == SITE_NO_SLOT;
}

static int run_drive(struct call *call)
{
	struct field *field = call->trial->world->field;
	const char *name = reader_name(&call->reader, 1, "the wire");
	struct suggestion suggestion = suggestion_start(name);
	int32_t level = 0;

	if (!reader_value(&call->reader, 2,
			  &(struct option){ "the level", true, .integer = &level, .max = 1 }) ||
	    name == NULL)
		return 0;
	for (guint i = 0; i < field->site->wires->len; i++) {
		if (field->wires[i].site->name == name && is_for_hand(field->wires[i].site)) {
			trace_note(field->trace, "drive %s to %d", name, level);
			wiring_drive(field, &field->wires[i], level != 0);
			trial_settle(call->trial);
			return 0;
		}
	}
	for (guint i = 0; i < field->site->wires->len; i++)
		if (is_for_hand(field->wires[i].site))
			suggestion_offer(&suggestion, field->wires[i].site->name);
	return reader_complain(
		&call->reader,
		"\"%s\" is not a wire that the site declares with direction = \"in\"%s", name,
		suggestion_text(&suggestion));
}

static const uint8_t *read_bytes(struct call *call, size_t *size)
{
	const char *bytes =
		lua_type(call->lua, 1) == LUA_TSTRING ? lua_tolstring(call->lua, 1, size) : NULL;

	if (bytes != NULL && *size > 0 && *size <= BYTES_MAX)
		return (const uint8_t *)bytes;
	reader_complain(&call->reader, "it takes a string of 1 to %d bytes", BYTES_MAX);
	return NULL;
}

static bool has_port(struct call *call)
{
	return !call->trial->world->rig->has_no_port ||
	       trial_skip(call->trial, "this rig has no serial port");
}

static int run_serial_send(struct call *call)
{
	size_t size = 0;
	const uint8_t *bytes = read_bytes(call, &size);
	const struct site_board *board = call_board(call, 2);

	if (call->reader.failed || !has_port(call))
		return 0;

	g_autofree char *quoted = raw_serial_quote(bytes, size);

	trace_note(call->trial->world->trace, "serial_send %s", quoted);
	rig_send(call->trial->world->rig, board->element.index, bytes, size);
	trial_settle(call->trial);
	return 0;
}

static int run_serial_expect(struct call *call)
{
	size_t size = 0;
	const uint8_t *bytes = read_bytes(call, &size);
	const struct site_board *board = call_board(call, 3);
	struct window window;
	int64_t taken_ns = 0;

	if (!call->reader.failed && call_window(call, 2, &window) && has_port(call))
		check_serial(call->trial, board, bytes, size, &window, &taken_ns);
	lua_pushnumber(call->lua, duration_seconds(taken_ns));
	return 1;
}

const struct binding raw_bindings[] = {
	{ "drive", run_drive, USE_TO_STIMULATE, 2 },
	{ "serial_send", run_serial_send, USE_TO_STIMULATE, 2 },
	{ "serial_expect", run_serial_expect, USE_TO_ACT, 3 },
	{ NULL, NULL, USE_ANYWHERE, 0 },
};
