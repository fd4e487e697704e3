#include "interlocking/core/section.h"
#include "tests/unit/support/testing.h"

#define CLEARANCE 20

static const struct head_reading quiet = { .axles = 0 };

static void sense_wire(struct section *section, bool wire_clear, int cycles)
{
	while (cycles-- > 0)
		section_sense_circuit(section, wire_clear, CLEARANCE);
}

/* Axles that run from side a to side b come in at `entry` and go out at `exit`. */
static void sense_heads(struct section *section, struct head_reading entry,
			struct head_reading exit)
{
	section_add_head(section, &exit, false);
	section_add_head(section, &entry, true);
	section_sense_count(section, CLEARANCE);
}

static struct head_reading axles(int8_t count)
{
	return (struct head_reading){ .axles = count, .touched = true };
}

static enum section_status status_at_rest(struct section *section)
{
	for (int i = 0; i <= CLEARANCE; i++)
		sense_heads(section, quiet, quiet);
	return section->status;
}

static struct section powered(bool counts_axles)
{
	struct section section = { .axles = 0 };

	section_init(&section, counts_axles, CLEARANCE);
	return section;
}

static struct section clear_counter(void)
{
	struct section section = powered(true);

	assert_int_equal(section_reset(&section, false), REFUSAL_NONE);
	assert_int_equal(status_at_rest(&section), SECTION_CLEAR);
	return section;
}

TEST(se_1_occupancy_counts_at_once_and_clearance_after_its_time_without_a_break)
{
	struct section section = powered(false);

	sense_wire(&section, true, CLEARANCE);
	sense_wire(&section, false, 1);
	sense_wire(&section, true, CLEARANCE);
	assert_int_equal(section.status, SECTION_OCCUPIED);
	sense_wire(&section, true, 1);
	assert_true(section_became_clear(&section));
	sense_wire(&section, true, 1);
	assert_false(section_became_clear(&section));
	sense_wire(&section, false, 1);
	assert_true(section_became_occupied(&section));
}

TEST(se_2_a_section_is_clear_when_as_many_axles_left_as_entered)
{
	struct section section = clear_counter();

	sense_heads(&section, axles(4), quiet);
	sense_heads(&section, quiet, axles(3));
	assert_int_equal(status_at_rest(&section), SECTION_OCCUPIED);
	sense_heads(&section, axles(-1), quiet);
	assert_int_equal(status_at_rest(&section), SECTION_CLEAR);
}

TEST(se_2_a_wheel_that_touches_a_head_occupies_the_section)
{
	struct section section = clear_counter();

	sense_heads(&section, axles(0), quiet);
	assert_int_equal(section.status, SECTION_OCCUPIED);
}

TEST(se_2_an_axle_may_leave_in_the_cycle_in_which_it_came)
{
	struct section section = clear_counter();

	sense_heads(&section, axles(1), axles(1));
	assert_int_equal(status_at_rest(&section), SECTION_CLEAR);
}

TEST(se_4_a_restart_a_negative_count_or_an_impossible_sequence_disturb_until_a_reset)
{
	struct section sections[] = { powered(true), clear_counter(), clear_counter() };

	sense_heads(&sections[1], quiet, axles(1));
	sense_heads(&sections[1], axles(1), quiet);
	sense_heads(&sections[2], (struct head_reading){ .impossible = true }, quiet);
	for (size_t i = 0; i < G_N_ELEMENTS(sections); i++) {
		assert_int_equal(status_at_rest(&sections[i]), SECTION_DISTURBED);
		assert_int_equal(section_reset(&sections[i], false), REFUSAL_NONE);
		assert_int_equal(sections[i].status, SECTION_OCCUPIED);
		assert_int_equal(status_at_rest(&sections[i]), SECTION_CLEAR);
	}
}

TEST(se_4_a_count_that_runs_away_disturbs_and_does_not_wrap_to_zero)
{
	struct section section = clear_counter();

	for (int i = 0; i < 1024; i++)
		sense_heads(&section, axles(64), quiet);
	assert_int_equal(status_at_rest(&section), SECTION_DISTURBED);
}

TEST(se_4_no_reset_is_taken_while_a_head_is_covered)
{
	struct section section = powered(true);

	sense_heads(&section, quiet, (struct head_reading){ .touched = true, .covered = true });
	assert_int_equal(section_reset(&section, true), REFUSAL_HEAD_COVERED);
	assert_int_equal(status_at_rest(&section), SECTION_DISTURBED);
}

TEST(se_5_only_an_emergency_reset_overrides_a_sound_count)
{
	struct section section = clear_counter();

	sense_heads(&section, axles(2), quiet);
	assert_int_equal(section_reset(&section, false), REFUSAL_OCCUPIED);
	assert_int_equal(status_at_rest(&section), SECTION_OCCUPIED);
	assert_int_equal(section_reset(&section, true), REFUSAL_NONE);
	assert_int_equal(status_at_rest(&section), SECTION_CLEAR);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(
			se_1_occupancy_counts_at_once_and_clearance_after_its_time_without_a_break),
		cmocka_unit_test(se_2_a_section_is_clear_when_as_many_axles_left_as_entered),
		cmocka_unit_test(se_2_a_wheel_that_touches_a_head_occupies_the_section),
		cmocka_unit_test(se_2_an_axle_may_leave_in_the_cycle_in_which_it_came),
		cmocka_unit_test(
			se_4_a_restart_a_negative_count_or_an_impossible_sequence_disturb_until_a_reset),
		cmocka_unit_test(se_4_a_count_that_runs_away_disturbs_and_does_not_wrap_to_zero),
		cmocka_unit_test(se_4_no_reset_is_taken_while_a_head_is_covered),
		cmocka_unit_test(se_5_only_an_emergency_reset_overrides_a_sound_count),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
