/* The functions that a rig file calls. */
#include <string.h>

#include "bench/lua/reader.h"
#include "bench/rigs/description.h"
#include "bench/rigs/placeholders.h"
#include "bench/text/duration.h"

#define WIRES_MAX 900 /* each takes a file descriptor */
#define WORDS_MAX 200
#define UNSTATED (-1)

struct reading {
	struct rig_description *rig;
	struct problems *problems;
	uint32_t board_line; /* 0 until there is one */
};

static void read_line(struct reader *reader, int index, struct rig_line *line)
{
	static const char *const levels[] = { "high", "low", NULL };
	int offset_index = 0;
	int active = 0;
	int bias = UNSTATED;
	int32_t offset = 0;
	const struct option options[] = {
		{ "chip", true, .name = &line->pin.chip },
		{ "line", true, .value = &offset_index },
		{ "active", .choice = &active, .words = levels },
		{ "bias", .choice = &bias, .words = bias_words },
	};

	reader_options(reader, index, options, G_N_ELEMENTS(options), 0);
	if (offset_index != 0 && lua_type(reader->lua, offset_index) == LUA_TSTRING)
		line->pin.name = reader_name(reader, offset_index, "line");
	else if (offset_index != 0)
		reader_value(reader, offset_index,
			     &(struct option){ "line", .integer = &offset, .max = 65535 });
	line->pin.offset = (unsigned int)offset;
	line->pin.is_active_low = active != 0;
	line->has_bias = bias != UNSTATED;
	line->pin.bias = line->has_bias ? (enum line_bias)bias : BIAS_AS_IS;
	line->file_line = reader->place.line;
	if (reader->failed)
		line->pin.chip = NULL;
}

static void read_command(struct reader *reader, int index, enum rig_command kind)
{
	lua_State *lua = reader->lua;
	const struct reading *reading = sandbox_owner(lua);
	const lua_Integer count = lua_istable(lua, index) ? (lua_Integer)lua_rawlen(lua, index) : 0;
	GPtrArray *words = reading->rig->commands[kind] = g_ptr_array_new();

	if (count == 0 || count > WORDS_MAX) {
		reader_complain(
			reader,
			"%s takes a program and its arguments, as in { \"make\", \"flash\" }; "
			"no shell reads them",
			rig_command_words[kind]);
		return;
	}
	reader_options(reader, index, NULL, 0, count);
	for (lua_Integer i = 1; i <= count; i++) {
		const char *word = NULL;

		if (lua_rawgeti(lua, index, i) == LUA_TNUMBER)
			lua_tostring(lua, -1);
		if (reader_value(reader, -1,
				 &(struct option){ "an argument", true, .text = &word }))
			g_ptr_array_add(words, (void *)g_intern_string(word));
		lua_pop(lua, 1);
	}
}

static void read_reset(struct reader *reader, int index, struct rig_description *rig)
{
	lua_State *lua = reader->lua;

	if (lua_type(lua, index) == LUA_TSTRING && strcmp(lua_tostring(lua, index), "dtr") == 0)
		rig->resets_by_dtr = true;
	else if (!lua_istable(lua, index))
		reader_complain(reader,
				"reset takes \"dtr\", a line { chip = ..., line = ... }, or a "
				"command { \"program\", \"argument\" }");
	else if (lua_rawlen(lua, index) > 0)
		read_command(reader, index, RIG_COMMAND_RESET);
	else
		read_line(reader, index, &rig->reset);
}

static int on_board(lua_State *lua)
{
	struct reading *reading = sandbox_owner(lua);
	struct rig_description *rig = reading->rig;
	struct reader reader = reader_start(lua, "board");
	int commands[RIG_COMMAND_COUNT] = { 0 };
	int power = 0;
	int firmware = BOARD_UNKNOWN;
	int64_t boot_ns = UNSTATED;
	const struct option options[] = {
		{ "port", .text = &rig->port },
		{ "baud", .integer = &rig->baud, .min = 50, .max = 4000000 },
		{ "firmware", .choice = &firmware, .words = board_kind_words },
		{ "identity", .text = &rig->identity },
		{ "handshake", .flag = &rig->shakes_hands },
		{ "boot", .duration_ns = &boot_ns, .max = 10 * MINUTE },
		{ "off", .duration_ns = &rig->off_ns, .max = MINUTE },
		{ "power", .value = &power },
		{ "power_on", .value = &commands[RIG_COMMAND_POWER_ON] },
		{ "power_off", .value = &commands[RIG_COMMAND_POWER_OFF] },
		{ "reset", .value = &commands[RIG_COMMAND_RESET] },
		{ "flash", .value = &commands[RIG_COMMAND_FLASH] },
		{ "process", .value = &commands[RIG_COMMAND_PROCESS] },
	};

	if (reading->board_line != 0)
		return reader_complain(&reader, "a rig has one, and that is at line %u",
				       reading->board_line);
	reading->board_line = reader.place.line;
	reader_options(&reader, 1, options, G_N_ELEMENTS(options), 0);
	rig->port = g_intern_string(rig->port);
	rig->identity = g_intern_string(rig->identity);
	rig->firmware = (enum board_kind)firmware;
	rig->boot_ns = boot_ns != UNSTATED ? boot_ns : rig->boot_ns;
	rig->settle_ns = boot_ns != UNSTATED && !rig->shakes_hands ? boot_ns : 0;
	if (power != 0)
		read_line(&reader, power, &rig->power);
	for (unsigned int kind = 0; kind < RIG_COMMAND_COUNT; kind++) {
		if (commands[kind] != 0 && kind == RIG_COMMAND_RESET)
			read_reset(&reader, commands[kind], rig);
		else if (commands[kind] != 0)
			read_command(&reader, commands[kind], (enum rig_command)kind);
	}
	return 0;
}

static int on_rig_body(lua_State *lua)
{
	struct rig_description *rig = ((struct reading *)sandbox_owner(lua))->rig;
	struct reader reader = reader_start(lua, "rig");
	const struct option options[] = {
		{ "site", .name = &rig->site_name },
		{ "tolerance", .duration_ns = &rig->tolerance_ns, .min = MICROSECOND,
		  .max = SECOND },
	};

	reader_options(&reader, 1, options, G_N_ELEMENTS(options), 0);
	return 0;
}

static int on_rig(lua_State *lua)
{
	struct rig_description *rig = ((struct reading *)sandbox_owner(lua))->rig;
	struct reader reader = reader_start(lua, "rig");
	const char *name = reader_name(&reader, 1, "the name");

	reader_no_more_than(&reader, 1);
	if (rig->name != NULL)
		reader_complain(&reader, "it is already named \"%s\"", rig->name);
	rig->name = name != NULL ? name : "";
	lua_pushcfunction(lua, on_rig_body);
	return 1;
}

static int on_wire_body(lua_State *lua)
{
	const struct reading *reading = sandbox_owner(lua);
	const lua_Integer index = lua_tointeger(lua, lua_upvalueindex(1));
	/* A copy, since reading a table can run Lua that adds wires. */
	struct rig_line wire = g_array_index(reading->rig->wires, struct rig_line, index);
	struct reader reader = { lua,
				 { reading->rig->file, wire.file_line },
				 lua_tostring(lua, lua_upvalueindex(2)),
				 false };

	read_line(&reader, 1, &wire);
	g_array_index(reading->rig->wires, struct rig_line, index) = wire;
	return 0;
}

static int on_wire(lua_State *lua)
{
	struct rig_description *rig = ((struct reading *)sandbox_owner(lua))->rig;
	struct reader reader = reader_start(lua, "wire");
	const char *name = reader_name(&reader, 1, "the name");
	const struct rig_line *earlier = name != NULL ? rig_description_wire(rig, name) : NULL;

	reader_no_more_than(&reader, 1);
	if (earlier != NULL)
		reader_complain(&reader, "\"%s\" is already at line %u", name, earlier->file_line);
	if (rig->wires->len == WIRES_MAX) {
		reader_complain(&reader, "a rig may have %d at most", WIRES_MAX);
		sandbox_stop(sandbox_of(lua));
	}
	sandbox_unwind_if_stopped(lua);
	lua_pushinteger(lua, rig->wires->len);
	lua_pushfstring(lua, "wire \"%s\"", name != NULL ? name : "?");
	lua_pushcclosure(lua, on_wire_body, 2);
	g_array_append_vals(
		rig->wires,
		&(struct rig_line){ .pin.purpose = name, .file_line = reader.place.line }, 1);
	return 1;
}

static void check_lines(const struct reading *reading)
{
	const struct rig_description *rig = reading->rig;
	g_autoptr(GHashTable) users = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
	g_autoptr(GArray) lines = g_array_copy(rig->wires);

	g_array_append_vals(lines, &rig->power, rig->power.pin.chip != NULL);
	g_array_append_vals(lines, &rig->reset, rig->reset.pin.chip != NULL);
	for (guint i = 0; i < lines->len; i++) {
		const struct rig_line *line = &g_array_index(lines, struct rig_line, i);
		const struct place place = { rig->file, line->file_line };

		if (line->pin.chip == NULL) {
			problems_error(reading->problems, place,
				       "wire \"%s\": a table in braces must follow",
				       line->pin.purpose);
			continue;
		}

		char *key = line->pin.name != NULL
				    ? g_strdup_printf("line \"%s\" of \"%s\"", line->pin.name,
						      line->pin.chip)
				    : g_strdup_printf("line %u of \"%s\"", line->pin.offset,
						      line->pin.chip);
		const char *other = g_hash_table_lookup(users, key);

		if (other != NULL)
			problems_error(reading->problems, place, "%s and %s are both on %s", other,
				       line->pin.purpose, key);
		g_hash_table_insert(users, key, (void *)line->pin.purpose);
	}
}

static const char *fault_of_lockstep(const struct rig_description *rig)
{
	bool has_hardware = rig->wires->len > 0 || rig->port != NULL || rig->resets_by_dtr ||
			    rig->power.pin.chip != NULL || rig->reset.pin.chip != NULL;

	for (size_t kind = RIG_COMMAND_POWER_ON; kind <= RIG_COMMAND_RESET; kind++)
		has_hardware |= rig->commands[kind] != NULL;
	return has_hardware
		       ? "a process gets its wires, bytes and power over its pipes, so it takes no "
			 "wire, port, power or reset"
		       : NULL;
}

static const char *fault_of_gpio(const struct rig_description *rig)
{
	const bool has_on = rig->commands[RIG_COMMAND_POWER_ON] != NULL;

	if (has_on != (rig->commands[RIG_COMMAND_POWER_OFF] != NULL))
		return "power_on and power_off go together";
	if (has_on && rig->power.pin.chip != NULL)
		return "it takes a power line or power commands, not both";
	if (!has_on && rig->power.pin.chip == NULL && rig->reset.pin.chip == NULL &&
	    !rig->resets_by_dtr && rig->commands[RIG_COMMAND_RESET] == NULL)
		return "it needs reset or power, since every scenario starts from power-on";
	if (rig->port == NULL && (rig->shakes_hands || rig->resets_by_dtr))
		return "it needs a port; or a process, for a target in lock-step";
	return NULL;
}

static void check_board(const struct reading *reading)
{
	const struct rig_description *rig = reading->rig;
	const struct place place = { rig->file, reading->board_line };
	const char *fault = rig->kind == RIG_LOCKSTEP ? fault_of_lockstep(rig) : fault_of_gpio(rig);
	unsigned int available = (1U << PLACEHOLDER_COUNT) - 1;

	if (fault != NULL)
		problems_error(reading->problems, place, "board: %s", fault);
	if (!rig->shakes_hands &&
	    (rig->identity != NULL || rig->commands[RIG_COMMAND_FLASH] != NULL))
		problems_error(
			reading->problems, place,
			"board: identity and flash need the handshake, which tells what it holds");
	if (rig->firmware == BOARD_UNKNOWN)
		available &= (1U << PLACEHOLDER_FIRMWARE) - 1;
	if (rig->port == NULL)
		available &= ~(1U << PLACEHOLDER_PORT);
	for (size_t kind = 0; kind < RIG_COMMAND_COUNT; kind++) {
		g_autofree char *cause =
			rig->commands[kind] != NULL
				? placeholders_check(rig->commands[kind], available)
				: NULL;

		if (cause != NULL)
			problems_error(reading->problems, place, "board: in %s, %s",
				       rig_command_words[kind], cause);
	}
}

void rig_file_read(struct rig_description *description, struct problems *problems)
{
	struct reading reading = { description, problems, 0 };
	struct sandbox *sandbox = sandbox_new(problems, &reading);
	lua_State *lua = sandbox_lua(sandbox);
	const struct place start = { description->file, 1 };

	description->power.pin.purpose = "power";
	description->reset.pin.purpose = "reset";
	lua_register(lua, "rig", on_rig);
	lua_register(lua, "board", on_board);
	lua_register(lua, "wire", on_wire);
	if (sandbox_load(lua, description->file))
		sandbox_call(lua);
	sandbox_free(sandbox);
	/* What follows would only echo an error. */
	if (problems_error_count(problems) > 0)
		return;

	description->kind =
		description->commands[RIG_COMMAND_PROCESS] != NULL ? RIG_LOCKSTEP : RIG_GPIO;
	if (description->name == NULL)
		problems_error(problems, start, "the rig has no name; begin with: rig \"NAME\"");
	if (reading.board_line == 0)
		problems_error(problems, start,
			       "the rig has no board; \"railbench wiring --init\" drafts one");
	else
		check_board(&reading);
	check_lines(&reading);
}
