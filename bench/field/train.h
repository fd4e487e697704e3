/*
 * A train. It runs over the plan as the blades lie, from one event to the next.
 *
 * Places along its way are given as the odometer reading at which its front gets there. Its axles
 * are evenly spaced, with one at each end.
 */
#pragma once

#include "bench/field/field.h"
#include "bench/field/motion.h"

#define KMH (1 / 3.6)

/* A driver stops this far short of a signal, a buffer or a vehicle. */
#define TRAIN_STOP_MARGIN_M 2.0

/* From this near a signal counts as passed: the first wheel is about to put it back. */
#define TRAIN_PASSING_M 0.5

enum train_state {
	TRAIN_STANDING,
	TRAIN_MOVING,
	TRAIN_GONE,
	TRAIN_WRECKED,
};

extern const char *const train_words[];

struct train_spec {
	const char *name;
	double speed; /* metres a second */
	double length_m;
	double acceleration;
	double braking;
	uint32_t axles;
	bool obeys_signals; /* and crossings */
	bool has_radio;
	bool starts_on_sight;
};

/* A piece of a train's way, or the unknown track beyond an open end, whose ports are NULL. */
struct leg {
	const struct site_port *in;
	const struct site_port *out;
	const struct site_joint *exit; /* NULL on the way out */
	double end_m;
	uint32_t edges_done; /* at the head on `exit`, if there is one */
	uint8_t marks_done;  /* at the piece's crossing, if there is one */
	bool is_under_train;
};

/* A crossing that a train has called. */
struct contact {
	const struct site_crossing *crossing;
	int64_t called_ns;
	int64_t answered_ns; /* when it made the last call that was answered */
	uint16_t call_sequence;
	bool is_activated;
	bool may_pass;
};

struct train {
	struct field *field;
	struct train_spec spec;
	struct probe *probe;
	GArray *legs; /* of struct leg, from the rear */
	GArray *contacts;
	uint16_t number; /* on the radio */
	struct motion motion;
	struct timer timer;
	const struct site_joint *entry; /* the open end that it came in at, until it turns */
	double next_event_m;
	double earlier_m; /* what it had run when it last changed ends */
	int64_t next_look_ns;
	/* The signal that let it onto this stretch; NULL once it has turned, or stopped from an
	 * overrun. */
	const struct site_signal *invited_by;
	bool is_overrunning;
	bool is_passing;  /* within TRAIN_PASSING_M of the front leg's exit */
	bool is_on_sight; /* under a shunt aspect, so the driver stops short of vehicles */
};

/* What a train covers of a piece, measured from the piece's first port. */
struct span {
	double from_m;
	double to_m;
};

/* Takes over `legs`, whose last holds the front at odometer zero. The train belongs to the field.
 */
struct train *train_start(struct field *field, const struct train_spec *spec, GArray *legs,
			  bool at_speed);
void train_free(struct train *train);

/* The driver looks ahead again. */
void train_replan(struct train *train);

void train_set_speed(struct train *train, double speed);

/* NULL, or why it cannot change ends now. */
const char *train_why_not_reverse(const struct train *train);

/* Changes ends. Returns NULL, or why it cannot. */
const char *train_reverse(struct train *train);

/* Takes it off the plan. Its legs still say where its axles were. */
void train_lift(struct train *train);

/* It stops dead, for good. */
void train_wreck(struct train *train);

double train_front_m(const struct train *train);
double train_speed(const struct train *train);
double train_braking_m(const struct train *train, double speed);
struct span train_span(const struct train *train, const struct leg *leg);

/* For a signal that it passes, or must: whether that is clear, or was until too late. */
bool train_is_invited(const struct train *train, const struct site_signal *signal);

/* The next leg, as the blades lie. The plan must go on after this one. */
struct leg train_leg_after(const struct train *train, const struct leg *leg);

/* The odometer reading at which a train makes one of its wheel edges at the leg's exit. */
double train_edge_m(const struct train_spec *spec, const struct leg *leg, uint32_t edge);

/* The same for one of its marks at the crossing of the leg's piece. */
double train_mark_m(const struct train_spec *spec, const struct leg *leg, unsigned int mark);

static inline struct leg *leg_at(const GArray *legs, guint index)
{
	return &g_array_index(legs, struct leg, index);
}

static inline struct leg *train_front_leg(const struct train *train)
{
	return leg_at(train->legs, train->legs->len - 1);
}

/* The port by which a train enters the piece after this leg; NULL at an end. */
static inline const struct site_port *leg_next_port(const struct leg *leg)
{
	if (leg->out != NULL)
		return leg->out->opposite;
	return leg->exit != NULL ? leg->exit->port : NULL;
}
