/* What is expected of the target: answers, statuses, values of probes, and hazards. */
#include <string.h>

#include "bench/diagram/exchange.h"
#include "bench/diagram/scan.h"
#include "bench/link/words.h"
#include "bench/text/suggest.h"

enum verb_of_state {
	SAYS_NEITHER = -1,
	SAYS_IS,
	SAYS_BECOMES,
};

struct step *exchange_add_timed(const struct exchange *exchange, enum step_kind kind,
				const char *what)
{
	const struct constraint *constraint = &exchange->constraint;
	g_autofree char *when = window_describe(
		&(struct window){ constraint->after_ns, constraint->within_ns, NULL });
	struct step *step =
		program_add(exchange->program, kind, exchange->item, "expect %s%s", what, when);

	step->constraint = *constraint;
	if (kind != STEP_EXPECT && constraint->for_ns != NO_BOUND)
		step_refuse(step, "this happens at one moment, so it cannot last {for ...}");
	return step;
}

static enum standing standing_of(const struct exchange *exchange, enum verb_of_state verb)
{
	if (verb == SAYS_BECOMES || exchange->constraint.after_ns > 0)
		return STANDING_NEVER;
	if (verb == SAYS_IS)
		return STANDING_ALWAYS;
	if (exchange->to.role == ROLE_OPERATOR)
		return STANDING_IF_REPORTED;
	return constraint_has_window(&exchange->constraint) ? STANDING_NEVER : STANDING_IF_KNOWN;
}

void exchange_check_owner(const struct exchange *exchange, struct step *step, const char *element)
{
	const struct party board =
		exchange->from.role == ROLE_BOARD ? exchange->from : exchange->to;
	const struct site_element *found =
		board.role == ROLE_BOARD ? site_find(exchange->program->world->site, element)
					 : NULL;

	if (found != NULL && found->board != NULL &&
	    strcmp(found->board->element.name, board.name) != 0)
		step_refuse(step, "%s belongs to board %s, not to %s", element,
			    found->board->element.name, board.name);
}

static void aim(const struct exchange *exchange, struct step *step, const char *probe,
		const char *value)
{
	step->probe = g_strdup(probe);
	step->value = g_strdup(value);
	step->is_status = exchange->to.role == ROLE_OPERATOR;
}

static void add_expectation(const struct exchange *exchange, const char *probe,
			    enum verb_of_state verb, const char *value)
{
	const struct constraint *constraint = &exchange->constraint;
	const enum standing standing = standing_of(exchange, verb);
	struct step *step = NULL;

	if (constraint->for_ns == NO_BOUND || constraint_has_window(constraint) ||
	    verb == SAYS_BECOMES) {
		g_autofree char *what = g_strdup_printf(
			"%s to %s %s", probe, standing == STANDING_NEVER ? "become" : "be", value);

		step = exchange_add_timed(exchange, STEP_EXPECT, what);
		step->standing = standing;
		if (verb == SAYS_IS && !constraint_has_window(constraint))
			step->constraint.within_ns = 0;
		aim(exchange, step, probe, value);
	}
	if (constraint->for_ns != NO_BOUND) {
		step = program_add(exchange->program, STEP_HOLD, exchange->item,
				   "expect %s to stay %s for %s", probe, value,
				   duration_format(constraint->for_ns).text);
		step->constraint = *constraint;
		aim(exchange, step, probe, value);
	}
	program_check_probe(exchange->program, step, probe, value);

	g_autofree char *element = g_strndup(probe, strcspn(probe, "."));

	exchange_check_owner(exchange, step, element);
}

/*
 * Reads "[NAME] [PART] [is|becomes] VALUE" and returns the probe's name, or NULL after an error.
 * `element` stands in for NAME, and may be NULL.
 */
static char *read_probe(const struct exchange *exchange, const char *element,
			enum verb_of_state *verb)
{
	const GArray *words = exchange->words;
	const struct word *middle = words->len >= 2 ? word_at(words, words->len - 2) : NULL;
	g_autoptr(GString) name = g_string_new(element);
	bool has_key = false;

	*verb = middle != NULL && !middle->is_quoted
			? (enum verb_of_state)word_index(WORDS("is", "becomes"), middle->text)
			: SAYS_NEITHER;

	const guint count = words->len - 1 - (*verb != SAYS_NEITHER);

	for (guint i = 0; i < words->len; i++)
		has_key |= word_at(words, i)->key != NULL;
	for (guint i = 0; i < count; i++) {
		const char *text = word_at(words, i)->text;

		if (i == 0 && element != NULL && g_str_has_prefix(text, element) &&
		    strchr(".", text[name->len]) != NULL)
			g_string_truncate(name, 0);
		g_string_append_printf(name, "%s%s", name->len > 0 ? "." : "", text);
	}
	if (!has_key && count <= 3 && name->len > 0)
		return g_strdup(name->str);
	program_add(exchange->program, STEP_ERROR, exchange->item,
		    "\"%s\" is not bound; it should be %s, as in \"%s\"%s", exchange->text,
		    element != NULL ? "a value" : "a name and a value",
		    element != NULL ? "stop" : "W1 normal",
		    vocabulary_nearest(exchange->program->vocabulary, exchange->text));
	return NULL;
}

static const char *last_word(const struct exchange *exchange)
{
	return word_at(exchange->words, exchange->words->len - 1)->text;
}

static void add_hazard(const struct exchange *exchange)
{
	const char *kind = last_word(exchange);
	g_autofree char *what = g_strconcat("hazard ", kind, NULL);
	struct step *step = exchange_add_timed(exchange, STEP_HAZARD, what);

	step->value = g_strdup(kind);
	if (word_index(hazard_words, kind) < 0)
		step_refuse(step, "the hazard cannot be \"%s\"%s", kind,
			    suggest_among(kind, hazard_words));
}

/* The step before the last, if nothing that takes time or has an order stands between them. */
static struct step *step_before_last(const struct program *program)
{
	for (guint index = program->steps->len - 1; index-- > 0;)
		if (program_step(program, index)->kind != STEP_UNOBSERVED &&
		    program_step(program, index)->kind != STEP_SETTING)
			return program_step(program, index);
	return NULL;
}

static void add_radio_answer(const struct exchange *exchange)
{
	const char *const *statuses = status_words(SUBJECT_CROSSING);
	g_autofree char *what = g_strconcat("the answer to be ", last_word(exchange), NULL);
	struct step *step = exchange_add_timed(exchange, STEP_RADIO_ANSWER, what);
	const struct step *call = step_before_last(exchange->program);

	step->value = g_strdup(last_word(exchange));
	if (call == NULL || call->kind != STEP_STIMULUS ||
	    strcmp(word_at(call->words, 0)->text, "radio") != 0)
		step_refuse(step, "an answer must follow its radio call directly");
	else if (word_index(statuses, step->value) < 0)
		step_refuse(step, "the answer cannot be \"%s\"%s", step->value,
			    suggest_among(step->value, statuses));
}

/* "hazard KIND", "answer STATUS" and "telegram FROM>TO KIND". Returns whether it was one. */
static bool add_special(const struct exchange *exchange)
{
	const struct world *world = exchange->program->world;
	const GArray *words = exchange->words;
	const int form = word_at(words, 0)->is_quoted
				 ? -1
				 : word_index(WORDS("hazard", "answer", "telegram"),
					      word_at(words, 0)->text);
	struct channel channel = { .from = 0 };

	if (exchange->to.role != ROLE_BENCH || form < 0 || words->len != (form == 2 ? 3 : 2))
		return false;
	if (form == 0)
		add_hazard(exchange);
	else if (form == 1)
		add_radio_answer(exchange);
	else if (world != NULL &&
		 network_parse_channel(world->site, word_at(words, 1)->text, &channel) &&
		 !channel.is_both_ways)
		exchange_add_on_channel(exchange, channel, last_word(exchange));
	else
		return false;
	return true;
}

void exchange_add_observation(struct exchange *exchange, const char *element)
{
	enum verb_of_state verb = SAYS_NEITHER;
	g_autofree char *probe =
		add_special(exchange) ? NULL : read_probe(exchange, element, &verb);

	if (probe != NULL)
		add_expectation(exchange, probe, verb, last_word(exchange));
}

/* The bench waits for the answer as it sends the command, so no step can come between them. */
static void add_answer(const struct exchange *exchange)
{
	g_autofree char *what = g_strconcat("the command to be ", exchange->text, NULL);
	struct step *step = exchange_add_timed(exchange, STEP_ANSWER, what);
	struct step *command = step_before_last(exchange->program);
	const char *reply = word_at(exchange->words, 0)->text;

	if (command == NULL || command->kind != STEP_COMMAND) {
		step_refuse(step, "an answer must follow its command directly");
	} else if (exchange->words->len > (strcmp(reply, "refused") == 0 ? 3 : 1)) {
		step_refuse(step, "only \"refused\" takes more words: a reason, and an element");
	} else if (strcmp(reply, "unanswered") == 0 &&
		   constraint_has_window(&exchange->constraint)) {
		step_refuse(step, "an answer that does not come has no window");
	} else {
		command->answer = g_array_ref(exchange->words);
		command->answer_item = exchange->item;
	}
}

/* A board or an element that reports on itself need not say its name. */
static const char *implied_subject(const struct exchange *exchange)
{
	const struct party from = exchange->from;

	if (from.role != ROLE_BOARD)
		return from.role == ROLE_ELEMENT ? from.name : NULL;
	return exchange->words->len > 1 && trace_find(exchange->program->world->trace,
						      word_at(exchange->words, 0)->text) != NULL
		       ? NULL
		       : from.name;
}

void exchange_add_report(struct exchange *exchange)
{
	const struct world *world = exchange->program->world;
	const struct word *first = word_at(exchange->words, 0);
	enum verb_of_state verb = SAYS_NEITHER;

	if (!first->is_quoted &&
	    word_index(WORDS("accepted", "refused", "unanswered"), first->text) >= 0) {
		add_answer(exchange);
		return;
	}

	g_autofree char *name = read_probe(exchange, implied_subject(exchange), &verb);

	if (name == NULL)
		return;

	g_autofree char *status = g_strconcat(name, ".status", NULL);
	const struct probe *probe = world != NULL ? trace_find(world->trace, name) : NULL;

	if (probe != NULL && !probe->is_reported && trace_find(world->trace, status) == NULL)
		program_add(exchange->program, STEP_ERROR, exchange->item,
			    "%s is not reported to the operator; send the message to Bench", name);
	else
		add_expectation(exchange, probe != NULL && !probe->is_reported ? status : name,
				verb, last_word(exchange));
}
