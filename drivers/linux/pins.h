/* A set of GPIO lines on any number of chips, by chip label, with their polarity and their edges.
 */
#pragma once

#include "drivers/linux/chip.h"
#include "drivers/linux/trouble.h"

struct pin_spec {
	const char *purpose; /* for messages */
	const char *chip;    /* a label, in which * and ? are wildcards; or a device's path */
	const char *name;    /* the line's name; or NULL, and `offset` says which */
	unsigned int offset;
	enum line_use use; /* an output's first level is before polarity, as are all levels here */
	enum line_bias bias;
	bool is_active_low;
};

struct pin_edge {
	int64_t time_ns;
	uint32_t pin;
	bool level;
};

#define PIN_EDGES_MAX 1024

struct pins;

/*
 * Requests all the lines, which `specs` must outlive. It calls `complain` for each thing that is
 * wrong, and goes on, so that whatever can be had is. `pins_are_whole` tells the outcome.
 */
struct pins *pins_open(const struct pin_spec *specs, size_t count, const char *consumer,
		       void (*complain)(void *data, const char *text), void *data);
void pins_close(struct pins *pins);
bool pins_are_whole(const struct pins *pins);

bool pins_set(struct pins *pins, size_t pin, bool level, struct trouble *trouble);

/* The level now, or -1. */
int pins_get(struct pins *pins, size_t pin, struct trouble *trouble);

/* The level after the last edge that was read. */
bool pins_last_level(const struct pins *pins, size_t pin);

/* Readable when there are edges. */
int pins_descriptor(const struct pins *pins);

/*
 * Reads the waiting edges of all lines, sorted by time. If any may have been lost it drops them
 * all, reads the levels anew and returns -1.
 */
int pins_read_edges(struct pins *pins, struct pin_edge edges[PIN_EDGES_MAX],
		    struct trouble *trouble);

/* Fails for a line whose level has disagreed with its edges at this call and the one before. */
bool pins_audit(struct pins *pins, struct trouble *trouble);
