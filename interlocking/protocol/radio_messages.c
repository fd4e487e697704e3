#include "interlocking/protocol/radio_messages.h"

#include "interlocking/protocol/bytes.h"

enum {
	FLAG_ACTIVATED = 1,
	FLAG_MAY_PASS = 2
};

void radio_call_pack(const struct radio_call *call, struct telegram *telegram)
{
	telegram->kind = call->activates ? MESSAGE_RADIO_ACTIVATE : MESSAGE_RADIO_STATUS;
	telegram->size = RADIO_CALL_PAYLOAD_SIZE;
	bytes_put16(&telegram->payload[0], call->crossing);
	bytes_put16(&telegram->payload[2], call->train);
}

bool radio_call_unpack(const struct telegram *telegram, struct radio_call *call)
{
	if ((telegram->kind != MESSAGE_RADIO_ACTIVATE && telegram->kind != MESSAGE_RADIO_STATUS) ||
	    telegram->size != RADIO_CALL_PAYLOAD_SIZE)
		return false;
	*call = (struct radio_call){ bytes_get16(&telegram->payload[0]),
				     bytes_get16(&telegram->payload[2]),
				     telegram->kind == MESSAGE_RADIO_ACTIVATE };
	return true;
}

void radio_answer_pack(const struct radio_answer *answer, struct telegram *telegram)
{
	telegram->kind = MESSAGE_RADIO_ANSWER;
	telegram->size = RADIO_ANSWER_PAYLOAD_SIZE;
	bytes_put16(&telegram->payload[0], answer->crossing);
	bytes_put16(&telegram->payload[2], answer->train);
	bytes_put16(&telegram->payload[4], answer->call_sequence);
	telegram->payload[6] = answer->status;
	telegram->payload[7] = (uint8_t)((answer->is_activated ? FLAG_ACTIVATED : 0) |
					 (answer->may_pass ? FLAG_MAY_PASS : 0));
}

bool radio_answer_unpack(const struct telegram *telegram, struct radio_answer *answer)
{
	const uint8_t *payload = telegram->payload;

	if (telegram->kind != MESSAGE_RADIO_ANSWER || telegram->size != RADIO_ANSWER_PAYLOAD_SIZE ||
	    payload[6] > CROSSING_FAILURE)
		return false;
	*answer = (struct radio_answer){
		.crossing = bytes_get16(&payload[0]),
		.train = bytes_get16(&payload[2]),
		.call_sequence = bytes_get16(&payload[4]),
		.status = payload[6],
		.is_activated = (payload[7] & FLAG_ACTIVATED) != 0,
		.may_pass = (payload[7] & FLAG_MAY_PASS) != 0,
	};
	return true;
}
