/* A rig whose target says only what the test has scripted. */
#pragma once

#include <glib.h>

#include "drivers/rig.h"
#include "interlocking/protocol/messages.h"

struct fake_rig {
	struct rig rig;
	int64_t now_ns;

	GByteArray *pending; /* from the target; the next wait gives them */
	GByteArray *given;
	uint16_t sequence; /* of the target's next telegram */
	const char *fault; /* if set, it comes at `fault_ns` */
	int64_t fault_ns;

	struct telegram_receiver receiver;
	struct telegram last_heard;
	unsigned int heard_count;
};

struct fake_rig *fake_rig_new(void);

/* These append a frame from the target to `pending`. */
void fake_rig_say_identity(struct fake_rig *fake, uint8_t protocol, uint32_t checksum);
void fake_rig_say_status(struct fake_rig *fake, enum subject subject, uint16_t element,
			 unsigned int value);
void fake_rig_say_answer(struct fake_rig *fake, uint16_t command_sequence, enum refusal refusal);
