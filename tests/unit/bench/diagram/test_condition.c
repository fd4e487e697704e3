#include "bench/diagram/condition.h"
#include "tests/unit/support/testing.h"

/* The probes a, b, c and d are the bits of `data`. */
static bool has_value(void *data, const struct term *term)
{
	return (*(unsigned int *)data >> (*term->probe - 'a') & 1U) == (*term->value == '1');
}

/* A bit for each of the sixteen states in which the condition holds. */
static unsigned int truth_table(const char *text)
{
	GArray *condition = condition_parse(text);
	unsigned int table = 0;

	assert_non_null(condition);
	for (unsigned int state = 0; state < 16; state++)
		table |= (unsigned int)condition_holds(condition, has_value, &state) << state;
	condition_free(condition);
	return table;
}

enum {
	A = 0xaaaa,
	B = 0xcccc,
	C = 0xf0f0,
	D = 0xff00,
	ALL = 0xffff,
};

TEST(every_way_to_compare_means_the_same)
{
	static const char *const texts[] = { "a is 1", "a 1",    "a == 1",     "a=1",     "a==1",
					     "a!=0",   "a != 0", "a is not 0", "[a is 1]" };

	for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
		assert_int_equal(truth_table(texts[i]), A);
}

TEST(and_binds_before_or_and_that_before_implies)
{
	assert_int_equal(truth_table("a is 1 or b is 1 and c is 1 or d is 1"), A | (B & C) | D);
	assert_int_equal(truth_table("a is 1 or b is 1 implies c is 1 and d is 1"),
			 (ALL ^ (A | B)) | (C & D));
	assert_int_equal(truth_table("a is 1 and b is 1 implies c is 1 or d is 1"),
			 (ALL ^ (A & B)) | C | D);
}

TEST(what_could_be_misread_is_no_condition)
{
	static const char *const texts[] = { "",
					     "a",
					     "a is",
					     "a is not",
					     "a is 1 and",
					     "a is 1 b is 1",
					     "a is 1 and (b is 1 or c is 1)",
					     "a is 1 implies b is 1 implies c is 1" };

	for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
		if (condition_parse(texts[i]) != NULL)
			fail_msg("\"%s\" was taken for a condition", texts[i]);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_way_to_compare_means_the_same),
		cmocka_unit_test(and_binds_before_or_and_that_before_implies),
		cmocka_unit_test(what_could_be_misread_is_no_condition),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
