#include "interlocking/protocol/messages.h"

#include "interlocking/protocol/bytes.h"

#define IDENTITY_FIXED_SIZE 5

_Static_assert(IDENTITY_FIXED_SIZE + FIRMWARE_NAME_MAX == TELEGRAM_PAYLOAD_MAX,
	       "the name fills the rest of the payload");

static uint8_t *begin(struct telegram *telegram, enum message_kind kind, uint8_t size)
{
	telegram->kind = (uint8_t)kind;
	telegram->size = size;
	return telegram->payload;
}

static bool is(const struct telegram *telegram, enum message_kind kind, uint8_t size)
{
	return telegram->kind == kind && telegram->size == size;
}

void identity_pack(uint32_t site_checksum, const char *firmware, struct telegram *telegram)
{
	uint8_t *payload = begin(telegram, MESSAGE_IDENTITY, IDENTITY_FIXED_SIZE);

	payload[0] = PROTOCOL_VERSION;
	bytes_put32(&payload[1], site_checksum);
	while (*firmware != '\0' && telegram->size < TELEGRAM_PAYLOAD_MAX)
		payload[telegram->size++] = (uint8_t)*firmware++;
}

bool identity_unpack(const struct telegram *telegram, struct identity *identity)
{
	if (telegram->kind != MESSAGE_IDENTITY || telegram->size < IDENTITY_FIXED_SIZE)
		return false;
	*identity = (struct identity){
		.protocol = telegram->payload[0],
		.site_checksum = bytes_get32(&telegram->payload[1]),
	};
	for (size_t i = IDENTITY_FIXED_SIZE; i < telegram->size; i++)
		identity->firmware[i - IDENTITY_FIXED_SIZE] = (char)telegram->payload[i];
	return true;
}

void command_pack(const struct command *command, struct telegram *telegram)
{
	uint8_t *payload = begin(telegram, MESSAGE_COMMAND, COMMAND_PAYLOAD_SIZE);

	payload[0] = command->verb;
	payload[1] = command->subject;
	bytes_put16(&payload[2], command->element);
	payload[4] = command->argument;
	payload[5] = command->authority;
}

bool command_unpack(const struct telegram *telegram, struct command *command)
{
	if (!is(telegram, MESSAGE_COMMAND, COMMAND_PAYLOAD_SIZE))
		return false;
	*command = (struct command){
		.verb = telegram->payload[0],
		.subject = telegram->payload[1],
		.element = bytes_get16(&telegram->payload[2]),
		.argument = telegram->payload[4],
		.authority = telegram->payload[5],
	};
	return true;
}

void answer_pack(const struct answer *answer, uint16_t command_sequence, struct telegram *telegram)
{
	uint8_t *payload = begin(telegram, MESSAGE_ANSWER, ANSWER_PAYLOAD_SIZE);

	bytes_put16(&payload[0], command_sequence);
	payload[2] = answer->refusal;
	payload[3] = answer->subject;
	bytes_put16(&payload[4], answer->element);
}

bool answer_unpack(const struct telegram *telegram, struct answer *answer,
		   uint16_t *command_sequence)
{
	if (!is(telegram, MESSAGE_ANSWER, ANSWER_PAYLOAD_SIZE))
		return false;
	*command_sequence = bytes_get16(&telegram->payload[0]);
	*answer = (struct answer){
		.refusal = telegram->payload[2],
		.subject = telegram->payload[3],
		.element = bytes_get16(&telegram->payload[4]),
	};
	return true;
}

void status_pack(const struct status *status, struct telegram *telegram)
{
	uint8_t *payload = begin(telegram, MESSAGE_STATUS, STATUS_PAYLOAD_SIZE);

	payload[0] = status->subject;
	bytes_put16(&payload[1], status->element);
	payload[3] = status->value;
}

bool status_unpack(const struct telegram *telegram, struct status *status)
{
	if (!is(telegram, MESSAGE_STATUS, STATUS_PAYLOAD_SIZE))
		return false;
	*status = (struct status){
		.subject = telegram->payload[0],
		.element = bytes_get16(&telegram->payload[1]),
		.value = telegram->payload[3],
	};
	return true;
}
