#include "bench/link/words.h"

const char *const verb_words[] = { "start",   "set_route", "cancel_route", "throw",
				   "control", "reset",     "release_lock", NULL };
const char *const control_words[] = { "central", "local", "out_of_service", NULL };
const char *const refusal_words[] = {
	"accepted",     "invalid",        "not_started",     "halted",      "locked",
	"occupied",     "conflict",       "not_in_charge",   "trailed",     "failed",
	"not_detected", "not_locked",     "head_covered",    "already_set", "not_set",
	"blocked",      "line_not_clear", "wrong_direction", NULL,
};
const char *const telegram_kind_words[] = { "activate", "status",  "answer", "state",
					    "request",  "grant",   "deny",   "return",
					    "ask",      "consent", "refuse", NULL };

_Static_assert(G_N_ELEMENTS(verb_words) == VERB_COUNT + 1 &&
		       G_N_ELEMENTS(refusal_words) == REFUSAL_COUNT + 1 &&
		       G_N_ELEMENTS(telegram_kind_words) ==
			       MESSAGE_KIND_COUNT - MESSAGE_RADIO_ACTIVATE + 1,
	       "every number has its word");

const char *telegram_kind_word(uint8_t kind)
{
	return kind >= MESSAGE_RADIO_ACTIVATE && kind < MESSAGE_KIND_COUNT
		       ? telegram_kind_words[kind - MESSAGE_RADIO_ACTIVATE]
		       : NULL;
}

const char *const *status_words(enum subject subject)
{
	static const char *const words[SUBJECT_COUNT][9] = {
		[SUBJECT_SYSTEM] = { "initial", "basic", "controlling", "failure", "halted",
				     "silent", "off" },
		[SUBJECT_SECTION] = { "clear", "occupied", "disturbed", "silent" },
		[SUBJECT_POINT] = { "normal", "reverse", "moving", "unknown", "trailed", "failed",
				    "silent" },
		[SUBJECT_POINT_CONTROL] = { "central", "local", "out_of_service", "silent" },
		[SUBJECT_SIGNAL] = { "stop", "caution", "proceed", "shunt", "dark", "failed",
				     "silent" },
		[SUBJECT_LOCK] = { "locked", "released", "open", "failed", "silent" },
		[SUBJECT_ROUTE] = { "idle", "setting", "locked", "occupied", "releasing",
				    "silent" },
		[SUBJECT_CROSSING] = { "deactivated", "unsafe", "safe", "failure", "silent" },
		[SUBJECT_CROSSING_FAULT] = { "none", "overdue", "yellow", "red", "barrier",
					     "sensor", "restart", "silent" },
		[SUBJECT_PERMISSION] = { "none", "requesting", "idle", "departure", "siding",
					 "silent" },
		[SUBJECT_DIRECTION] = { "backward", "forward", "none", "silent" },
		[SUBJECT_LINK] = { "down", "up", "silent" },
		[SUBJECT_BLOCK] = { "free", "blocked", "held", "silent" },
	};

	return words[subject];
}

static const enum element_kind kinds[SUBJECT_COUNT] = {
	[SUBJECT_SYSTEM] = ELEMENT_BOARD,
	[SUBJECT_SECTION] = ELEMENT_SECTION,
	[SUBJECT_POINT] = ELEMENT_POINT,
	[SUBJECT_POINT_CONTROL] = ELEMENT_POINT,
	[SUBJECT_SIGNAL] = ELEMENT_SIGNAL,
	[SUBJECT_LOCK] = ELEMENT_LOCK,
	[SUBJECT_ROUTE] = ELEMENT_ROUTE,
	[SUBJECT_CROSSING] = ELEMENT_CROSSING,
	[SUBJECT_CROSSING_FAULT] = ELEMENT_CROSSING,
	[SUBJECT_PERMISSION] = ELEMENT_BOARD,
	[SUBJECT_DIRECTION] = ELEMENT_BOARD,
	[SUBJECT_LINK] = ELEMENT_BOARD,
	[SUBJECT_BLOCK] = ELEMENT_BOARD,
};

enum subject subject_of(enum element_kind kind)
{
	unsigned int subject = 0;

	while (subject < SUBJECT_COUNT && kinds[subject] != kind)
		subject++;
	return (enum subject)subject;
}

const char *subject_name(const struct site_board *board, unsigned int subject, uint16_t element)
{
	if (subject >= SUBJECT_COUNT ||
	    element >= site_counts_of(&board->tables.counts, (enum subject)subject))
		return NULL;
	if (kinds[subject] == ELEMENT_BOARD)
		return board->element.name;
	return ((const struct site_element *)site_board_element(board, kinds[subject], element))
		->name;
}

char *command_text(const struct site_board *board, const struct command *command)
{
	GString *text = g_string_new(verb_words[command->verb]);

	if (command->subject != SUBJECT_SYSTEM || !g_str_equal(board->element.name, "system"))
		g_string_append_printf(text, " %s",
				       subject_name(board, command->subject, command->element));
	if (command->verb == VERB_THROW)
		g_string_append_printf(text, " %s", position_words[command->argument]);
	if (command->verb == VERB_CONTROL)
		g_string_append_printf(text, " %s", control_words[command->argument]);
	if (command->authority != AUTHORITY_CENTRAL)
		g_string_append(text,
				command->authority == AUTHORITY_LOCAL ? " local" : " emergency");
	return g_string_free(text, FALSE);
}
