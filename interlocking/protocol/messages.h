/*
 * What the operator and a board say to each other.
 *
 * A pack function sets a telegram's kind and payload; the sender adds addresses and sequence.
 * An unpack function returns false if the telegram has another kind or the wrong size.
 */
#pragma once

#include "interlocking/protocol/telegram.h"
#include "interlocking/protocol/vocabulary.h"

enum {
	PROTOCOL_VERSION = 1,
	FIRMWARE_NAME_MAX = 27,
	COMMAND_PAYLOAD_SIZE = 6,
	ANSWER_PAYLOAD_SIZE = 6,
	STATUS_PAYLOAD_SIZE = 4,
};

enum message_kind {
	MESSAGE_IDENTIFY = 1, /* asks for the identity and every status; no payload */
	MESSAGE_IDENTITY,
	MESSAGE_COMMAND,
	MESSAGE_ANSWER,
	MESSAGE_STATUS,
	MESSAGE_RADIO_ACTIVATE,
	MESSAGE_RADIO_STATUS,
	MESSAGE_RADIO_ANSWER,
	MESSAGE_LINE_STATE,
	MESSAGE_LINE_REQUEST,
	MESSAGE_LINE_GRANT,
	MESSAGE_LINE_DENY,
	MESSAGE_LINE_RETURN,
	MESSAGE_LINE_ASK,
	MESSAGE_LINE_CONSENT,
	MESSAGE_LINE_REFUSE,
	MESSAGE_KIND_COUNT,
};

struct identity {
	uint8_t protocol;
	uint32_t site_checksum;
	char firmware[FIRMWARE_NAME_MAX + 1];
};

struct command {
	uint8_t verb;    /* enum verb */
	uint8_t subject; /* enum subject */
	uint16_t element;
	uint8_t argument;  /* enum position for a throw, enum control for a change of control */
	uint8_t authority; /* enum authority */
};

/* SY-6: accepted, or refused with the reason and the element that stands in the way. */
struct answer {
	uint8_t refusal; /* enum refusal */
	uint8_t subject; /* enum subject */
	uint16_t element;
};

struct status {
	uint8_t subject; /* enum subject */
	uint8_t value;   /* the subject's own status enum */
	uint16_t element;
};

void identity_pack(uint32_t site_checksum, const char *firmware, struct telegram *telegram);
bool identity_unpack(const struct telegram *telegram, struct identity *identity);

void command_pack(const struct command *command, struct telegram *telegram);
bool command_unpack(const struct telegram *telegram, struct command *command);

/* `command_sequence` is the sequence number of the command that is answered. */
void answer_pack(const struct answer *answer, uint16_t command_sequence, struct telegram *telegram);
bool answer_unpack(const struct telegram *telegram, struct answer *answer,
		   uint16_t *command_sequence);

void status_pack(const struct status *status, struct telegram *telegram);
bool status_unpack(const struct telegram *telegram, struct status *status);
