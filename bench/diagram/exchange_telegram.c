/* Telegrams between boards, and between a crossing and the trains' radio. */
#include "bench/diagram/exchange.h"
#include "bench/link/words.h"
#include "bench/text/suggest.h"

void exchange_add_on_channel(const struct exchange *exchange, struct channel channel,
			     const char *kind)
{
	const struct site *site = exchange->program->world->site;
	const int word = word_index(telegram_kind_words, kind);
	g_autofree char *what =
		g_strdup_printf("%s to send %s to %s", network_end_name(site, channel.from), kind,
				network_end_name(site, channel.to));
	struct step *step = exchange_add_timed(exchange, STEP_TELEGRAM, what);

	step->value = g_strdup(kind);
	step->channel = channel;
	if (network_next_hop(site, channel.from, channel.to) == 0)
		step_refuse(step, "no telegrams pass between these two");
	else if (word < 0)
		step_refuse(step, "\"%s\" is no telegram, and is not bound%s", kind,
			    suggest_among(kind, telegram_kind_words));
	else if (!network_kind_suits(channel, telegram_kind_of_word(word)))
		step_refuse(step, "no \"%s\" telegram ever passes this way", kind);
	else
		exchange->program->names_routine_telegrams |=
			telegram_kind_is_routine(telegram_kind_of_word(word));
}

static uint8_t address_of(const struct site *site, struct party party)
{
	if (party.role == ROLE_RADIO)
		return ADDRESS_RADIO;
	if (party.role == ROLE_TARGET && site_count(site, ELEMENT_BOARD) == 1)
		return ADDRESS_FIRST_BOARD;
	return network_address_of(site, party.name);
}

void exchange_add_telegram(struct exchange *exchange)
{
	const struct world *world = exchange->program->world;
	g_autofree char *kind = exchange_join(exchange->words, 0);

	if (world == NULL)
		exchange_add_timed(exchange, STEP_TELEGRAM, kind);
	else
		exchange_add_on_channel(exchange,
					(struct channel){ address_of(world->site, exchange->from),
							  address_of(world->site, exchange->to),
							  false },
					kind);
}
