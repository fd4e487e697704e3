#include "bench/field/motion.h"

#include <math.h>

#include "bench/text/duration.h"
#include "bench/trace/agenda.h"

/* Times are rounded to nanoseconds, so positions are compared with some slack. */
#define SLACK_M 0.001
#define SLACK_SPEED 1e-6

static int64_t later_by(int64_t time_ns, double seconds)
{
	const double duration_ns = ceil(seconds * (double)SECOND);

	return duration_ns < (double)DURATION_MAX ? time_ns + (int64_t)duration_ns : NEVER;
}

static struct motion change_speed(struct motion phase, double end_speed, double acceleration)
{
	const double seconds = (end_speed - phase.start_speed) / acceleration;

	phase.acceleration = acceleration;
	phase.end_speed = end_speed;
	phase.end_m = phase.start_m + (phase.start_speed + end_speed) / 2 * seconds;
	phase.end_ns = later_by(phase.start_ns, seconds);
	return phase;
}

struct motion motion_plan(int64_t now_ns, double position_m, double speed,
			  const struct motion_goal *goal)
{
	struct motion phase = { now_ns, NEVER, position_m, position_m, speed, speed, 0 };
	const double room_m = goal->stop_m - position_m;
	const double spare_m = room_m - speed * speed / (2 * goal->braking);

	if (spare_m <= SLACK_M || goal->speed == 0)
		return speed > 0 ? change_speed(phase, 0, -goal->braking) : phase;
	if (speed > goal->speed + SLACK_SPEED)
		return change_speed(phase, goal->speed, -goal->braking);
	if (speed < goal->speed - SLACK_SPEED) {
		/* Speed up, but only until the braking curve is met. */
		const double shared =
			goal->acceleration * goal->braking / (goal->acceleration + goal->braking);
		const double peak = sqrt(speed * speed + 2 * shared * spare_m);

		return change_speed(phase, fmin(peak, goal->speed), goal->acceleration);
	}
	phase.end_m = position_m + spare_m;
	phase.end_ns = later_by(now_ns, spare_m / speed);
	return phase;
}

double motion_position_m(const struct motion *motion, int64_t time_ns)
{
	const double seconds = duration_seconds(time_ns - motion->start_ns);

	if (time_ns >= motion->end_ns)
		return motion->end_m;
	return motion->start_m +
	       (motion->start_speed + motion->acceleration * seconds / 2) * seconds;
}

double motion_speed(const struct motion *motion, int64_t time_ns)
{
	const double seconds = duration_seconds(time_ns - motion->start_ns);

	if (time_ns >= motion->end_ns)
		return motion->end_speed;
	return fmax(0, motion->start_speed + motion->acceleration * seconds);
}

int64_t motion_time_at(const struct motion *motion, double position_m)
{
	const double distance_m = position_m - motion->start_m;

	if (distance_m <= 0)
		return motion->start_ns;
	if (position_m > motion->end_m || isinf(position_m))
		return NEVER;

	const double speed = sqrt(fmax(0, motion->start_speed * motion->start_speed +
						  2 * motion->acceleration * distance_m));
	const int64_t time_ns =
		later_by(motion->start_ns, 2 * distance_m / (motion->start_speed + speed));

	return time_ns < motion->end_ns ? time_ns : motion->end_ns;
}
