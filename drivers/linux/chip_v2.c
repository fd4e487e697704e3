/* chip.h for libgpiod 2. */
#include "drivers/linux/chip.h"

#include <errno.h>
#include <gpiod.h>
#include <stdio.h>
#include <stdlib.h>

/* Beyond this the kernel drops the oldest edges, which leaves a gap in their numbers. */
#define KERNEL_QUEUE_SIZE 256

struct chip {
	struct gpiod_chip *inner;
	struct gpiod_chip_info *info;
};

struct line {
	struct gpiod_line_request *request;
	struct gpiod_edge_event_buffer *events;
	unsigned int offset;
	uint32_t last_number;
};

const char *chip_library_version(void)
{
	return gpiod_api_version();
}

struct chip *chip_open(const char *path)
{
	struct chip *chip = calloc(1, sizeof(*chip));

	if (chip != NULL && (chip->inner = gpiod_chip_open(path)) != NULL &&
	    (chip->info = gpiod_chip_get_info(chip->inner)) != NULL)
		return chip;

	const int error = errno;

	chip_close(chip);
	errno = error;
	return NULL;
}

void chip_close(struct chip *chip)
{
	if (chip == NULL)
		return;
	gpiod_chip_info_free(chip->info);
	gpiod_chip_close(chip->inner);
	free(chip);
}

const char *chip_label(const struct chip *chip)
{
	return gpiod_chip_info_get_label(chip->info);
}

unsigned int chip_line_count(const struct chip *chip)
{
	return (unsigned int)gpiod_chip_info_get_num_lines(chip->info);
}

int chip_find_line(struct chip *chip, const char *name)
{
	return gpiod_chip_get_line_offset_from_name(chip->inner, name);
}

void chip_line_consumer(struct chip *chip, unsigned int offset, char name[CHIP_NAME_SIZE])
{
	struct gpiod_line_info *info = gpiod_chip_get_line_info(chip->inner, offset);
	const char *consumer = info != NULL ? gpiod_line_info_get_consumer(info) : NULL;

	snprintf(name, CHIP_NAME_SIZE, "%s", consumer != NULL ? consumer : "");
	gpiod_line_info_free(info);
}

static void describe(struct gpiod_line_settings *settings, enum line_use use, enum line_bias bias)
{
	static const enum gpiod_line_bias biases[] = {
		[BIAS_AS_IS] = GPIOD_LINE_BIAS_AS_IS,
		[BIAS_NONE] = GPIOD_LINE_BIAS_DISABLED,
		[BIAS_PULL_UP] = GPIOD_LINE_BIAS_PULL_UP,
		[BIAS_PULL_DOWN] = GPIOD_LINE_BIAS_PULL_DOWN,
	};

	gpiod_line_settings_set_bias(settings, biases[bias]);
	gpiod_line_settings_set_direction(settings, use >= LINE_INPUT
							    ? GPIOD_LINE_DIRECTION_INPUT
							    : GPIOD_LINE_DIRECTION_OUTPUT);
	if (use == LINE_OUTPUT_HIGH)
		gpiod_line_settings_set_output_value(settings, GPIOD_LINE_VALUE_ACTIVE);
	if (use == LINE_EDGES)
		gpiod_line_settings_set_edge_detection(settings, GPIOD_LINE_EDGE_BOTH);
}

struct line *line_request(struct chip *chip, unsigned int offset, enum line_use use,
			  enum line_bias bias, const char *consumer)
{
	struct gpiod_line_settings *settings = gpiod_line_settings_new();
	struct gpiod_line_config *lines = gpiod_line_config_new();
	struct gpiod_request_config *config = gpiod_request_config_new();
	struct line *line = calloc(1, sizeof(*line));
	int error = ENOMEM;

	if (settings == NULL || lines == NULL || config == NULL || line == NULL)
		goto free_configuration;
	describe(settings, use, bias);
	gpiod_request_config_set_consumer(config, consumer);
	gpiod_request_config_set_event_buffer_size(config, KERNEL_QUEUE_SIZE);
	line->offset = offset;
	line->events = gpiod_edge_event_buffer_new(LINE_EDGES_MAX);
	if (line->events != NULL &&
	    gpiod_line_config_add_line_settings(lines, &offset, 1, settings) == 0)
		line->request = gpiod_chip_request_lines(chip->inner, config, lines);
	error = errno;

free_configuration:
	gpiod_request_config_free(config);
	gpiod_line_config_free(lines);
	gpiod_line_settings_free(settings);
	if (line != NULL && line->request != NULL)
		return line;
	line_release(line);
	errno = error;
	return NULL;
}

void line_release(struct line *line)
{
	if (line == NULL)
		return;
	gpiod_line_request_release(line->request);
	gpiod_edge_event_buffer_free(line->events);
	free(line);
}

bool line_set(struct line *line, bool level)
{
	return gpiod_line_request_set_value(line->request, line->offset,
					    level ? GPIOD_LINE_VALUE_ACTIVE
						  : GPIOD_LINE_VALUE_INACTIVE) == 0;
}

int line_get(struct line *line)
{
	return gpiod_line_request_get_value(line->request, line->offset);
}

int line_descriptor(const struct line *line)
{
	return gpiod_line_request_get_fd(line->request);
}

int line_read_edges(struct line *line, struct line_edge edges[LINE_EDGES_MAX])
{
	const int count =
		gpiod_line_request_read_edge_events(line->request, line->events, LINE_EDGES_MAX);
	bool has_gap = false;

	for (int i = 0; i < count; i++) {
		struct gpiod_edge_event *event =
			gpiod_edge_event_buffer_get_event(line->events, (unsigned long)i);
		const uint32_t number = (uint32_t)gpiod_edge_event_get_line_seqno(event);

		has_gap |= number != line->last_number + 1;
		line->last_number = number;
		edges[i] = (struct line_edge){
			(int64_t)gpiod_edge_event_get_timestamp_ns(event),
			gpiod_edge_event_get_event_type(event) == GPIOD_EDGE_EVENT_RISING_EDGE,
		};
	}
	if (has_gap)
		errno = EOVERFLOW;
	return has_gap ? -1 : count;
}
