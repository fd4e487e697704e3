/* What a train and a level crossing say to each other. */
#pragma once

#include "interlocking/protocol/messages.h"

#define RADIO_CALL_PAYLOAD_SIZE 4
#define RADIO_ANSWER_PAYLOAD_SIZE 8

struct radio_call {
	uint16_t crossing;
	uint16_t train;
	bool activates; /* or else it only asks for the status */
};

struct radio_answer {
	uint16_t crossing;
	uint16_t train;
	uint16_t call_sequence; /* LC-3: a train believes only the answer to its latest call */
	uint8_t status;         /* enum crossing_status */
	bool is_activated;      /* by this train */
	bool may_pass;          /* it is activated by this train, and safe */
};

void radio_call_pack(const struct radio_call *call, struct telegram *telegram);
bool radio_call_unpack(const struct telegram *telegram, struct radio_call *call);

void radio_answer_pack(const struct radio_answer *answer, struct telegram *telegram);
bool radio_answer_unpack(const struct telegram *telegram, struct radio_answer *answer);
