#include "bench/diagram/message.h"

#include <string.h>

#include "bench/diagram/exchange.h"
#include "bench/diagram/scan.h"
#include "bench/field/train.h"
#include "bench/text/suggest.h"

#define INTERNAL "internal"

/* In the order of enum role. */
static const char *const role_names[] = { "Operator", "Bench", "Interlocking", "Radio", NULL };

static enum role role_of(const struct program *program, const char *name)
{
	const struct world *world = program->world;
	const int role = word_index(role_names, name);

	if (role >= 0)
		return (enum role)(ROLE_OPERATOR + role);
	if (world != NULL && trace_find(world->trace, name) != NULL) {
		const struct site_element *element = site_find(world->site, name);

		return element != NULL && element->kind == ELEMENT_BOARD ? ROLE_BOARD
									 : ROLE_ELEMENT;
	}
	for (int i = 0; role_names[i] != NULL; i++)
		if (g_ascii_strcasecmp(name, role_names[i]) == 0)
			return (enum role)(ROLE_OPERATOR + i);
	return ROLE_UNKNOWN;
}

static struct party party_named(const struct program *program, const char *name)
{
	if (strcmp(name, INTERNAL) == 0)
		return (struct party){ ROLE_TARGET, name };
	return (struct party){ role_of(program, name), name };
}

/* A label is what the reader of the picture sees, so it goes before the short name. */
static struct party party_of(const struct program *program, const char *const names[2])
{
	for (int i = 0; i < 2; i++)
		if (vocabulary_participant(program->vocabulary, names[i]) != NULL)
			return party_named(program,
					   vocabulary_participant(program->vocabulary, names[i]));

	const char *name = role_of(program, names[1]) != ROLE_UNKNOWN ? names[1] : names[0];

	return (struct party){ role_of(program, name), name };
}

static bool is_inside(struct party party)
{
	return party.role == ROLE_TARGET || party.role == ROLE_BOARD;
}

static bool is_between_boards(const struct exchange *exchange)
{
	return exchange->from.role == ROLE_BOARD && exchange->to.role == ROLE_BOARD &&
	       strcmp(exchange->from.name, exchange->to.name) != 0;
}

void message_add_delay(struct program *program, const struct item *item, int64_t duration_ns)
{
	program_add(program, STEP_DELAY, item, "wait %s", duration_format(duration_ns).text)
		->constraint.for_ns = duration_ns;
}

static void add_unobserved(const struct exchange *exchange)
{
	struct step *step = program_add(exchange->program, STEP_UNOBSERVED, exchange->item,
					"not observed: it is inside the target");
	const struct party ends[] = { exchange->from, exchange->to };

	/* Else one word would switch a check off. */
	for (size_t i = 0; i < G_N_ELEMENTS(ends); i++)
		if ((!is_inside(ends[i]) && ends[i].role != ROLE_UNKNOWN) ||
		    is_between_boards(exchange))
			step_refuse(step,
				    "a message to or from %s can be seen, so it is not internal",
				    ends[i].name);
}

static void add_unbound(const struct exchange *exchange)
{
	const struct program *program = exchange->program;
	const struct party stranger =
		exchange->from.role == ROLE_UNKNOWN ? exchange->from : exchange->to;
	struct suggestion suggestion = suggestion_start(stranger.name);

	if (stranger.role != ROLE_UNKNOWN) {
		program_add(exchange->program, STEP_ERROR, exchange->item,
			    "\"%s\" from %s to %s is not bound; bind it in " VOCABULARY_FILE
			    ", or declare it internal%s",
			    exchange->text, exchange->item->from, exchange->item->to,
			    vocabulary_nearest(program->vocabulary, exchange->text));
		return;
	}
	for (size_t i = 0; role_names[i] != NULL; i++)
		suggestion_offer(&suggestion, role_names[i]);
	for (unsigned int kind = 0; program->world != NULL && kind < ELEMENT_KIND_COUNT; kind++)
		for (guint i = 0; i < site_count(program->world->site, kind); i++)
			suggestion_offer(&suggestion, ((const struct site_element *)site_at(
							       program->world->site, kind, i))
							      ->name);
	program_add(
		exchange->program, STEP_ERROR, exchange->item,
		"\"%s\" is not bound: participant \"%s\" is not in the site or in " VOCABULARY_FILE
		"%s",
		exchange->text, stranger.name, suggestion_text(&suggestion));
}

/* What is not known may be an element of a site that is not known, or a train. */
static bool may_be_element(const struct exchange *exchange, struct party party)
{
	const char *last = word_at(exchange->words, exchange->words->len - 1)->text;

	return party.role == ROLE_ELEMENT ||
	       (party.role == ROLE_UNKNOWN &&
		(exchange->program->world == NULL || word_index(train_words, last) >= 0));
}

static void add_steps(struct exchange *exchange)
{
	const struct party from = exchange->from;
	const struct party to = exchange->to;
	const char *text = exchange->text;
	const bool is_actor = from.role == ROLE_BENCH || from.role == ROLE_OPERATOR;
	int64_t duration_ns = 0;

	if (exchange->words->len == 0)
		program_add(exchange->program, STEP_ERROR, exchange->item,
			    "a message with no text is not bound; bind it, or declare it internal");
	else if (is_actor && scan_keyword(&text, "wait") && phrase_read_delay(text, &duration_ns) &&
		 !constraint_has_window(&exchange->constraint) &&
		 exchange->constraint.for_ns == NO_BOUND)
		message_add_delay(exchange->program, exchange->item, duration_ns);
	else if (from.role == ROLE_OPERATOR && (is_inside(to) || may_be_element(exchange, to)))
		exchange_add_command(exchange);
	else if (from.role == ROLE_BENCH)
		exchange_add_stimulus(exchange);
	else if (is_between_boards(exchange) || from.role == ROLE_RADIO || to.role == ROLE_RADIO)
		exchange_add_telegram(exchange);
	else if ((is_inside(from) || from.role == ROLE_ELEMENT) && to.role == ROLE_OPERATOR)
		exchange_add_report(exchange);
	else if (is_inside(from) && to.role == ROLE_BENCH)
		exchange_add_observation(exchange, NULL);
	else if (is_inside(from) && (to.role == ROLE_BOARD || may_be_element(exchange, to)))
		exchange_add_observation(exchange, to.name);
	else if (may_be_element(exchange, from) && (is_inside(to) || to.role == ROLE_BENCH))
		exchange_add_observation(exchange, from.name);
	else
		add_unbound(exchange);
}

static void add_function(const struct exchange *exchange, struct meaning *meaning)
{
	struct step *step = program_add(exchange->program, STEP_FUNCTION, exchange->item,
					"call its function in " VOCABULARY_FILE);

	step->function = meaning->function;
	step->captures = g_steal_pointer(&meaning->captures);
	if (constraint_has_window(&exchange->constraint) || exchange->constraint.for_ns != NO_BOUND)
		step_refuse(step, "a message that is bound to a function takes no window; "
				  "the function must do the timing");
}

/* Both the diagram's bounds and the binding's must be kept. */
static void add_bound(struct exchange *exchange, const char *bound)
{
	g_auto(GStrv) arrow = vocabulary_split_arrow(bound);
	g_autofree char *error = NULL;
	g_autofree char *text = phrase_take_constraints(arrow != NULL ? arrow[2] : bound,
							&exchange->constraint, &error);
	g_autoptr(GArray) words = phrase_split(text != NULL ? text : "");
	struct exchange meant = *exchange;

	meant.text = text;
	meant.words = words;
	if (arrow != NULL) {
		meant.from = party_of(meant.program, (const char *const[]){ arrow[0], arrow[0] });
		meant.to = party_of(meant.program, (const char *const[]){ arrow[1], arrow[1] });
	}
	if (text == NULL)
		program_add(meant.program, STEP_ERROR, meant.item, "%s", error);
	else if (meant.constraint.is_internal || strcmp(text, INTERNAL) == 0)
		add_unobserved(&meant);
	else
		add_steps(&meant);
}

static const char *label_of(const struct diagram *diagram, const char *name)
{
	const char *label = g_hash_table_lookup(diagram->labels, name);

	return label != NULL ? label : name;
}

static bool is_declared_inside(const struct exchange *exchange)
{
	return is_inside(exchange->from) && is_inside(exchange->to) &&
	       (strcmp(exchange->from.name, INTERNAL) == 0 ||
		strcmp(exchange->to.name, INTERNAL) == 0);
}

void message_translate(struct program *program, const struct item *item)
{
	const char *const from[] = { item->from, label_of(program->diagram, item->from) };
	const char *const to[] = { item->to, label_of(program->diagram, item->to) };
	struct exchange exchange = { program, item, party_of(program, from), party_of(program, to),
				     .constraint = CONSTRAINT_NONE };
	g_autofree char *error = NULL;
	g_autofree char *bare = phrase_take_constraints(item->plain, &exchange.constraint, &error);
	struct meaning meaning = { .text = NULL };
	const guint fits = vocabulary_message(program->vocabulary, from, to,
					      bare != NULL ? bare : item->plain, &meaning);

	/* Braces that a binding spells out are a part of the name. */
	if (bare == NULL)
		exchange.constraint = CONSTRAINT_NONE;
	if (exchange.constraint.is_internal || (fits == 0 && is_declared_inside(&exchange)))
		add_unobserved(&exchange);
	else if (fits > 1)
		program_add(program, STEP_ERROR, item,
			    "%u bindings fit \"%s\" equally well; make one of them say more", fits,
			    item->plain);
	else if (item->oddity != NULL && g_strcmp0(meaning.text, INTERNAL) != 0)
		program_add(program, STEP_ERROR, item, "%s", item->oddity);
	else if (fits == 0 && bare == NULL)
		program_add(program, STEP_ERROR, item, "%s", error);
	else if (fits == 1 && meaning.text == NULL)
		add_function(&exchange, &meaning);
	else
		add_bound(&exchange, fits == 1 ? meaning.text : bare);
	g_free(meaning.text);
	g_strfreev(meaning.captures);
}
