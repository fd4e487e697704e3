#include "interlocking/core/signal.h"
#include "tests/unit/support/testing.h"

#define PROVING 20

static void run(struct signal *signal, enum aspect asked, bool proved, int cycles)
{
	while (cycles-- > 0) {
		signal_sense(signal, proved, PROVING);
		if (asked != ASPECT_STOP)
			signal_ask(signal, asked, false);
		signal_decide(signal, PROVING);
	}
}

static struct signal showing(enum aspect aspect)
{
	struct signal signal = { .aspect = 0 };

	signal_init(&signal, PROVING);
	run(&signal, aspect, true, 1);
	return signal;
}

static void assert_falls_back(struct signal *signal, enum aspect asked, enum lamp from,
			      enum lamp to)
{
	run(signal, asked, false, PROVING - 1);
	assert_int_equal(signal_lamp(signal), from);
	run(signal, asked, false, 1);
	assert_int_equal(signal_lamp(signal), to);
	assert_int_equal(signal_status(signal), ASPECT_FAILED);
}

TEST(a_signal_that_nobody_asks_any_more_shows_stop)
{
	struct signal signal = showing(ASPECT_PROCEED);

	assert_int_equal(signal_lamp(&signal), LAMP_GREEN);
	run(&signal, ASPECT_STOP, true, 1);
	assert_int_equal(signal_lamp(&signal), LAMP_RED);
}

TEST(sg_2_a_signal_counts_as_clear_only_once_its_lamp_has_proved)
{
	struct signal signal = showing(ASPECT_CAUTION);

	run(&signal, ASPECT_CAUTION, false, 3);
	assert_false(signal.proved_clear);
	run(&signal, ASPECT_CAUTION, true, 1);
	assert_true(signal.proved_clear);
	run(&signal, ASPECT_SHUNT, true, 1);
	assert_false(signal.proved_clear);
}

TEST(sg_4_each_lamp_that_does_not_prove_in_time_gives_the_next_more_restrictive)
{
	struct signal main_signal = showing(ASPECT_PROCEED);
	struct signal shunt_signal = showing(ASPECT_SHUNT);

	assert_falls_back(&main_signal, ASPECT_PROCEED, LAMP_GREEN, LAMP_YELLOW);
	assert_falls_back(&main_signal, ASPECT_PROCEED, LAMP_YELLOW, LAMP_RED);
	assert_falls_back(&shunt_signal, ASPECT_SHUNT, LAMP_WHITE, LAMP_RED);
}

TEST(sg_4_short_gaps_in_the_proof_do_not_add_up)
{
	struct signal signal = showing(ASPECT_PROCEED);

	run(&signal, ASPECT_PROCEED, false, PROVING - 1);
	run(&signal, ASPECT_PROCEED, true, 1);
	run(&signal, ASPECT_PROCEED, false, PROVING - 1);
	assert_int_equal(signal_status(&signal), ASPECT_PROCEED);
}

TEST(sg_8_a_failed_green_gets_a_new_try_only_by_a_reset)
{
	struct signal signal = showing(ASPECT_PROCEED);

	run(&signal, ASPECT_PROCEED, false, PROVING);
	run(&signal, ASPECT_PROCEED, true, 2 * PROVING);
	assert_int_equal(signal_lamp(&signal), LAMP_YELLOW);
	signal_reset(&signal);
	run(&signal, ASPECT_PROCEED, true, 1);
	assert_int_equal(signal_status(&signal), ASPECT_PROCEED);
}

TEST(sg_8_a_failed_red_is_mended_by_its_proof_and_not_by_a_reset)
{
	struct signal signal = showing(ASPECT_STOP);

	assert_falls_back(&signal, ASPECT_STOP, LAMP_RED, LAMP_RED);
	signal_reset(&signal);
	assert_true(signal_red_has_failed(&signal));
	run(&signal, ASPECT_STOP, true, 1);
	assert_false(signal_red_has_failed(&signal));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_signal_that_nobody_asks_any_more_shows_stop),
		cmocka_unit_test(sg_2_a_signal_counts_as_clear_only_once_its_lamp_has_proved),
		cmocka_unit_test(
			sg_4_each_lamp_that_does_not_prove_in_time_gives_the_next_more_restrictive),
		cmocka_unit_test(sg_4_short_gaps_in_the_proof_do_not_add_up),
		cmocka_unit_test(sg_8_a_failed_green_gets_a_new_try_only_by_a_reset),
		cmocka_unit_test(sg_8_a_failed_red_is_mended_by_its_proof_and_not_by_a_reset),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
