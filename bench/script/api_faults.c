/* inject and repair. */
#include "bench/link/words.h"
#include "bench/script/binding.h"

static bool read_fault(struct call *call, enum fault_kind *kind)
{
	const char *names[FAULT_KIND_COUNT + 1] = { NULL };
	int choice = 0;

	for (size_t i = 0; i < FAULT_KIND_COUNT; i++)
		names[i] = fault_descriptions[i].name;
	reader_value(&call->reader, 2,
		     &(struct option){ "the fault", true, .choice = &choice, .words = names });
	*kind = (enum fault_kind)choice;
	return !call->reader.failed;
}

static bool read_wrong_receiver(struct call *call, const char *name, const struct channel *channel,
				struct damage_rule *rule)
{
	const struct site *site = call->script->site;
	const struct site_element *board = site_find(site, name);

	if (board == NULL || board->kind != ELEMENT_BOARD)
		return reader_complain(&call->reader, "%s",
				       site_why_not(site, name, KIND_BIT(ELEMENT_BOARD)));
	rule->wrong_to = site_board_address(board->board);
	if (rule->wrong_to == channel->to ||
	    (channel->is_both_ways && rule->wrong_to == channel->from))
		return reader_complain(&call->reader, "\"%s\" is the right receiver; name another",
				       name);
	return true;
}

/* Each fault is offered only the options that mean something to it. */
static bool read_options(struct call *call, const struct fault_target *target, enum fault_kind kind,
			 struct fault_options *read)
{
	const bool is_on_channel = target->scopes == SCOPE_CHANNEL;
	const bool lasts = kind < FAULT_INSERT;
	struct damage_rule *rule = &read->telegrams;
	struct option options[6] = { { .key = NULL } };
	const char *receiver = NULL;
	int telegram_kind = -1;
	int32_t count = 0;
	int32_t skip = 0;
	size_t used = 0;

	*read = (struct fault_options){ .duration_ns = NEVER };
	if (lasts)
		options[used++] = (struct option){ "duration", .duration_ns = &read->duration_ns,
						   .min = MICROSECOND };
	if (is_on_channel)
		options[used++] = (struct option){ "kind", .choice = &telegram_kind,
						   .words = telegram_kind_words };
	if (is_on_channel && lasts) {
		options[used++] =
			(struct option){ "count", .integer = &count, .min = 1, .max = 1e9 };
		options[used++] = (struct option){ "skip", .integer = &skip, .max = 1e9 };
	}
	if (kind == FAULT_DELAY || kind == FAULT_REPEAT)
		options[used++] = (struct option){ "by", kind == FAULT_DELAY,
						   .duration_ns = &rule->delay_ns, .max = HOUR };
	if (kind == FAULT_MISADDRESS)
		options[used++] = (struct option){ "to", true, .name = &receiver };
	if (!reader_options(&call->reader, 3, options, used, 0))
		return false;

	rule->kind = telegram_kind >= 0 ? telegram_kind_of_word(telegram_kind) : KIND_ANY;
	rule->count = (uint32_t)count;
	rule->skip = (uint32_t)skip;
	if (rule->kind != KIND_ANY && !call_kind_suits(call, target->channel, rule->kind))
		return false;
	if (kind == FAULT_INSERT && target->channel.is_both_ways)
		return reader_complain(&call->reader, "insert needs a channel of one way");
	return receiver == NULL || read_wrong_receiver(call, receiver, &target->channel, rule);
}

static int run_inject(struct call *call)
{
	struct injector *injector = call->trial->world->injector;
	const char *name = reader_name(&call->reader, 1, "the target");
	enum fault_kind kind = FAULT_STUCK_LOW;
	struct fault_options options;
	struct fault_target target;

	if (!read_fault(call, &kind))
		return 0;

	const struct fault_description *fault = &fault_descriptions[kind];

	if (!injector_find_target(injector, name, &target) || (target.scopes & fault->scopes) == 0)
		return reader_complain(&call->reader, "%s is a fault of %s, which \"%s\" is not%s",
				       fault->name, fault->targets, name,
				       injector_nearest_target(injector, name, fault->scopes));
	if (!read_options(call, &target, kind, &options) || call->script->is_rehearsing)
		return 0;
	if (!injector_can(injector, kind))
		return trial_skip(call->trial, "this rig cannot inject %s", fault->name);

	const char *obstacle = injector_inject(injector, &target, kind, &options);

	if (obstacle != NULL)
		return reader_complain(&call->reader, "%s", obstacle);
	trial_settle(call->trial);
	return 0;
}

static int run_repair(struct call *call)
{
	struct injector *injector = call->trial->world->injector;
	const char *name = reader_name(&call->reader, 1, "the target");
	struct fault_target target;

	if (name == NULL)
		return 0;
	if (!injector_find_target(injector, name, &target))
		return reader_complain(&call->reader, "there is nothing named \"%s\" to repair%s",
				       name, injector_nearest_target(injector, name, G_MAXUINT));
	injector_repair(injector, &target);
	trial_settle(call->trial);
	return 0;
}

const struct binding fault_bindings[] = {
	{ "inject", run_inject, USE_TO_STIMULATE, 3 },
	{ "repair", run_repair, USE_TO_STIMULATE, 1 },
	{ NULL, NULL, USE_ANYWHERE, 0 },
};
