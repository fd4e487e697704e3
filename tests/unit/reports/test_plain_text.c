#include "reports/plain_text.h"
#include "tests/unit/support/testing.h"

static void assert_plain(const char *text, const char *expected)
{
	g_autofree char *plain = plain_text(text);

	assert_string_equal(plain, expected);
}

TEST(letters_of_any_script_tabs_and_newlines_are_kept)
{
	assert_plain("Süd\t駅\n<&>", "Süd\t駅\n<&>");
	assert_null(plain_text(NULL));
}

TEST(control_characters_are_spelt_out)
{
	assert_plain("\x1b[2J\r\x7f", "\\x1b[2J\\x0d\\x7f");
	assert_plain("\xc2\x9b", "\\xc2\\x9b");
}

TEST(what_utf_8_or_xml_forbid_is_spelt_out)
{
	assert_plain("\xff!\xe2\x82", "\\xff!\\xe2\\x82");
	assert_plain("\xed\xa0\x80", "\\xed\\xa0\\x80");
	assert_plain("\xef\xbf\xbf", "\\xef\\xbf\\xbf");
}

TEST(any_bytes_give_valid_utf_8_that_a_second_pass_leaves_alone)
{
	for (uint32_t seed = 0; seed < 1000; seed++) {
		g_autoptr(GRand) random = g_rand_new_with_seed(seed);
		char bytes[40] = "";

		for (size_t i = 0; i + 1 < sizeof(bytes); i++)
			bytes[i] = (char)(1 + random_below(random, UINT8_MAX));

		g_autofree char *once = plain_text(bytes);
		g_autofree char *twice = plain_text(once);

		assert_seeded(g_utf8_validate(once, -1, NULL), seed, 0);
		assert_seeded(strcmp(once, twice) == 0, seed, 0);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(letters_of_any_script_tabs_and_newlines_are_kept),
		cmocka_unit_test(control_characters_are_spelt_out),
		cmocka_unit_test(what_utf_8_or_xml_forbid_is_spelt_out),
		cmocka_unit_test(any_bytes_give_valid_utf_8_that_a_second_pass_leaves_alone),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
