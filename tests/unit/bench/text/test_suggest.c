#include "bench/text/suggest.h"
#include "tests/unit/support/testing.h"

/* Offers the two in both orders, which must not matter. */
static void assert_prefers(const char *typed, const char *nearer, const char *further)
{
	const char *const names[] = { nearer, further, nearer };

	for (size_t first = 0; first < 2; first++) {
		struct suggestion suggestion = suggestion_start(typed);

		suggestion_offer(&suggestion, names[first]);
		suggestion_offer(&suggestion, names[first + 1]);
		assert_string_equal(suggestion.best, nearer);
	}
}

TEST(the_name_that_needs_the_fewest_edits_is_suggested)
{
	assert_prefers("revers", "reverse", "normal");
	assert_prefers("W12", "W1", "A1");
}

TEST(a_wrong_case_is_nearer_than_a_wrong_letter)
{
	assert_prefers("ta", "TA", "Ba");
}

TEST(two_swapped_neighbours_are_one_edit)
{
	assert_prefers("mian", "main", "lean");
}

TEST(a_letter_of_several_bytes_is_one_edit)
{
	assert_prefers("Sud", "S€d", "Sa");
}

TEST(a_tie_goes_by_name)
{
	assert_prefers("W9", "W1", "W2");
}

TEST(a_very_long_text_that_is_not_utf_8_still_gets_a_suggestion)
{
	g_autofree char *typed = g_strnfill(1000, '\xff');

	assert_prefers(typed, "\xff\xff", "W1");
}

TEST(only_a_short_list_of_several_words_is_spelt_out)
{
	static const char *const words[] = { "a", "b", "c", "d", "e", "f",
					     "g", "h", "i", "j", "k", NULL };

	assert_string_equal(suggest_among("K", &words[11]), "");
	assert_string_equal(suggest_among("K", &words[10]), "; did you mean \"k\"?");
	assert_string_equal(suggest_among("K", &words[9]), "; did you mean \"k\"? (one of: j, k)");
	assert_string_equal(suggest_among("K", words), "; did you mean \"k\"?");
}

TEST(a_word_is_found_only_as_it_is_spelt)
{
	static const char *const words[] = { "normal", "reverse", NULL };

	assert_int_equal(word_index(words, "reverse"), 1);
	assert_int_equal(word_index(words, "Reverse"), -1);
	assert_int_equal(word_index(words, "rev"), -1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_name_that_needs_the_fewest_edits_is_suggested),
		cmocka_unit_test(a_wrong_case_is_nearer_than_a_wrong_letter),
		cmocka_unit_test(two_swapped_neighbours_are_one_edit),
		cmocka_unit_test(a_letter_of_several_bytes_is_one_edit),
		cmocka_unit_test(a_tie_goes_by_name),
		cmocka_unit_test(a_very_long_text_that_is_not_utf_8_still_gets_a_suggestion),
		cmocka_unit_test(only_a_short_list_of_several_words_is_spelt_out),
		cmocka_unit_test(a_word_is_found_only_as_it_is_spelt),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
