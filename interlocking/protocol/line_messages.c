#include "interlocking/protocol/line_messages.h"

#include "interlocking/protocol/bytes.h"

static void put_stamp(uint8_t *bytes, const struct stamp *stamp)
{
	bytes_put32(&bytes[0], stamp->epoch);
	bytes_put32(&bytes[4], stamp->clock);
}

static struct stamp get_stamp(const uint8_t *bytes)
{
	return (struct stamp){ bytes_get32(&bytes[0]), bytes_get32(&bytes[4]) };
}

void line_message_pack(const struct line_message *message, struct telegram *telegram)
{
	uint8_t *payload = telegram->payload;

	telegram->kind = message->event.kind;
	telegram->size = LINE_PAYLOAD_SIZE;
	put_stamp(&payload[0], &message->sent);
	put_stamp(&payload[8], &message->echo);
	payload[16] = message->report.flags;
	payload[17] = message->report.direction;
	bytes_put32(&payload[18], message->report.awaited);
	bytes_put32(&payload[22], message->event.ticket);
	payload[26] = message->event.siding;
	payload[27] = message->event.emergency;
}

bool line_message_unpack(const struct telegram *telegram, struct line_message *message)
{
	const uint8_t *payload = telegram->payload;

	if (telegram->kind < MESSAGE_LINE_STATE || telegram->kind > MESSAGE_LINE_REFUSE ||
	    telegram->size != LINE_PAYLOAD_SIZE || payload[17] > DIRECTION_UNKNOWN ||
	    payload[27] > 1)
		return false;
	*message = (struct line_message){
		.sent = get_stamp(&payload[0]),
		.echo = get_stamp(&payload[8]),
		.report = { bytes_get32(&payload[18]), payload[16], payload[17] },
		.event = { bytes_get32(&payload[22]), telegram->kind, payload[26],
			   payload[27] != 0 },
	};
	return true;
}
