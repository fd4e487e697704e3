/* Boards in the field hold these bytes, so they are spelt out here and not derived. */
#include "interlocking/protocol/messages.h"
#include "tests/unit/support/testing.h"

static void assert_message(const struct telegram *telegram, uint8_t kind, const char *payload,
			   size_t size)
{
	assert_int_equal(telegram->kind, kind);
	assert_int_equal(telegram->size, size);
	assert_memory_equal(telegram->payload, payload, size);
}

TEST(an_identity_is_the_protocol_the_checksum_and_the_name)
{
	struct telegram telegram;
	struct identity identity;

	identity_pack(0xa1b2c3d4, "mk", &telegram);
	assert_message(&telegram, 2, "\x01\xd4\xc3\xb2\xa1mk", 7);
	assert_true(identity_unpack(&telegram, &identity));
	assert_int_equal(identity.protocol, PROTOCOL_VERSION);
	assert_int_equal(identity.site_checksum, 0xa1b2c3d4);
	assert_string_equal(identity.firmware, "mk");
}

TEST(a_firmware_name_that_is_too_long_is_cut)
{
	struct telegram telegram;
	struct identity identity;

	identity_pack(0, "abcdefghijklmnopqrstuvwxyz0123456789", &telegram);
	assert_int_equal(telegram.size, TELEGRAM_PAYLOAD_MAX);
	assert_true(identity_unpack(&telegram, &identity));
	assert_string_equal(identity.firmware, "abcdefghijklmnopqrstuvwxyz0");
}

TEST(a_command_is_verb_subject_element_argument_and_authority)
{
	const struct command command = { VERB_CONTROL, SUBJECT_ROUTE, 0x8182, POSITION_REVERSE,
					 AUTHORITY_LOCAL };
	struct telegram telegram;
	struct command read;

	command_pack(&command, &telegram);
	assert_message(&telegram, 3, "\x04\x06\x82\x81\x01\x02", 6);
	assert_true(command_unpack(&telegram, &read));
	assert_memory_equal(&read, &command, sizeof(read));
}

TEST(an_answer_is_sequence_refusal_subject_and_element)
{
	const struct answer answer = { REFUSAL_NOT_SET, SUBJECT_LOCK, 0x8182 };
	struct telegram telegram;
	struct answer read;
	uint16_t sequence = 0;

	answer_pack(&answer, 0xf1f2, &telegram);
	assert_message(&telegram, 4, "\xf2\xf1\x0e\x05\x82\x81", 6);
	assert_true(answer_unpack(&telegram, &read, &sequence));
	assert_memory_equal(&read, &answer, sizeof(read));
	assert_int_equal(sequence, 0xf1f2);
}

TEST(a_status_is_subject_element_and_value)
{
	const struct status status = { SUBJECT_POINT, POINT_FAILED, 0x8182 };
	struct telegram telegram;
	struct status read;

	status_pack(&status, &telegram);
	assert_message(&telegram, 5, "\x02\x82\x81\x05", 4);
	assert_true(status_unpack(&telegram, &read));
	assert_memory_equal(&read, &status, sizeof(read));
}

TEST(a_message_is_unpacked_only_with_its_own_kind_and_size)
{
	struct identity identity;
	struct command command;
	struct answer answer;
	struct status status;
	uint16_t sequence = 0;

	for (uint8_t kind = 0; kind < 8; kind++) {
		for (uint8_t size = 0; size <= (uint8_t)TELEGRAM_PAYLOAD_MAX; size++) {
			const struct telegram it = { .kind = kind, .size = size };

			assert_int_equal(identity_unpack(&it, &identity), kind == 2 && size >= 5);
			assert_int_equal(command_unpack(&it, &command), kind == 3 && size == 6);
			assert_int_equal(answer_unpack(&it, &answer, &sequence),
					 kind == 4 && size == 6);
			assert_int_equal(status_unpack(&it, &status), kind == 5 && size == 4);
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(an_identity_is_the_protocol_the_checksum_and_the_name),
		cmocka_unit_test(a_firmware_name_that_is_too_long_is_cut),
		cmocka_unit_test(a_command_is_verb_subject_element_argument_and_authority),
		cmocka_unit_test(an_answer_is_sequence_refusal_subject_and_element),
		cmocka_unit_test(a_status_is_subject_element_and_value),
		cmocka_unit_test(a_message_is_unpacked_only_with_its_own_kind_and_size),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
