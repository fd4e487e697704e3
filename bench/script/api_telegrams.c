/* Telegrams between boards, and the trains' radio by hand. */
#include "bench/link/words.h"
#include "bench/script/binding.h"
#include "bench/text/suggest.h"
#include "bench/trial/operator.h"
#include "bench/trial/radio.h"

bool call_kind_suits(struct call *call, struct channel channel, uint8_t kind)
{
	if (network_kind_suits(channel, kind))
		return true;
	return reader_complain(&call->reader, "no \"%s\" telegram ever passes on this channel",
			       telegram_kind_word(kind));
}

static bool read_channel_and_kind(struct call *call, struct channel *channel, uint8_t *kind)
{
	const struct site *site = call->script->site;
	const char *name = reader_name(&call->reader, 1, "the channel");
	int choice = 0;

	if (name != NULL &&
	    (!network_parse_channel(site, name, channel) || channel->is_both_ways)) {
		g_auto(GStrv) names = network_channel_names(site);

		return reader_complain(&call->reader, "there is no channel \"%s\"%s", name,
				       suggest_among(name, (const char *const *)names));
	}
	if (name == NULL || !reader_value(&call->reader, 2,
					  &(struct option){ "the kind", true, .choice = &choice,
							    .words = telegram_kind_words }))
		return false;
	*kind = telegram_kind_of_word(choice);
	return call_kind_suits(call, *channel, *kind) &&
	       operator_needs_telegrams(call->trial, name);
}

static int run_expect_telegram(struct call *call)
{
	struct channel channel;
	struct window window;
	uint8_t kind = 0;
	int64_t taken_ns = 0;

	if (read_channel_and_kind(call, &channel, &kind) && call_window(call, 3, &window))
		check_telegram(call->trial, channel, kind, &window, &taken_ns);
	lua_pushnumber(call->lua, duration_seconds(taken_ns));
	return 1;
}

static int run_telegrams(struct call *call)
{
	struct channel channel;
	uint8_t kind = 0;

	if (!read_channel_and_kind(call, &channel, &kind))
		return 0;
	lua_pushinteger(call->lua,
			(lua_Integer)network_count(call->trial->world->network, channel, kind));
	return 1;
}

static int run_radio(struct call *call)
{
	static const char *const messages[] = { "activate", "status", NULL };
	struct radio_answer answer;
	int message = 0;
	int32_t train = 1;

	reader_value(
		&call->reader, 1,
		&(struct option){ "the message", true, .choice = &message, .words = messages });

	const struct site_crossing *crossing =
		call_element(call, 2, "the crossing", KIND_BIT(ELEMENT_CROSSING));

	reader_options(
		&call->reader, 3,
		&(struct option){ "train", .integer = &train, .min = 1, .max = RADIO_HAND_TRAINS },
		1, 0);
	if (call->reader.failed ||
	    !radio_by_hand(call->trial, crossing, message == 0, (uint16_t)train, &answer))
		return 0;
	lua_pushstring(call->lua, status_words(SUBJECT_CROSSING)[answer.status]);
	lua_pushboolean(call->lua, answer.may_pass);
	return 2;
}

const struct binding telegram_bindings[] = {
	{ "expect_telegram", run_expect_telegram, USE_TO_ACT, 3 },
	{ "telegrams", run_telegrams, USE_TO_LOOK, 2 },
	{ "radio", run_radio, USE_TO_STIMULATE, 3 },
	{ NULL, NULL, USE_ANYWHERE, 0 },
};
