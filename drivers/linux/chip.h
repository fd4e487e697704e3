/*
 * The little of libgpiod that is needed, alike for its versions 1.6 and 2.
 *
 * Every line is requested by itself. So there is no limit of 64, and each has a queue of its own.
 * Functions that can fail return NULL, false or -1, and set errno.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define CHIP_NAME_SIZE 32

enum line_bias {
	BIAS_AS_IS,
	BIAS_NONE,
	BIAS_PULL_UP,
	BIAS_PULL_DOWN,
};

enum line_use {
	LINE_OUTPUT_LOW,
	LINE_OUTPUT_HIGH,
	LINE_INPUT,
	LINE_EDGES,
};

struct line_edge {
	int64_t time_ns; /* the kernel's, on CLOCK_MONOTONIC */
	bool level;
};

#define LINE_EDGES_MAX 64

struct chip;
struct line;

const char *chip_library_version(void);

struct chip *chip_open(const char *path);
void chip_close(struct chip *chip);
const char *chip_label(const struct chip *chip);
unsigned int chip_line_count(const struct chip *chip);
int chip_find_line(struct chip *chip, const char *name);

/* Who has the line, or an empty name. */
void chip_line_consumer(struct chip *chip, unsigned int offset, char name[CHIP_NAME_SIZE]);

/* Release it before its chip is closed. */
struct line *line_request(struct chip *chip, unsigned int offset, enum line_use use,
			  enum line_bias bias, const char *consumer);
void line_release(struct line *line);

bool line_set(struct line *line, bool level);
int line_get(struct line *line);

/* Readable when there are edges. */
int line_descriptor(const struct line *line);

/* Returns how many it read. If some may have been lost it fails with EOVERFLOW. */
int line_read_edges(struct line *line, struct line_edge edges[LINE_EDGES_MAX]);
