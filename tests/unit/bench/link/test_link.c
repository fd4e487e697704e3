#include "bench/link/link.h"
#include "tests/unit/support/fake_rig.h"
#include "tests/unit/support/sites.h"
#include "tests/unit/support/testing.h"

struct line {
	struct agenda agenda;
	struct trace *trace;
	struct fake_rig *fake;
	struct link *link;
};

static void deliver(struct line *line)
{
	link_receive(line->link, line->fake->pending->data, line->fake->pending->len);
	g_byte_array_set_size(line->fake->pending, 0);
}

static void identify(struct line *line)
{
	fake_rig_say_identity(line->fake, PROTOCOL_VERSION,
			      sites_tables(sites_junction())->checksum);
	deliver(line);
}

static void report(struct line *line, enum subject subject, unsigned int value)
{
	fake_rig_say_status(line->fake, subject, 0, value);
	deliver(line);
}

static const char *text_of(const struct line *line, const char *probe)
{
	return probe_text(trace_find(line->trace, probe));
}

static void assert_comes_up(struct line *line)
{
	identify(line);
	report(line, SUBJECT_POINT, POINT_REVERSE);
	assert_false(link_is_up(line->link));
	report(line, SUBJECT_SYSTEM, SYSTEM_BASIC);
	assert_true(link_is_up(line->link));
	assert_string_equal(text_of(line, "W1.status"), "reverse");
	assert_string_equal(text_of(line, "system"), "basic");
}

static void assert_silent(const struct line *line, const char *system)
{
	assert_string_equal(text_of(line, "W1.status"), "silent");
	assert_string_equal(text_of(line, "system"), system);
}

static struct line *line_new_up(void)
{
	struct line *line = g_new0(struct line, 1);

	line->trace = trace_new(&line->agenda);
	line->fake = fake_rig_new();
	line->link = link_new(site_board_at(sites_junction(), 0), line->trace, &line->fake->rig, 1);
	link_power(line->link, true);
	assert_silent(line, "silent");
	assert_comes_up(line);
	return line;
}

static void line_free(struct line *line)
{
	link_free(line->link);
	rig_close(&line->fake->rig);
	trace_free(line->trace);
	g_free(line);
}

static void assert_asks_once_and_recovers(struct line *line)
{
	assert_silent(line, "silent");
	report(line, SUBJECT_POINT, POINT_NORMAL);
	assert_silent(line, "silent");
	assert_false(link_is_up(line->link));
	assert_int_equal(line->fake->heard_count, 1);
	assert_int_equal(line->fake->last_heard.kind, MESSAGE_IDENTIFY);
	assert_comes_up(line);
}

TEST(a_lost_telegram_silences_every_status_until_the_target_has_reported_anew)
{
	struct line *line = line_new_up();

	line->fake->sequence++;
	report(line, SUBJECT_SECTION, SECTION_CLEAR);
	assert_asks_once_and_recovers(line);
	line_free(line);
}

TEST(a_repeated_telegram_does_the_same)
{
	struct line *line = line_new_up();

	line->fake->sequence--;
	report(line, SUBJECT_SYSTEM, SYSTEM_BASIC);
	assert_asks_once_and_recovers(line);
	line_free(line);
}

TEST(a_damaged_telegram_does_the_same)
{
	struct line *line = line_new_up();

	fake_rig_say_status(line->fake, SUBJECT_SECTION, 0, SECTION_CLEAR);
	line->fake->pending->data[3] ^= 1;
	deliver(line);
	assert_asks_once_and_recovers(line);
	line_free(line);
}

TEST(a_restart_of_the_target_silences_what_it_said_before)
{
	struct line *line = line_new_up();

	line->fake->sequence = 0;
	identify(line);
	assert_silent(line, "silent");
	assert_comes_up(line);
	line_free(line);
}

TEST(a_target_that_is_off_is_not_listened_to)
{
	struct line *line = line_new_up();

	link_power(line->link, false);
	identify(line);
	report(line, SUBJECT_POINT, POINT_NORMAL);
	assert_silent(line, "off");
	link_power(line->link, true);
	assert_comes_up(line);
	line_free(line);
}

TEST(a_halted_target_has_silent_elements)
{
	struct line *line = line_new_up();

	report(line, SUBJECT_SYSTEM, SYSTEM_HALTED);
	assert_silent(line, "halted");
	line_free(line);
}

TEST(sequence_numbers_may_wrap)
{
	struct line *line = line_new_up();

	line->fake->sequence = UINT16_MAX - 1;
	assert_comes_up(line);
	assert_int_equal(line->fake->heard_count, 0);
	line_free(line);
}

TEST(a_value_without_a_word_is_silent_and_an_unknown_element_changes_nothing)
{
	struct line *line = line_new_up();
	const uint64_t changes = trace_change_count(line->trace);

	fake_rig_say_status(line->fake, SUBJECT_POINT, 1, POINT_NORMAL);
	report(line, SUBJECT_COUNT, 0);
	assert_int_equal(trace_change_count(line->trace), changes);
	report(line, SUBJECT_POINT, UINT8_MAX);
	assert_silent(line, "basic");
	line_free(line);
}

TEST(only_the_answer_to_the_last_command_counts)
{
	const struct command start = { .verb = VERB_START };
	struct line *line = line_new_up();

	link_command(line->link, &start);
	fake_rig_say_answer(line->fake, line->fake->last_heard.sequence, REFUSAL_NONE);
	link_command(line->link, &start);
	deliver(line);
	assert_false(line->link->has_answer);
	fake_rig_say_answer(line->fake, line->fake->last_heard.sequence, REFUSAL_HALTED);
	deliver(line);
	assert_true(line->link->has_answer);
	assert_int_equal(line->link->answer.refusal, REFUSAL_HALTED);
	line_free(line);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(
			a_lost_telegram_silences_every_status_until_the_target_has_reported_anew),
		cmocka_unit_test(a_repeated_telegram_does_the_same),
		cmocka_unit_test(a_damaged_telegram_does_the_same),
		cmocka_unit_test(a_restart_of_the_target_silences_what_it_said_before),
		cmocka_unit_test(a_target_that_is_off_is_not_listened_to),
		cmocka_unit_test(a_halted_target_has_silent_elements),
		cmocka_unit_test(sequence_numbers_may_wrap),
		cmocka_unit_test(
			a_value_without_a_word_is_silent_and_an_unknown_element_changes_nothing),
		cmocka_unit_test(only_the_answer_to_the_last_command_counts),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
