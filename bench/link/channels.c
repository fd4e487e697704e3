/* The names of the network's ends and channels. */
#include <string.h>

#include "bench/link/network.h"
#include "interlocking/protocol/messages.h"

#define RADIO "radio"

static const struct site_board *board_at_address(const struct site *site, uint8_t address)
{
	const uint32_t index = (uint32_t)address - ADDRESS_FIRST_BOARD;

	return index < site_count(site, ELEMENT_BOARD) ? site_board_at(site, index) : NULL;
}

uint8_t network_address_of(const struct site *site, const char *name)
{
	const struct site_element *element = site_find(site, name);

	if (element != NULL &&
	    (element->kind == ELEMENT_BOARD || element->kind == ELEMENT_CROSSING))
		return site_board_address(element->board);
	return strcmp(name, RADIO) == 0 ? ADDRESS_RADIO : 0;
}

const char *network_end_name(const struct site *site, uint8_t address)
{
	const struct site_board *board = board_at_address(site, address);

	return board != NULL ? board->element.name : RADIO;
}

bool network_channel_exists(const struct site *site, struct channel channel)
{
	const struct site_board *from = board_at_address(site, channel.from);
	const struct site_board *to = board_at_address(site, channel.to);

	if (from != NULL && to != NULL)
		return from->neighbours[0] == to || from->neighbours[1] == to;
	if (from == NULL && to == NULL)
		return false;
	return (from != NULL ? channel.to : channel.from) == ADDRESS_RADIO &&
	       (from != NULL ? from : to)->tables.counts.crossings > 0;
}

bool network_kind_suits(struct channel channel, uint8_t kind)
{
	const bool is_call = kind == MESSAGE_RADIO_ACTIVATE || kind == MESSAGE_RADIO_STATUS;
	const bool is_radio = channel.from == ADDRESS_RADIO || channel.to == ADDRESS_RADIO;
	const bool goes_this_way =
		channel.is_both_ways || is_call == (channel.from == ADDRESS_RADIO);

	return is_radio ? kind <= MESSAGE_RADIO_ANSWER && goes_this_way
			: kind >= MESSAGE_LINE_STATE;
}

uint8_t network_next_hop(const struct site *site, uint8_t from, uint8_t to)
{
	const struct site_board *start = board_at_address(site, from);

	if (network_channel_exists(site, (struct channel){ from, to, false }))
		return to;
	for (size_t side = 0; start != NULL && side < 2; side++)
		for (const struct site_board *board = start->neighbours[side]; board != NULL;
		     board = board->neighbours[side])
			if (site_board_address(board) == to)
				return site_board_address(start->neighbours[side]);
	return 0;
}

bool network_parse_channel(const struct site *site, const char *text, struct channel *channel)
{
	/* At every '>', since a name may hold one. */
	for (const char *arrow = strchr(text, '>'); arrow != NULL; arrow = strchr(arrow + 1, '>')) {
		const bool is_both_ways = arrow > text && arrow[-1] == '<';
		g_autofree char *from = g_strndup(text, (size_t)(arrow - text) - is_both_ways);

		*channel = (struct channel){ network_address_of(site, from),
					     network_address_of(site, arrow + 1), is_both_ways };
		if (network_channel_exists(site, *channel))
			return true;
	}
	return false;
}

GStrv network_channel_names(const struct site *site)
{
	GPtrArray *names = g_ptr_array_new();

	for (uint32_t i = 0; i < site_count(site, ELEMENT_BOARD); i++) {
		const struct site_board *board = site_board_at(site, i);

		for (size_t side = 0; side < 2; side++)
			if (board->neighbours[side] != NULL)
				g_ptr_array_add(names,
						g_strjoin(">", board->element.name,
							  board->neighbours[side]->element.name,
							  NULL));
	}
	for (uint32_t i = 0; i < site_count(site, ELEMENT_CROSSING); i++) {
		const char *name =
			((const struct site_element *)site_at(site, ELEMENT_CROSSING, i))->name;

		g_ptr_array_add(names, g_strjoin(">", RADIO, name, NULL));
		g_ptr_array_add(names, g_strjoin(">", name, RADIO, NULL));
	}
	g_ptr_array_add(names, NULL);
	return (GStrv)g_ptr_array_free(names, FALSE);
}
