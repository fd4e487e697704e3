#include "bench/link/words.h"

const char *const verb_words[] = { "start",   "set_route", "cancel_route", "throw",
				   "control", "reset",     "release_lock", NULL };
const char *const control_words[] = { "central", "local", "out_of_service", NULL };
const char *const refusal_words[] = {
	"accepted",     "invalid",       "not_started", "halted", "locked",       "occupied",
	"conflict",     "not_in_charge", "trailed",     "failed", "not_detected", "not_locked",
	"head_covered", "already_set",   "not_set",     NULL,
};

_Static_assert(G_N_ELEMENTS(verb_words) == VERB_COUNT + 1 &&
		       G_N_ELEMENTS(refusal_words) == REFUSAL_COUNT + 1,
	       "every number has its word");

const char *const *status_words(enum subject subject)
{
	static const char *const words[SUBJECT_COUNT][8] = {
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
	};

	return words[subject];
}

static const enum element_kind kinds[SUBJECT_COUNT] = {
	[SUBJECT_SYSTEM] = ELEMENT_KIND_COUNT, [SUBJECT_SECTION] = ELEMENT_SECTION,
	[SUBJECT_POINT] = ELEMENT_POINT,       [SUBJECT_POINT_CONTROL] = ELEMENT_POINT,
	[SUBJECT_SIGNAL] = ELEMENT_SIGNAL,     [SUBJECT_LOCK] = ELEMENT_LOCK,
	[SUBJECT_ROUTE] = ELEMENT_ROUTE,
};

enum subject subject_of(enum element_kind kind)
{
	unsigned int subject = 0;

	while (subject < SUBJECT_COUNT && kinds[subject] != kind)
		subject++;
	return (enum subject)subject;
}

const char *subject_name(const struct site *site, unsigned int subject, uint16_t element)
{
	if (subject >= SUBJECT_COUNT ||
	    element >= site_counts_of(&site->tables.counts, (enum subject)subject))
		return NULL;
	if (subject == SUBJECT_SYSTEM)
		return "system";
	return ((const struct site_element *)site_at(site, kinds[subject], element))->name;
}

char *command_text(const struct site *site, const struct command *command)
{
	GString *text = g_string_new(verb_words[command->verb]);

	if (command->subject != SUBJECT_SYSTEM)
		g_string_append_printf(text, " %s",
				       subject_name(site, command->subject, command->element));
	if (command->verb == VERB_THROW)
		g_string_append_printf(text, " %s", position_words[command->argument]);
	if (command->verb == VERB_CONTROL)
		g_string_append_printf(text, " %s", control_words[command->argument]);
	if (command->authority != AUTHORITY_CENTRAL)
		g_string_append(text,
				command->authority == AUTHORITY_LOCAL ? " local" : " emergency");
	return g_string_free(text, FALSE);
}
