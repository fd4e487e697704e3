#include "bench/diagram/markup.h"
#include "bench/diagram/phrase.h"
#include "tests/unit/support/testing.h"

static void assert_bounds(const char *text, int64_t after_ns, int64_t within_ns, int64_t for_ns)
{
	struct constraint constraint = CONSTRAINT_NONE;
	g_autofree char *error = NULL;
	g_autofree char *rest = phrase_take_constraints(text, &constraint, &error);

	assert_null(error);
	assert_string_equal(rest, "go");
	assert_int_equal(constraint.after_ns, after_ns);
	assert_int_equal(constraint.within_ns, within_ns);
	assert_int_equal(constraint.for_ns, for_ns);
}

TEST(every_form_of_constraint_gives_its_bounds)
{
	assert_bounds("go", NO_BOUND, NO_BOUND, NO_BOUND);
	assert_bounds("go {within 100ms}", NO_BOUND, 100 * MILLISECOND, NO_BOUND);
	assert_bounds("go{ 1.5s .. 2 min }", 1500 * MILLISECOND, 2 * MINUTE, NO_BOUND);
	assert_bounds("go {>= 1s and <= 2s}", SECOND, 2 * SECOND, NO_BOUND);
	assert_bounds("go {after 1s} {for 2 hours}", SECOND, NO_BOUND, 2 * HOUR);
	assert_bounds("go {10 µs ± 50us}", 0, 60 * MICROSECOND, NO_BOUND);
}

TEST(a_constraint_that_is_not_wholly_understood_is_refused)
{
	static const char *const texts[] = { "go {}",          "go {within}",
					     "go {within 1}",  "go {1s}",
					     "go {1..2s}",     "go {within 1s",
					     "{within 1s} go", "go {within -1s}",
					     "go {2s..1s}",    "go {1s..2s, after 1s}" };

	for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
		struct constraint constraint = CONSTRAINT_NONE;
		g_autofree char *error = NULL;
		g_autofree char *rest = phrase_take_constraints(texts[i], &constraint, &error);

		if (rest != NULL || error == NULL)
			fail_msg("\"%s\" was taken", texts[i]);
	}
}

TEST(a_delay_is_a_time_and_nothing_else)
{
	int64_t duration_ns = 0;

	assert_true(phrase_read_delay("5 minutes later", &duration_ns));
	assert_int_equal(duration_ns, 5 * MINUTE);
	assert_true(phrase_read_delay("wait for 1.5s", &duration_ns));
	assert_int_equal(duration_ns, 1500 * MILLISECOND);
	assert_false(phrase_read_delay("5s or so", &duration_ns));
	assert_false(phrase_read_delay("5 days later", &duration_ns));
}

TEST(words_are_parted_by_spaces_commas_and_brackets)
{
	g_autoptr(GArray) words = phrase_split("throw(W1, \"a \"\"b\"\"\") name=\"x=y\"");

	assert_int_equal(words->len, 4);
	assert_string_equal(word_at(words, 1)->text, "W1");
	assert_string_equal(word_at(words, 2)->text, "a \"b\"");
	assert_string_equal(word_at(words, 3)->key, "name");
	assert_string_equal(word_at(words, 3)->text, "x=y");
}

TEST(any_word_comes_back_from_a_message_as_it_went_in)
{
	static const char *const pieces[] = { "\"", "*", "/", "_", "\\", "n",  "<b>", "#59;", "{",
					      "}",  " ", "=", "é", "1",  "\n", "(",   "'" };
	g_autoptr(GRand) random = g_rand_new_with_seed(1);

	for (unsigned int step = 0; step < 5000; step++) {
		g_autoptr(GString) word = g_string_new(NULL);
		g_autoptr(GString) phrase = g_string_new(NULL);

		for (unsigned int i = random_below(random, 8); i > 0; i--)
			g_string_append(word, pieces[random_below(random, G_N_ELEMENTS(pieces))]);
		phrase_append_word(phrase, word->str);

		g_autofree char *escaped = markup_escape(phrase->str);
		g_autofree char *plain = markup_remove(escaped);
		g_autoptr(GArray) words = phrase_split(plain);

		assert_seeded(words->len == 1 && word_at(words, 0)->key == NULL &&
				      strcmp(word_at(words, 0)->text, word->str) == 0,
			      1, step);
	}
}

TEST(styling_is_removed_and_other_marks_stay)
{
	g_autofree char *plain =
		markup_remove("<color:red>**a**</color><br/>b__c <T> #35;<U+00E9>");

	assert_string_equal(plain, "a\nb__c <T> #é");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_form_of_constraint_gives_its_bounds),
		cmocka_unit_test(a_constraint_that_is_not_wholly_understood_is_refused),
		cmocka_unit_test(a_delay_is_a_time_and_nothing_else),
		cmocka_unit_test(words_are_parted_by_spaces_commas_and_brackets),
		cmocka_unit_test(any_word_comes_back_from_a_message_as_it_went_in),
		cmocka_unit_test(styling_is_removed_and_other_marks_stay),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
