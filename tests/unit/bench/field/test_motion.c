#include <math.h>

#include "bench/field/motion.h"
#include "bench/text/duration.h"
#include "bench/trace/agenda.h"
#include "tests/unit/support/testing.h"

/* The planner takes a stop within a millimetre as reached. */
#define STOP_TOLERANCE_M 0.0011
#define ROUNDING 1e-6

static bool is_near(double one, double other)
{
	return fabs(one - other) < ROUNDING;
}

static void check_phase(const struct motion *phase, const struct motion_goal *goal, uint32_t seed,
			unsigned int step)
{
	const double fastest = fmax(goal->speed, phase->start_speed);
	double before_m = phase->start_m;

	assert_seeded(phase->end_ns != NEVER, seed, step);
	assert_seeded(phase->acceleration <= goal->acceleration, seed, step);
	assert_seeded(phase->acceleration >= -goal->braking, seed, step);
	for (int64_t tenth = 0; tenth <= 10; tenth++) {
		const int64_t time_ns =
			phase->start_ns + (phase->end_ns - phase->start_ns) * tenth / 10;
		const double at_m = motion_position_m(phase, time_ns);
		const int64_t reached_ns = motion_time_at(phase, at_m);

		assert_seeded(motion_speed(phase, time_ns) <= fastest + ROUNDING, seed, step);
		assert_seeded(at_m >= before_m && at_m <= goal->stop_m + ROUNDING, seed, step);
		assert_seeded(is_near(motion_position_m(phase, reached_ns), at_m), seed, step);
		before_m = at_m;
	}
	/* The stated end must be where the movement leads, or the train would jump. */
	assert_seeded(is_near(motion_position_m(phase, phase->end_ns - 1), phase->end_m), seed,
		      step);
	assert_seeded(is_near(motion_speed(phase, phase->end_ns - 1), phase->end_speed), seed,
		      step);
}

TEST(a_train_that_has_room_stops_where_planned_and_never_gains_more_than_its_speed)
{
	for (uint32_t seed = 0; seed < 3000; seed++) {
		g_autoptr(GRand) random = g_rand_new_with_seed(seed);
		const double speed = seed % 3 == 0 ? 0 : g_rand_double_range(random, 0, 60);
		struct motion_goal goal = { .speed = g_rand_double_range(random, 0.5, 60) };

		goal.acceleration = g_rand_double_range(random, 0.1, 2);
		goal.braking = g_rand_double_range(random, 0.1, 2);
		goal.stop_m = speed * speed / (2 * goal.braking) +
			      pow(10, g_rand_double_range(random, -4, 4));

		struct motion phase = motion_plan(0, 0, speed, &goal);

		for (unsigned int step = 0; !motion_is_still(&phase); step++) {
			/* A driver plans anew whenever anything changes, so also within a phase. */
			const bool is_cut_short = step < 4 && random_one_in(random, 3);
			const int64_t next_ns = is_cut_short
							? phase.start_ns / 2 + phase.end_ns / 2 + 1
							: phase.end_ns;

			assert_seeded(step < 8, seed, step);
			check_phase(&phase, &goal, seed, step);
			phase = motion_plan(next_ns, motion_position_m(&phase, next_ns),
					    motion_speed(&phase, next_ns), &goal);
		}
		assert_seeded(fabs(phase.start_m - goal.stop_m) <= STOP_TOLERANCE_M, seed, 0);
	}
}

TEST(a_stop_that_is_too_near_is_overrun_at_full_braking)
{
	const struct motion phase = motion_plan(0, 0, 20, &(struct motion_goal){ 20, 50, 1, 0.5 });

	assert_true(is_near(phase.end_m, 400));
	assert_int_equal(phase.end_ns, 40 * SECOND);
	assert_int_equal(motion_time_at(&phase, 300), 20 * SECOND);
	assert_int_equal(motion_time_at(&phase, 401), NEVER);
}

TEST(a_train_with_nowhere_to_stop_runs_on_at_its_speed)
{
	const struct motion_goal goal = { 25, INFINITY, 1, 1 };
	const struct motion phase = motion_plan(SECOND, 100, 25, &goal);

	assert_int_equal(phase.end_ns, NEVER);
	assert_int_equal(motion_time_at(&phase, 200), 5 * SECOND);
	assert_int_equal(motion_time_at(&phase, INFINITY), NEVER);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(
			a_train_that_has_room_stops_where_planned_and_never_gains_more_than_its_speed),
		cmocka_unit_test(a_stop_that_is_too_near_is_overrun_at_full_braking),
		cmocka_unit_test(a_train_with_nowhere_to_stop_runs_on_at_its_speed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
