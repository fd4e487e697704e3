/* Commands and stimuli. Their words become a call of the scenario function of that name. */
#include <string.h>

#include "bench/diagram/exchange.h"
#include "bench/diagram/message.h"
#include "bench/diagram/scan.h"
#include "bench/text/suggest.h"

/* If a message is one word short of `count`, its receiver's name goes in at `receiver`. */
static const struct stimulus {
	const char *name;
	guint count;
	guint receiver;
} stimuli[] = {
	{ "inject", 2, 1 },       { "repair", 1, 1 },          { "occupy", 1, 1 },
	{ "vacate", 1, 1 },       { "take_key", 1, 1 },        { "return_key", 1, 1 },
	{ "power", 2, 2 },        { "train", 0, 0 },           { "set_speed", 2, 1 },
	{ "reverse", 1, 1 },      { "drive", 2, 1 },           { "serial_send", 2, 2 },
	{ "radio", 2, 2 },        { "serial_send_hex", 2, 2 }, { "lift", 1, 1 },
	{ "push_vehicle", 2, 1 },
};

static const struct stimulus *find_stimulus(const char *name)
{
	for (size_t i = 0; i < G_N_ELEMENTS(stimuli); i++)
		if (strcmp(name, stimuli[i].name) == 0)
			return &stimuli[i];
	return NULL;
}

bool exchange_is_stimulus(const char *name)
{
	return find_stimulus(name) != NULL;
}

char *exchange_join(const GArray *words, guint first)
{
	GString *text = g_string_new(NULL);

	for (guint i = first; i < words->len; i++) {
		const struct word *word = word_at(words, i);

		g_string_append(text, i > first ? " " : "");
		if (word->key != NULL)
			g_string_append_printf(text, "%s=", word->key);
		if (word->is_quoted)
			phrase_append_word(text, word->text);
		else
			g_string_append(text, word->text);
	}
	return g_string_free(text, FALSE);
}

static void insert_word(GArray *words, guint index, const char *key, const char *text)
{
	g_array_insert_vals(words, index, &(struct word){ g_strdup(key), g_strdup(text), true }, 1);
}

/* "after" on what the bench itself sends can only mean that it waits so long. */
static struct step *add_call(struct exchange *exchange, enum step_kind kind)
{
	const struct constraint *constraint = &exchange->constraint;
	g_autofree char *text = exchange_join(exchange->words, kind == STEP_COMMAND);

	if (constraint->after_ns != NO_BOUND)
		message_add_delay(exchange->program, exchange->item, constraint->after_ns);

	struct step *step = program_add(exchange->program, kind, exchange->item, "%s %s",
					kind == STEP_COMMAND ? "command" : "stimulus", text);

	step->words = g_array_ref(exchange->words);
	if (constraint->within_ns != NO_BOUND || constraint->for_ns != NO_BOUND)
		step_refuse(step,
			    "the bench sends this itself, so it takes no window but {after ...}; "
			    "put the window on what is to follow");
	return step;
}

void exchange_add_command(struct exchange *exchange)
{
	GArray *words = exchange->words;
	const char *second = words->len > 1 ? word_at(words, 1)->text : "";
	const bool is_for_board =
		word_index(WORDS("start", "reset"), word_at(words, 0)->text) >= 0 &&
		word_index(WORDS("", "emergency"), second) >= 0;

	if (exchange->to.role == ROLE_ELEMENT ? strcmp(second, exchange->to.name) != 0
					      : exchange->to.role == ROLE_BOARD && is_for_board)
		insert_word(words, 1, NULL, exchange->to.name);
	insert_word(words, 0, NULL, "operator");
	exchange_check_owner(exchange, add_call(exchange, STEP_COMMAND),
			     words->len > 2 ? word_at(words, 2)->text : "");
}

/* Turns "at west speed 60" into at=west speed=60, and takes the receiver as the place to start. */
static void complete_train(const struct exchange *exchange)
{
	GArray *words = exchange->words;
	bool has_place = false;

	for (guint i = 1; i < words->len; i++) {
		if (word_at(words, i)->key == NULL && i + 1 < words->len &&
		    word_at(words, i + 1)->key == NULL) {
			word_at(words, i + 1)->key = g_strdup(word_at(words, i)->text);
			g_array_remove_index(words, i);
		}
		has_place |= g_strcmp0(word_at(words, i)->key, "at") == 0 ||
			     g_strcmp0(word_at(words, i)->key, "on") == 0;
	}
	if (!has_place && (exchange->to.role == ROLE_ELEMENT || exchange->to.role == ROLE_UNKNOWN))
		insert_word(words, 1, exchange->to.role == ROLE_ELEMENT ? "on" : "at",
			    exchange->to.name);
}

/* "repair jammed", sent to W1. */
static bool repairs_one_kind(const struct exchange *exchange)
{
	const struct world *world = exchange->program->world;
	const char *word = word_at(exchange->words, 1)->text;
	struct fault_target target;

	return strcmp(word_at(exchange->words, 0)->text, "repair") == 0 &&
	       word_index(fault_names(), word) >= 0 &&
	       (world == NULL || !fault_target_find(world->site, word, &target));
}

/* The option that "{for 2s}" stands for. */
static const char *span_key(const GArray *words)
{
	const int kind = words->len > 2 ? word_index(fault_names(), word_at(words, 2)->text) : -1;

	return kind >= 0 && fault_descriptions[kind].span == SPAN_PULSE ? "length" : "duration";
}

static void complete_with_receiver(const struct exchange *exchange, const struct stimulus *stimulus)
{
	const struct world *world = exchange->program->world;
	const struct party to = exchange->to;
	GArray *words = exchange->words;
	guint count = 0;

	while (count + 1 < words->len && word_at(words, count + 1)->key == NULL)
		count++;
	if ((count + 1 == stimulus->count || (count == 1 && repairs_one_kind(exchange))) &&
	    to.role != ROLE_BENCH) {
		if (to.role != ROLE_TARGET || stimulus->receiver == 1)
			insert_word(words, stimulus->receiver, NULL,
				    to.role == ROLE_TARGET ? "system" : to.name);
	} else if (count > 0 && stimulus->receiver == 1 && world != NULL) {
		/* "inject green burnt_out", sent to A, means the wire A.green. */
		struct word *target = word_at(words, 1);
		g_autofree char *wire = g_strjoin(".", to.name, target->text, NULL);

		if (trace_find(world->trace, wire) != NULL) {
			g_free(target->text);
			target->text = g_steal_pointer(&wire);
		}
	}
}

static bool has_hex_bytes(const GArray *words)
{
	const struct word *word = words->len > 1 ? word_at(words, 1) : NULL;

	return word != NULL && word->key == NULL &&
	       g_regex_match_simple("^([0-9a-fA-F]{2})++\\z", word->text, 0, 0);
}

void exchange_add_stimulus(struct exchange *exchange)
{
	if (word_index(WORDS("activate", "status"), word_at(exchange->words, 0)->text) >= 0)
		insert_word(exchange->words, 0, NULL, "radio");

	const struct word *verb = word_at(exchange->words, 0);
	const struct stimulus *stimulus = verb->key == NULL ? find_stimulus(verb->text) : NULL;
	struct suggestion suggestion = suggestion_start(verb->text);

	if (stimulus == NULL) {
		for (size_t i = 0; i < G_N_ELEMENTS(stimuli); i++)
			suggestion_offer(&suggestion, stimuli[i].name);
		suggestion_offer(&suggestion, "wait");
		program_add(exchange->program, STEP_ERROR, exchange->item,
			    "\"%s\" is no stimulus, and is not bound%s", exchange->text,
			    suggestion_text(&suggestion));
		return;
	}
	if (strcmp(stimulus->name, "serial_send_hex") == 0 && !has_hex_bytes(exchange->words)) {
		program_add(
			exchange->program, STEP_ERROR, exchange->item,
			"serial_send_hex takes bytes as pairs of hexadecimal digits, such as 7e01");
		return;
	}
	if (strcmp(stimulus->name, "train") == 0)
		complete_train(exchange);
	else
		complete_with_receiver(exchange, stimulus);
	if (strcmp(stimulus->name, "inject") == 0 && exchange->constraint.for_ns != NO_BOUND) {
		insert_word(exchange->words, exchange->words->len, span_key(exchange->words),
			    duration_format(exchange->constraint.for_ns).text);
		exchange->constraint.for_ns = NO_BOUND;
	}
	add_call(exchange, STEP_STIMULUS);
}
