#include "interlocking/protocol/telegram.h"
#include "tests/unit/support/testing.h"

struct reception {
	struct telegram_receiver receiver;
	struct telegram telegram;
	unsigned int complete;
	unsigned int damaged;
};

static void feed(struct reception *reception, const uint8_t *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++) {
		const enum telegram_progress progress =
			telegram_receive(&reception->receiver, bytes[i], &reception->telegram);

		reception->complete += progress == TELEGRAM_COMPLETE;
		reception->damaged += progress == TELEGRAM_DAMAGED;
	}
}

/* One in `rarity` is a byte that framing treats specially. */
static uint8_t draw_byte(GRand *random, size_t rarity)
{
	if (random_one_in(random, rarity))
		return random_one_in(random, 2) ? TELEGRAM_FLAG : TELEGRAM_ESCAPE;
	return (uint8_t)g_rand_int(random);
}

static struct telegram draw_telegram(GRand *random)
{
	const size_t rarity = 1U + random_below(random, 8);
	struct telegram telegram = { .size = (uint8_t)random_below(random,
								   TELEGRAM_PAYLOAD_MAX + 1) };

	telegram.to = draw_byte(random, rarity);
	telegram.from = draw_byte(random, rarity);
	telegram.kind = draw_byte(random, rarity);
	telegram.sequence = (uint16_t)g_rand_int(random);
	for (size_t i = 0; i < telegram.size; i++)
		telegram.payload[i] = draw_byte(random, rarity);
	return telegram;
}

static bool are_equal(const struct telegram *one, const struct telegram *other)
{
	return one->to == other->to && one->from == other->from && one->kind == other->kind &&
	       one->sequence == other->sequence && one->size == other->size &&
	       memcmp(one->payload, other->payload, one->size) == 0;
}

TEST(a_frame_has_flags_a_header_an_escaped_payload_and_the_crc)
{
	const struct telegram telegram = { 1, 0, 3, 3, 0x1234, { 0x7e, 0x7d, 0x20 } };
	const uint8_t expected[] = {
		0x7e,                         /* flag */
		0x01, 0x00, 0x03, 0x34, 0x12, /* to, from, kind, sequence */
		0x7d, 0x5e, 0x7d, 0x5d, 0x20, /* payload */
		0x22, 0x4e, 0x3d, 0x7d, 0x5e, /* the CRC as zlib gives it, its last byte escaped */
		0x7e,
	};
	uint8_t frame[TELEGRAM_FRAME_MAX];

	assert_int_equal(telegram_frame(&telegram, frame), sizeof(expected));
	assert_memory_equal(frame, expected, sizeof(expected));
}

TEST(any_telegram_comes_out_of_its_frame_as_it_went_in)
{
	for (uint32_t seed = 0; seed < 2000; seed++) {
		g_autoptr(GRand) random = g_rand_new_with_seed(seed);
		const struct telegram telegram = draw_telegram(random);
		struct reception reception = { .complete = 0 };
		uint8_t frame[TELEGRAM_FRAME_MAX];
		const size_t size = telegram_frame(&telegram, frame);

		feed(&reception, frame, size);
		assert_seeded(size <= TELEGRAM_FRAME_SIZE((size_t)telegram.size), seed, 0);
		assert_seeded(reception.complete == 1 && reception.damaged == 0, seed, 0);
		assert_seeded(are_equal(&reception.telegram, &telegram), seed, 0);
	}
}

TEST(a_frame_with_any_one_bit_flipped_is_rejected)
{
	for (uint32_t seed = 0; seed < 100; seed++) {
		g_autoptr(GRand) random = g_rand_new_with_seed(seed);
		const struct telegram telegram = draw_telegram(random);
		uint8_t frame[TELEGRAM_FRAME_MAX + 1];
		const size_t size = telegram_frame(&telegram, frame);

		frame[size] = TELEGRAM_FLAG; /* as the next frame would begin */
		for (size_t bit = 0; bit < 8 * size; bit++) {
			struct reception reception = { .complete = 0 };

			frame[bit / 8] ^= (uint8_t)(1U << bit % 8);
			feed(&reception, frame, size + 1);
			frame[bit / 8] ^= (uint8_t)(1U << bit % 8);
			assert_seeded(reception.complete == 0 && reception.damaged > 0, seed, bit);
		}
	}
}

TEST(a_sound_frame_of_full_size_with_a_byte_too_many_is_rejected)
{
	struct reception reception = { .complete = 0 };
	uint8_t frame[TELEGRAM_FRAME_MAX];
	const size_t size =
		telegram_frame(&(struct telegram){ .size = TELEGRAM_PAYLOAD_MAX }, frame);

	feed(&reception, frame, size - 1);
	feed(&reception, (const uint8_t[]){ 0, TELEGRAM_FLAG }, 2);
	assert_int_equal(reception.complete, 0);
	assert_int_equal(reception.damaged, 1);
}

TEST(a_body_too_short_for_a_header_is_rejected_though_its_crc_is_right)
{
	struct reception reception = { .complete = 0 };

	feed(&reception, (const uint8_t[]){ TELEGRAM_FLAG, 0, 0, 0, 0, TELEGRAM_FLAG }, 6);
	assert_int_equal(reception.complete, 0);
	assert_int_equal(reception.damaged, 1);
}

TEST(tg_3_the_frame_after_any_garbage_is_found)
{
	for (uint32_t seed = 0; seed < 3000; seed++) {
		g_autoptr(GRand) random = g_rand_new_with_seed(seed);
		const struct telegram telegram = draw_telegram(random);
		const size_t rarity = 1U << random_below(random, 9);
		struct reception reception = { .complete = 0 };
		uint8_t frame[TELEGRAM_FRAME_MAX];

		for (uint16_t left = random_below(random, 400); left > 0; left--)
			feed(&reception, &(uint8_t){ draw_byte(random, rarity) }, 1);
		feed(&reception, frame, telegram_frame(&telegram, frame));
		assert_seeded(reception.complete == 1, seed, 0);
		assert_seeded(are_equal(&reception.telegram, &telegram), seed, 0);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_frame_has_flags_a_header_an_escaped_payload_and_the_crc),
		cmocka_unit_test(any_telegram_comes_out_of_its_frame_as_it_went_in),
		cmocka_unit_test(a_frame_with_any_one_bit_flipped_is_rejected),
		cmocka_unit_test(a_sound_frame_of_full_size_with_a_byte_too_many_is_rejected),
		cmocka_unit_test(a_body_too_short_for_a_header_is_rejected_though_its_crc_is_right),
		cmocka_unit_test(tg_3_the_frame_after_any_garbage_is_found),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
