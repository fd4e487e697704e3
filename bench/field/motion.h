/* A train's movement, as phases of constant acceleration. Speeds are in metres a second. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct motion {
	int64_t start_ns;
	int64_t end_ns; /* NEVER for a phase that goes on until something changes */
	double start_m;
	double end_m;
	double start_speed;
	double end_speed;
	double acceleration;
};

struct motion_goal {
	double speed;
	double stop_m; /* where to stand still; INFINITY for nowhere */
	double acceleration;
	double braking;
};

/* The next phase towards the goal. A stop that is too near is overrun at full braking. */
struct motion motion_plan(int64_t now_ns, double position_m, double speed,
			  const struct motion_goal *goal);

double motion_position_m(const struct motion *motion, int64_t time_ns);
double motion_speed(const struct motion *motion, int64_t time_ns);

/* When the phase reaches a position, or NEVER. */
int64_t motion_time_at(const struct motion *motion, double position_m);

static inline bool motion_is_still(const struct motion *motion)
{
	return motion->start_speed == 0 && motion->acceleration == 0;
}
