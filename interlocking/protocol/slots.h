/*
 * Where each wire stands in a board's input and output images, which hold one byte per slot.
 *
 * Slots follow from the element counts alone, so a board with damaged tables still knows which
 * outputs are red lamps (SY-5). A slot that a site has no wire for is left unconnected.
 */
#pragma once

#include "interlocking/protocol/site_tables.h"

enum lamp {
	LAMP_RED,
	LAMP_YELLOW,
	LAMP_GREEN,
	LAMP_WHITE,
	LAMP_COUNT,
};

enum sensor {
	SENSOR_A,
	SENSOR_B,
};

enum crossing_output {
	CROSSING_LOWER,
	CROSSING_RED,
	CROSSING_YELLOW,
	CROSSING_OUTPUT_COUNT,
};

enum crossing_input {
	CROSSING_YELLOW_PROVED,
	CROSSING_RED_PROVED,
	CROSSING_IS_UP,
	CROSSING_IS_DOWN,
	CROSSING_SENSOR,
	CROSSING_INPUT_COUNT,
};

static inline size_t slot_section_clear(size_t section)
{
	return section;
}

static inline size_t slot_point_detection(const struct site_counts *counts, size_t point,
					  enum position position)
{
	return slot_section_clear(counts->sections) + 2 * point + position;
}

static inline size_t slot_signal_proved(const struct site_counts *counts, size_t signal)
{
	return slot_point_detection(counts, counts->points, POSITION_NORMAL) + signal;
}

static inline size_t slot_lock_locked(const struct site_counts *counts, size_t lock)
{
	return slot_signal_proved(counts, counts->signals) + lock;
}

static inline size_t slot_crossing_input(const struct site_counts *counts, size_t crossing,
					 enum crossing_input input)
{
	return slot_lock_locked(counts, counts->locks) + CROSSING_INPUT_COUNT * crossing + input;
}

/* These come last: the board decodes them between cycles (SE-3), and the cycle ignores them. */
static inline size_t slot_head_sensor(const struct site_counts *counts, size_t head,
				      enum sensor sensor)
{
	return slot_crossing_input(counts, counts->crossings, CROSSING_YELLOW_PROVED) + 2 * head +
	       sensor;
}

static inline size_t slot_input_count(const struct site_counts *counts)
{
	return slot_head_sensor(counts, counts->heads, SENSOR_A);
}

static inline size_t slot_point_drive(size_t point, enum position position)
{
	return 2 * point + position;
}

static inline size_t slot_signal_lamp(const struct site_counts *counts, size_t signal,
				      enum lamp lamp)
{
	return slot_point_drive(counts->points, POSITION_NORMAL) + LAMP_COUNT * signal + lamp;
}

static inline size_t slot_lock_release(const struct site_counts *counts, size_t lock)
{
	return slot_signal_lamp(counts, counts->signals, LAMP_RED) + lock;
}

static inline size_t slot_crossing_output(const struct site_counts *counts, size_t crossing,
					  enum crossing_output output)
{
	return slot_lock_release(counts, counts->locks) + CROSSING_OUTPUT_COUNT * crossing + output;
}

static inline size_t slot_output_count(const struct site_counts *counts)
{
	return slot_crossing_output(counts, counts->crossings, CROSSING_LOWER);
}
