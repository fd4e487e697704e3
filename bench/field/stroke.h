/* Something that a motor moves between two ends at a steady pace: blades, or a barrier. */
#pragma once

#include "bench/trace/agenda.h"

enum stroke_end {
	STROKE_HOME,
	STROKE_FAR,
	STROKE_NEITHER,
};

struct stroke {
	struct agenda *agenda;
	struct timer arrival;
	void (*show)(void *owner); /* called after anything that may have changed it */
	void *owner;
	int64_t whole_ns;
	int64_t travel_ns; /* how far it was from home at `travel_since_ns` */
	int64_t travel_since_ns;
	enum stroke_end driven;
	enum stroke_end heading; /* where it is driven, until it is there */
	enum stroke_end obstructed;
	bool is_jammed;
};

/* It begins at home. */
void stroke_init(struct stroke *stroke, struct agenda *agenda, int64_t whole_ns,
		 void (*show)(void *owner), void *owner);

void stroke_drive(struct stroke *stroke, enum stroke_end driven);

/* A jam stops it short of where it is going, or goes next. It can still go back. */
void stroke_jam(struct stroke *stroke, bool is_jammed);

void stroke_force_halfway(struct stroke *stroke);

/* The end at which it rests. */
enum stroke_end stroke_end(const struct stroke *stroke);
