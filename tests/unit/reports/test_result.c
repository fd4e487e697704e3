#include "reports/result.h"
#include "tests/unit/support/testing.h"

#define NO_MARGIN INT64_MIN

static int64_t margin_of(int64_t after_ns, int64_t within_ns, int64_t measured_ns)
{
	const struct check_result check = { .after_ns = after_ns,
					    .within_ns = within_ns,
					    .measured_ns = measured_ns };
	int64_t margin_ns = 0;

	return check_result_margin(&check, &margin_ns) ? margin_ns : NO_MARGIN;
}

TEST(the_margin_is_the_distance_to_the_nearer_bound)
{
	assert_int_equal(margin_of(100, 200, 110), 10);
	assert_int_equal(margin_of(100, 200, 180), 20);
	assert_int_equal(margin_of(100, 200, 200), 0);
	assert_int_equal(margin_of(RESULT_NO_TIME, 200, 10), 190);
	assert_int_equal(margin_of(100, RESULT_NO_TIME, 500), 400);
}

TEST(the_margin_is_negative_outside_the_window)
{
	assert_int_equal(margin_of(100, 200, 70), -30);
	assert_int_equal(margin_of(100, 200, 201), -1);
}

TEST(there_is_no_margin_without_a_bound_or_a_measurement)
{
	assert_int_equal(margin_of(RESULT_NO_TIME, RESULT_NO_TIME, 10), NO_MARGIN);
	assert_int_equal(margin_of(100, 200, RESULT_NO_TIME), NO_MARGIN);
}

TEST(a_result_that_nobody_concluded_is_an_error)
{
	struct scenario_result *result = scenario_result_new("name", "file", "site");

	assert_int_equal(result->verdict, VERDICT_ERROR);
	scenario_result_free(result);
}

TEST(a_full_record_counts_on_and_still_takes_the_check_that_failed)
{
	struct scenario_result *result = scenario_result_new("name", "file", "site");
	struct check_result check = { "expect", "file", .passed = true, .text = "text" };

	for (int i = 0; i < RESULT_ENTRIES_MAX + 5; i++)
		scenario_result_add_check(result, &check);
	check.passed = false;
	scenario_result_add_check(result, &check);
	assert_int_equal(result->check_count, RESULT_ENTRIES_MAX + 6);
	assert_int_equal(result->checks->len, RESULT_ENTRIES_MAX + 1);
	assert_false(g_array_index(result->checks, struct check_result, RESULT_ENTRIES_MAX).passed);
	scenario_result_free(result);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_margin_is_the_distance_to_the_nearer_bound),
		cmocka_unit_test(the_margin_is_negative_outside_the_window),
		cmocka_unit_test(there_is_no_margin_without_a_bound_or_a_measurement),
		cmocka_unit_test(a_result_that_nobody_concluded_is_an_error),
		cmocka_unit_test(a_full_record_counts_on_and_still_takes_the_check_that_failed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
