#include "tests/unit/support/fake_rig.h"

static void fake_drive(struct rig *rig G_GNUC_UNUSED, uint32_t wire G_GNUC_UNUSED,
		       bool level G_GNUC_UNUSED)
{
}

static void fake_power(struct rig *rig G_GNUC_UNUSED, uint32_t board G_GNUC_UNUSED,
		       bool on G_GNUC_UNUSED)
{
}

static void fake_send(struct rig *rig, uint32_t board G_GNUC_UNUSED, const uint8_t *bytes,
		      size_t size)
{
	struct fake_rig *fake = (struct fake_rig *)rig;

	for (size_t i = 0; i < size; i++)
		if (telegram_receive(&fake->receiver, bytes[i], &fake->last_heard) ==
		    TELEGRAM_COMPLETE)
			fake->heard_count++;
}

static bool fake_wait(struct rig *rig, int64_t deadline_ns, struct rig_event *event)
{
	struct fake_rig *fake = (struct fake_rig *)rig;

	if (fake->pending->len > 0) {
		g_byte_array_unref(fake->given);
		fake->given = fake->pending;
		fake->pending = g_byte_array_new();
		*event = (struct rig_event){ RIG_BYTES, fake->now_ns, .bytes = fake->given->data,
					     .size = fake->given->len };
		return true;
	}
	if (fake->fault != NULL && fake->fault_ns <= deadline_ns) {
		fake->now_ns = MAX(fake->now_ns, fake->fault_ns);
		*event = (struct rig_event){ RIG_FAULT, fake->now_ns, .fault = fake->fault };
		fake->fault = NULL;
		return true;
	}
	fake->now_ns = deadline_ns;
	return false;
}

static void fake_close(struct rig *rig)
{
	struct fake_rig *fake = (struct fake_rig *)rig;

	g_byte_array_unref(fake->pending);
	g_byte_array_unref(fake->given);
	g_free(fake);
}

struct fake_rig *fake_rig_new(void)
{
	static const struct rig_operations operations = {
		.drive = fake_drive,
		.send = fake_send,
		.power = fake_power,
		.wait = fake_wait,
		.close = fake_close,
	};
	struct fake_rig *fake = g_new0(struct fake_rig, 1);

	fake->rig.operations = &operations;
	fake->pending = g_byte_array_new();
	fake->given = g_byte_array_new();
	return fake;
}

static void say(struct fake_rig *fake, struct telegram *telegram)
{
	uint8_t frame[TELEGRAM_FRAME_MAX];

	telegram->to = ADDRESS_OPERATOR;
	telegram->from = ADDRESS_FIRST_BOARD;
	telegram->sequence = fake->sequence++;
	g_byte_array_append(fake->pending, frame, (guint)telegram_frame(telegram, frame));
}

void fake_rig_say_identity(struct fake_rig *fake, uint8_t protocol, uint32_t checksum)
{
	struct telegram telegram;

	identity_pack(checksum, "fake", &telegram);
	telegram.payload[0] = protocol;
	say(fake, &telegram);
}

void fake_rig_say_status(struct fake_rig *fake, enum subject subject, uint16_t element,
			 unsigned int value)
{
	struct telegram telegram;

	status_pack(&(struct status){ (uint8_t)subject, (uint8_t)value, element }, &telegram);
	say(fake, &telegram);
}

void fake_rig_say_answer(struct fake_rig *fake, uint16_t command_sequence, enum refusal refusal)
{
	struct telegram telegram;

	answer_pack(&(struct answer){ .refusal = (uint8_t)refusal }, command_sequence, &telegram);
	say(fake, &telegram);
}
