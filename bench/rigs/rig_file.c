/* The functions that a rig file calls. */
#include <string.h>

#include "bench/lua/reader.h"
#include "bench/rigs/description.h"
#include "bench/text/duration.h"

#define WIRES_MAX 900 /* each takes a file descriptor */
#define WORDS_MAX 200
#define UNSTATED (-1)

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

static void read_command(struct reader *reader, int index, struct rig_board *board,
			 enum rig_command kind)
{
	lua_State *lua = reader->lua;
	const lua_Integer count = lua_istable(lua, index) ? (lua_Integer)lua_rawlen(lua, index) : 0;
	GPtrArray *words = board->commands[kind] = g_ptr_array_new();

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

static void read_reset(struct reader *reader, int index, struct rig_board *board)
{
	lua_State *lua = reader->lua;

	if (lua_type(lua, index) == LUA_TSTRING && strcmp(lua_tostring(lua, index), "dtr") == 0)
		board->resets_by_dtr = true;
	else if (!lua_istable(lua, index))
		reader_complain(reader,
				"reset takes \"dtr\", a line { chip = ..., line = ... }, or a "
				"command { \"program\", \"argument\" }");
	else if (lua_rawlen(lua, index) > 0)
		read_command(reader, index, board, RIG_COMMAND_RESET);
	else
		read_line(reader, index, &board->reset);
}

static int read_board(lua_State *lua, struct rig_board *board)
{
	struct reader reader = {
		lua, { sandbox_place(lua).file, board->file_line }, "board", false
	};
	int commands[RIG_COMMAND_COUNT] = { 0 };
	int power = 0;
	int firmware = BOARD_UNKNOWN;
	int64_t boot_ns = UNSTATED;
	const struct option options[] = {
		{ "port", .text = &board->port },
		{ "baud", .integer = &board->baud, .min = 50, .max = 4000000 },
		{ "firmware", .choice = &firmware, .words = board_kind_words },
		{ "identity", .text = &board->identity },
		{ "handshake", .flag = &board->shakes_hands },
		{ "boot", .duration_ns = &boot_ns, .max = 10 * MINUTE },
		{ "off", .duration_ns = &board->off_ns, .max = MINUTE },
		{ "power", .value = &power },
		{ "power_on", .value = &commands[RIG_COMMAND_POWER_ON] },
		{ "power_off", .value = &commands[RIG_COMMAND_POWER_OFF] },
		{ "reset", .value = &commands[RIG_COMMAND_RESET] },
		{ "flash", .value = &commands[RIG_COMMAND_FLASH] },
		{ "process", .value = &commands[RIG_COMMAND_PROCESS] },
	};

	if (board->has_body)
		return reader_complain(&reader, "a table too many follows it");
	board->has_body = true;
	reader_options(&reader, 1, options, G_N_ELEMENTS(options), 0);
	board->port = g_intern_string(board->port);
	board->identity = g_intern_string(board->identity);
	board->firmware = (enum board_kind)firmware;
	board->boot_ns = boot_ns != UNSTATED ? boot_ns : board->boot_ns;
	board->settle_ns = boot_ns != UNSTATED && !board->shakes_hands ? boot_ns : 0;
	if (power != 0)
		read_line(&reader, power, &board->power);
	for (unsigned int kind = 0; kind < RIG_COMMAND_COUNT; kind++) {
		if (commands[kind] != 0 && kind == RIG_COMMAND_RESET)
			read_reset(&reader, commands[kind], board);
		else if (commands[kind] != 0)
			read_command(&reader, commands[kind], board, (enum rig_command)kind);
	}
	return 0;
}

static int on_board_body(lua_State *lua)
{
	return read_board(lua, lua_touserdata(lua, lua_upvalueindex(1)));
}

/* `board { ... }`, or `board "A" { ... }`. */
static int on_board(lua_State *lua)
{
	struct rig_description *rig = sandbox_owner(lua);
	struct reader reader = reader_start(lua, "board");
	const char *name = lua_istable(lua, 1) ? NULL : reader_name(&reader, 1, "the name");

	for (guint i = 0; i < rig->boards->len && !reader.failed; i++)
		if (((struct rig_board *)rig->boards->pdata[i])->name == name)
			reader_complain(&reader,
					"it is already at line %u; give each board its name",
					((struct rig_board *)rig->boards->pdata[i])->file_line);
	if (rig->boards->len == SITE_BOARDS_MAX) {
		reader_complain(&reader, "a rig may have %d at most", SITE_BOARDS_MAX);
		sandbox_stop(sandbox_of(lua));
	}
	sandbox_unwind_if_stopped(lua);

	struct rig_board *board = rig_description_add_board(rig);

	board->name = name;
	board->file_line = reader.place.line;
	if (lua_istable(lua, 1))
		return read_board(lua, board);
	lua_pushlightuserdata(lua, board);
	lua_pushcclosure(lua, on_board_body, 1);
	return 1;
}

static int on_rig_body(lua_State *lua)
{
	struct rig_description *rig = sandbox_owner(lua);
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
	struct rig_description *rig = sandbox_owner(lua);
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
	const struct rig_description *rig = sandbox_owner(lua);
	const lua_Integer index = lua_tointeger(lua, lua_upvalueindex(1));
	/* A copy, since reading a table can run Lua that adds wires. */
	struct rig_line wire = g_array_index(rig->wires, struct rig_line, index);
	struct reader reader = {
		lua, { rig->file, wire.file_line }, lua_tostring(lua, lua_upvalueindex(2)), false
	};

	read_line(&reader, 1, &wire);
	g_array_index(rig->wires, struct rig_line, index) = wire;
	return 0;
}

static int on_wire(lua_State *lua)
{
	struct rig_description *rig = sandbox_owner(lua);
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

void rig_file_read(struct rig_description *description, struct problems *problems)
{
	struct sandbox *sandbox = sandbox_new(problems, description);
	lua_State *lua = sandbox_lua(sandbox);

	lua_register(lua, "rig", on_rig);
	lua_register(lua, "board", on_board);
	lua_register(lua, "wire", on_wire);
	if (sandbox_load(lua, description->file))
		sandbox_call(lua);
	sandbox_free(sandbox);
}
