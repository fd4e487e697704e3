/* chip.h for libgpiod 1.6. */
#include "drivers/linux/chip.h"

#include <errno.h>
#include <gpiod.h>
#include <stdio.h>

/* What the kernel keeps for a line. It drops further edges without a sign. */
#define KERNEL_QUEUE_SIZE 16

/* The library's own objects serve as they are. */
static struct gpiod_chip *inner_chip(const struct chip *chip)
{
	return (struct gpiod_chip *)chip;
}

static struct gpiod_line *inner_line(const struct line *line)
{
	return (struct gpiod_line *)line;
}

const char *chip_library_version(void)
{
	return gpiod_version_string();
}

struct chip *chip_open(const char *path)
{
	return (struct chip *)gpiod_chip_open(path);
}

void chip_close(struct chip *chip)
{
	if (chip != NULL)
		gpiod_chip_close(inner_chip(chip));
}

const char *chip_label(const struct chip *chip)
{
	return gpiod_chip_label(inner_chip(chip));
}

unsigned int chip_line_count(const struct chip *chip)
{
	return gpiod_chip_num_lines(inner_chip(chip));
}

int chip_find_line(struct chip *chip, const char *name)
{
	struct gpiod_line *line = gpiod_chip_find_line(inner_chip(chip), name);

	return line != NULL ? (int)gpiod_line_offset(line) : -1;
}

void chip_line_consumer(struct chip *chip, unsigned int offset, char name[CHIP_NAME_SIZE])
{
	struct gpiod_line *line = gpiod_chip_get_line(inner_chip(chip), offset);
	const char *consumer = line != NULL ? gpiod_line_consumer(line) : NULL;

	snprintf(name, CHIP_NAME_SIZE, "%s", consumer != NULL ? consumer : "");
}

struct line *line_request(struct chip *chip, unsigned int offset, enum line_use use,
			  enum line_bias bias, const char *consumer)
{
	static const int types[] = {
		[LINE_OUTPUT_LOW] = GPIOD_LINE_REQUEST_DIRECTION_OUTPUT,
		[LINE_OUTPUT_HIGH] = GPIOD_LINE_REQUEST_DIRECTION_OUTPUT,
		[LINE_INPUT] = GPIOD_LINE_REQUEST_DIRECTION_INPUT,
		[LINE_EDGES] = GPIOD_LINE_REQUEST_EVENT_BOTH_EDGES,
	};
	static const int flags[] = {
		[BIAS_AS_IS] = 0,
		[BIAS_NONE] = GPIOD_LINE_REQUEST_FLAG_BIAS_DISABLE,
		[BIAS_PULL_UP] = GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP,
		[BIAS_PULL_DOWN] = GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN,
	};
	const struct gpiod_line_request_config config = { consumer, types[use], flags[bias] };
	struct gpiod_line *line = gpiod_chip_get_line(inner_chip(chip), offset);

	if (line == NULL || gpiod_line_request(line, &config, use == LINE_OUTPUT_HIGH) != 0)
		return NULL;
	return (struct line *)line;
}

void line_release(struct line *line)
{
	if (line != NULL)
		gpiod_line_release(inner_line(line));
}

bool line_set(struct line *line, bool level)
{
	return gpiod_line_set_value(inner_line(line), level) == 0;
}

int line_get(struct line *line)
{
	return gpiod_line_get_value(inner_line(line));
}

int line_descriptor(const struct line *line)
{
	return gpiod_line_event_get_fd(inner_line(line));
}

int line_read_edges(struct line *line, struct line_edge edges[LINE_EDGES_MAX])
{
	struct gpiod_line_event events[KERNEL_QUEUE_SIZE];
	const int count =
		gpiod_line_event_read_multiple(inner_line(line), events, KERNEL_QUEUE_SIZE);

	if (count == KERNEL_QUEUE_SIZE) {
		errno = EOVERFLOW;
		return -1;
	}
	for (int i = 0; i < count; i++)
		edges[i] = (struct line_edge){
			events[i].ts.tv_sec * INT64_C(1000000000) + events[i].ts.tv_nsec,
			events[i].event_type == GPIOD_LINE_EVENT_RISING_EDGE,
		};
	return count;
}
