#include "bench/text/duration.h"
#include "tests/unit/support/testing.h"

static int64_t parsed(const char *text)
{
	int64_t duration_ns = 0;

	return duration_parse(text, &duration_ns) ? duration_ns : -1;
}

TEST(every_unit_is_read)
{
	assert_int_equal(parsed("7ns"), 7);
	assert_int_equal(parsed("250us"), 250000);
	assert_int_equal(parsed("250µs"), 250000);
	assert_int_equal(parsed("20 ms"), 20000000);
	assert_int_equal(parsed("1.001s"), 1001000000);
	assert_int_equal(parsed("2min"), 120000000000);
	assert_int_equal(parsed("24h"), 86400000000000);
}

TEST(anything_but_a_plain_number_and_a_unit_is_refused)
{
	static const char *const texts[] = { "",      "5",    "s",    "-1s",  "+1s",   "1e3s",
					     "0x10s", "infs", "1.s",  "1,5s", "1m",    "1 S",
					     " 1s",   "1s ",  "1sec", "1s2s", "1.2.3s" };

	for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
		if (parsed(texts[i]) != -1)
			fail_msg("\"%s\" was taken for a duration", texts[i]);
}

TEST(a_duration_beyond_the_limit_is_refused_and_does_not_wrap)
{
	assert_int_equal(parsed("100000h"), DURATION_MAX);
	assert_int_equal(parsed("100001h"), -1);
	assert_int_equal(parsed("18446744073709551617ns"), -1);
}

TEST(a_duration_is_written_in_the_unit_that_suits)
{
	assert_string_equal(duration_format(0).text, "0 s");
	assert_string_equal(duration_format(1).text, "0.001 us");
	assert_string_equal(duration_format(1700 * MICROSECOND).text, "1.7 ms");
	assert_string_equal(duration_format(4200 * MILLISECOND).text, "4.2 s");
	assert_string_equal(duration_format(MINUTE).text, "60 s");
	assert_string_equal(duration_format(90 * MINUTE).text, "90 min");
	assert_string_equal(duration_format(2 * HOUR).text, "2 h");
}

TEST(the_clock_has_three_to_six_decimals)
{
	assert_string_equal(duration_format_clock(30 * MILLISECOND).text, "0.030 s");
	assert_string_equal(duration_format_clock(HOUR + 1999).text, "3600.000001 s");
}

TEST(what_is_written_is_read_back_exactly)
{
	for (uint32_t seed = 0; seed < 2000; seed++) {
		g_autoptr(GRand) random = g_rand_new_with_seed(seed);
		int64_t duration_ns = g_rand_int_range(random, 0, 1000000);

		for (uint16_t zeros = random_below(random, 9); zeros > 0; zeros--)
			duration_ns *= 10;
		assert_seeded(parsed(duration_format(duration_ns).text) == duration_ns, seed, 0);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_unit_is_read),
		cmocka_unit_test(anything_but_a_plain_number_and_a_unit_is_refused),
		cmocka_unit_test(a_duration_beyond_the_limit_is_refused_and_does_not_wrap),
		cmocka_unit_test(a_duration_is_written_in_the_unit_that_suits),
		cmocka_unit_test(the_clock_has_three_to_six_decimals),
		cmocka_unit_test(what_is_written_is_read_back_exactly),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
