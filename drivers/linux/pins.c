#include "drivers/linux/pins.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "drivers/linux/chips.h"

#define READY_MAX 256
/* Enough for a full queue, and an end for a line that never rests. */
#define DRAIN_READS_MAX 8

struct pin {
	const struct pin_spec *spec;
	struct line *line;
	bool level;
	bool is_suspect; /* at the last audit, with no edge since */
};

struct pins {
	struct chips chips;
	int epoll;
	bool are_whole;
	size_t count;
	struct pin all[];
};

static int find_offset(struct chip *chip, const struct pin_spec *spec, struct trouble *trouble)
{
	const int offset =
		spec->name != NULL ? chip_find_line(chip, spec->name) : (int)spec->offset;

	if (offset >= 0 && (unsigned int)offset < chip_line_count(chip))
		return offset;
	if (spec->name != NULL)
		trouble_set(trouble,
			    "%s: chip \"%s\" has no line named \"%s\"; gpioinfo lists them",
			    spec->purpose, chip_label(chip), spec->name);
	else
		trouble_set(trouble, "%s: chip \"%s\" has no line %u; its last is %u",
			    spec->purpose, chip_label(chip), spec->offset,
			    chip_line_count(chip) - 1);
	return -1;
}

static bool explain_refusal(struct chip *chip, const struct pin_spec *spec, int offset,
			    struct trouble *trouble)
{
	const int error = errno;
	char consumer[CHIP_NAME_SIZE];

	if (error != EBUSY)
		return trouble_set(trouble, "%s: line %d of \"%s\" cannot be requested: %s%s",
				   spec->purpose, offset, chip_label(chip), strerror(error),
				   spec->use == LINE_EDGES && (error == ENXIO || error == ENODEV)
					   ? "; it gives no edges, so wire the chip's interrupt pin"
					   : "");
	chip_line_consumer(chip, (unsigned int)offset, consumer);
	return trouble_set(trouble,
			   "%s: line %d of \"%s\" is busy: \"%s\" has it; stop that program, "
			   "switch off that overlay, or use another line",
			   spec->purpose, offset, chip_label(chip),
			   consumer[0] != '\0' ? consumer : "the kernel");
}

static bool request(struct pins *pins, uint32_t index, struct chip *chip, const char *consumer,
		    struct trouble *trouble)
{
	struct pin *pin = &pins->all[index];
	const struct pin_spec *spec = pin->spec;
	const int offset = find_offset(chip, spec, trouble);
	enum line_use use = spec->use;

	if (offset < 0)
		return false;
	if (spec->is_active_low && use < LINE_INPUT)
		use = use == LINE_OUTPUT_LOW ? LINE_OUTPUT_HIGH : LINE_OUTPUT_LOW;
	pin->line = line_request(chip, (unsigned int)offset, use, spec->bias, consumer);
	if (pin->line == NULL)
		return explain_refusal(chip, spec, offset, trouble);
	if (use != LINE_EDGES)
		return true;

	const int level = pins_get(pins, index, trouble);
	struct epoll_event interest = { EPOLLIN, { .u32 = index } };

	pin->level = level == 1;
	if (epoll_ctl(pins->epoll, EPOLL_CTL_ADD, line_descriptor(pin->line), &interest) != 0)
		return trouble_set(trouble, "%s: cannot be watched: %s", spec->purpose,
				   strerror(errno));
	return level >= 0;
}

static bool is_first_on_its_chip(const struct pin_spec *specs, size_t index)
{
	for (size_t i = 0; i < index; i++)
		if (strcmp(specs[i].chip, specs[index].chip) == 0)
			return false;
	return true;
}

struct pins *pins_open(const struct pin_spec *specs, size_t count, const char *consumer,
		       void (*complain)(void *data, const char *text), void *data)
{
	struct pins *pins = calloc(1, sizeof(*pins) + count * sizeof(struct pin));
	struct trouble trouble;

	if (pins == NULL)
		abort();
	pins->count = count;
	pins->are_whole = true;
	pins->epoll = epoll_create1(EPOLL_CLOEXEC);
	chips_open(&pins->chips);
	for (uint32_t i = 0; i < count; i++) {
		struct chip *chip = chips_find(&pins->chips, specs[i].chip, &trouble);

		pins->all[i].spec = &specs[i];
		if (chip != NULL && request(pins, i, chip, consumer, &trouble))
			continue;
		pins->are_whole = false;
		if (chip != NULL || is_first_on_its_chip(specs, i))
			complain(data, trouble.text);
	}
	return pins;
}

void pins_close(struct pins *pins)
{
	if (pins == NULL)
		return;
	for (size_t i = 0; i < pins->count; i++)
		line_release(pins->all[i].line);
	chips_close(&pins->chips);
	close(pins->epoll);
	free(pins);
}

bool pins_are_whole(const struct pins *pins)
{
	return pins->are_whole;
}

bool pins_set(struct pins *pins, size_t pin, bool level, struct trouble *trouble)
{
	const struct pin *it = &pins->all[pin];

	if (it->line != NULL && line_set(it->line, level != it->spec->is_active_low))
		return true;
	return trouble_set(trouble, "%s: the line cannot be set: %s", it->spec->purpose,
			   strerror(errno));
}

int pins_get(struct pins *pins, size_t pin, struct trouble *trouble)
{
	const struct pin *it = &pins->all[pin];
	const int level = line_get(it->line);

	if (level >= 0)
		return (level != 0) != it->spec->is_active_low;
	trouble_set(trouble, "%s: the line cannot be read: %s", it->spec->purpose, strerror(errno));
	return -1;
}

bool pins_last_level(const struct pins *pins, size_t pin)
{
	return pins->all[pin].level;
}

int pins_descriptor(const struct pins *pins)
{
	return pins->epoll;
}

/* By insertion, which keeps the order of equal times and allocates nothing. */
static void insert_edge(struct pin_edge *edges, int count, const struct pin_edge *edge)
{
	for (; count > 0 && edges[count - 1].time_ns > edge->time_ns; count--)
		edges[count] = edges[count - 1];
	edges[count] = *edge;
}

static int add_edges_of(struct pins *pins, uint32_t index, struct pin_edge *edges, int count,
			struct trouble *trouble)
{
	struct pin *pin = &pins->all[index];
	struct line_edge read[LINE_EDGES_MAX];
	const int read_count = line_read_edges(pin->line, read);
	const char *cause = read_count >= 0      ? NULL
			    : errno == EOVERFLOW ? "they came faster than they were read"
						 : strerror(errno);

	pin->is_suspect = false;
	for (int i = 0; i < read_count; i++) {
		const struct pin_edge edge = { read[i].time_ns, index,
					       read[i].level != pin->spec->is_active_low };

		if (edge.level == pin->level)
			cause = "two in a row went the same way, so a pulse was too short to see";
		pin->level = edge.level;
		insert_edge(edges, count++, &edge);
	}
	if (cause == NULL)
		return count;
	trouble_set(trouble, "%s: edges were lost: %s", pin->spec->purpose, cause);
	return -1;
}

/* After a loss, what is still queued is of no use, and only the lines know their levels. */
static int begin_afresh(struct pins *pins)
{
	struct line_edge dropped[LINE_EDGES_MAX];
	struct trouble ignored;

	for (size_t i = 0; i < pins->count; i++) {
		struct pin *pin = &pins->all[i];

		if (pin->spec->use != LINE_EDGES)
			continue;

		struct pollfd queue = { line_descriptor(pin->line), POLLIN, 0 };

		for (int reads = 0; reads < DRAIN_READS_MAX && poll(&queue, 1, 0) > 0; reads++)
			line_read_edges(pin->line, dropped);
		pin->level = pins_get(pins, i, &ignored) == 1;
		pin->is_suspect = false;
	}
	return -1;
}

int pins_read_edges(struct pins *pins, struct pin_edge edges[PIN_EDGES_MAX],
		    struct trouble *trouble)
{
	struct epoll_event ready[READY_MAX];
	int count = 0;
	int ready_count = 0;

	while ((ready_count = epoll_wait(pins->epoll, ready, READY_MAX, 0)) > 0) {
		for (int i = 0; i < ready_count; i++) {
			if (count + LINE_EDGES_MAX > PIN_EDGES_MAX) {
				trouble_set(trouble, "%s: edges were lost: too many came at once",
					    pins->all[ready[i].data.u32].spec->purpose);
				return begin_afresh(pins);
			}
			count = add_edges_of(pins, ready[i].data.u32, edges, count, trouble);
			if (count < 0)
				return begin_afresh(pins);
		}
	}
	return count;
}

bool pins_audit(struct pins *pins, struct trouble *trouble)
{
	for (size_t i = 0; i < pins->count; i++) {
		struct pin *pin = &pins->all[i];
		const int level =
			pin->spec->use == LINE_EDGES ? pins_get(pins, i, trouble) : pin->level;

		if (level < 0)
			return false;
		if (level != pin->level && pin->is_suspect)
			return trouble_set(trouble,
					   "%s: edges were lost: its level changed without one",
					   pin->spec->purpose);
		pin->is_suspect = level != pin->level;
	}
	return true;
}
