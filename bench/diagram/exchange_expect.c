/* What is expected of the target: answers, statuses, values of probes, and hazards. */
#include <string.h>

#include "bench/diagram/exchange.h"
#include "bench/diagram/scan.h"
#include "bench/text/suggest.h"

enum verb_of_state {
	SAYS_NEITHER = -1,
	SAYS_IS,
	SAYS_BECOMES,
};

static struct step *add_timed(const struct exchange *exchange, enum step_kind kind,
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

		step = add_timed(exchange, STEP_EXPECT, what);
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
	if (!has_key && count <= 2 && name->len > 0)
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
	struct step *step = add_timed(exchange, STEP_HAZARD, what);

	step->value = g_strdup(kind);
	if (word_index(hazard_words, kind) < 0)
		step_refuse(step, "the hazard cannot be \"%s\"%s", kind,
			    suggest_among(kind, hazard_words));
}

void exchange_add_observation(struct exchange *exchange, const char *element)
{
	const struct word *first = word_at(exchange->words, 0);
	enum verb_of_state verb = SAYS_NEITHER;

	if (element == NULL && exchange->words->len == 2 && strcmp(first->text, "hazard") == 0) {
		add_hazard(exchange);
		return;
	}

	g_autofree char *probe = read_probe(exchange, element, &verb);

	if (probe != NULL)
		add_expectation(exchange, probe, verb, last_word(exchange));
}

/* The bench waits for the answer as it sends the command, so no step can come between them. */
static void add_answer(const struct exchange *exchange)
{
	struct program *program = exchange->program;
	g_autofree char *what = g_strconcat("the command to be ", exchange->text, NULL);
	struct step *step = add_timed(exchange, STEP_ANSWER, what);
	const bool is_refusal = strcmp(word_at(exchange->words, 0)->text, "refused") == 0;
	guint index = program->steps->len - 1;

	while (index > 0 && (program_step(program, index - 1)->kind == STEP_UNOBSERVED ||
			     program_step(program, index - 1)->kind == STEP_SETTING))
		index--;

	struct step *command = index > 0 ? program_step(program, index - 1) : NULL;

	if (command == NULL || command->kind != STEP_COMMAND) {
		step_refuse(step, "an answer must follow its command directly");
	} else if (exchange->words->len > (is_refusal ? 3 : 1)) {
		step_refuse(step, "only \"refused\" takes more words: a reason, and an element");
	} else if (strcmp(exchange->text, "unanswered") == 0 &&
		   constraint_has_window(&exchange->constraint)) {
		step_refuse(step, "an answer that does not come has no window");
	} else {
		command->answer = g_array_ref(exchange->words);
		command->answer_item = exchange->item;
	}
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

	g_autofree char *name = read_probe(exchange, NULL, &verb);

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
