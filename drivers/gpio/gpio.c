#include "drivers/gpio/gpio.h"

#include <glib.h>
#include <string.h>
#include <unistd.h>

#include "drivers/gpio/board_control.h"
#include "drivers/linux/realtime.h"

#define MS INT64_C(1000000)
#define AUDIT_INTERVAL_NS (100 * MS)
/* Reading every line of an expander takes a while, so only do it with time in hand. */
#define AUDIT_ROOM_NS (20 * MS)
/* Bytes have no timestamp of the kernel's, and USB alone delays them by some milliseconds. */
#define SERIAL_TOLERANCE_MIN_NS (10 * MS)
#define QUEUE_SIZE 8192
#define CHUNK_SIZE 64
#define UNSENT_MAX (1U << 20)

struct queued {
	struct rig_event event;
	uint8_t bytes[CHUNK_SIZE];
};

struct gpio {
	struct rig rig;
	const struct gpio_setup *setup;
	struct pins *pins;
	struct board_control board;
	int timer;
	bool has_started;
	bool is_listening; /* the target's outputs are passed on */

	int64_t origin_ns; /* these three are on the monotonic clock */
	int64_t last_look_ns;
	int64_t next_audit_ns;
	int64_t reached_ns; /* the bench's time, on the rig's clock */

	struct pin_edge edges[PIN_EDGES_MAX];
	struct queued queue[QUEUE_SIZE];
	size_t queue_first;
	size_t queue_count;
	GByteArray *unsent;

	bool has_failed;
	struct trouble trouble;
};

static int64_t gpio_now_ns(struct rig *rig)
{
	const struct gpio *gpio = (const struct gpio *)rig;

	return gpio->has_started ? realtime_now_ns() - gpio->origin_ns : 0;
}

static bool is_on_time(struct gpio *gpio, const char *what, int64_t late_ns, int64_t tolerance_ns)
{
	return late_ns <= tolerance_ns ||
	       trouble_set(
		       &gpio->trouble,
		       "%s %.3f ms late, and the tolerance is %g ms; \"railbench doctor\" measures "
		       "this machine's timing",
		       what, (double)late_ns / (double)MS, (double)tolerance_ns / (double)MS);
}

static int64_t serial_tolerance_ns(const struct gpio *gpio)
{
	return MAX(gpio->setup->tolerance_ns, SERIAL_TOLERANCE_MIN_NS);
}

static void gpio_drive(struct rig *rig, uint32_t wire, bool level)
{
	struct gpio *gpio = (struct gpio *)rig;
	char what[512];

	if (gpio->has_failed)
		return;
	gpio->has_failed = !pins_set(gpio->pins, wire, level, &gpio->trouble);

	const int64_t late_ns = gpio_now_ns(rig) - gpio->reached_ns;

	/* A board that is not running yet cannot tell. */
	if (gpio->has_failed || late_ns <= gpio->setup->tolerance_ns || rig->is_switching)
		return;
	g_snprintf(what, sizeof(what), "%s was driven", gpio->setup->wires[wire].name);
	gpio->has_failed = !is_on_time(gpio, what, late_ns, gpio->setup->tolerance_ns);
}

static bool send_unsent(struct gpio *gpio)
{
	const int size = gpio->unsent->len > 0
				 ? serial_write(gpio->board.serial, gpio->unsent->data,
						gpio->unsent->len, &gpio->trouble)
				 : 0;

	if (size > 0)
		g_byte_array_remove_range(gpio->unsent, 0, (guint)size);
	return size >= 0 && (gpio->unsent->len <= UNSENT_MAX ||
			     trouble_set(&gpio->trouble, "the port takes no more bytes"));
}

static bool port_is_in_use(const struct gpio *gpio)
{
	return gpio->board.serial != NULL && gpio->board.step == BOARD_IDLE;
}

static void gpio_send(struct rig *rig, const uint8_t *bytes, size_t size)
{
	struct gpio *gpio = (struct gpio *)rig;

	if (gpio->has_failed || !port_is_in_use(gpio))
		return;
	g_byte_array_append(gpio->unsent, bytes, (guint)size);
	gpio->has_failed = !send_unsent(gpio) || !is_on_time(gpio, "serial bytes were sent",
							     gpio_now_ns(rig) - gpio->reached_ns,
							     serial_tolerance_ns(gpio));
}

static void gpio_power(struct rig *rig, bool on)
{
	struct gpio *gpio = (struct gpio *)rig;

	if (!gpio->has_started)
		gpio->origin_ns = realtime_now_ns();
	gpio->has_started = true;
	g_byte_array_set_size(gpio->unsent, 0);
	board_control_switch(&gpio->board, on);
	rig->is_switching = true;
}

static struct queued *enqueue(struct gpio *gpio, const struct rig_event *event)
{
	struct queued *last = &gpio->queue[(gpio->queue_first + gpio->queue_count) % QUEUE_SIZE];

	/* One entry stays free: the bench may still be reading the bytes in it. */
	if (gpio->queue_count == QUEUE_SIZE - 1) {
		trouble_set(&gpio->trouble, "edges were lost: the bench fell behind the target");
		return NULL;
	}
	gpio->queue_count++;
	last->event = *event;
	return last;
}

static bool take_edges(struct gpio *gpio)
{
	const int count = pins_read_edges(gpio->pins, gpio->edges, &gpio->trouble);

	/* What a board did before its reset belongs to no scenario. */
	if (!gpio->is_listening)
		return true;
	for (int i = 0; i < count; i++) {
		const struct pin_edge *edge = &gpio->edges[i];

		if (!enqueue(gpio, &(struct rig_event){ RIG_EDGE, edge->time_ns - gpio->origin_ns,
							edge->pin, .level = edge->level }))
			return false;
	}
	return count >= 0;
}

static bool begin_listening(struct gpio *gpio)
{
	const int64_t now_ns = gpio_now_ns(&gpio->rig);

	take_edges(gpio);
	gpio->is_listening = true;
	for (uint32_t wire = 0; wire < gpio->setup->wire_count; wire++)
		if (!gpio->setup->wires[wire].to_target && pins_last_level(gpio->pins, wire) &&
		    !enqueue(gpio, &(struct rig_event){ RIG_EDGE, now_ns, wire, .level = true }))
			return false;
	return true;
}

/* `unseen_ns` is how long they may have lain there. */
static bool take_bytes(struct gpio *gpio, short poll_events, int64_t unseen_ns)
{
	uint8_t bytes[CHUNK_SIZE];
	int size = 0;

	if ((poll_events & (POLLHUP | POLLERR | POLLNVAL)) != 0)
		return trouble_set(&gpio->trouble, "port %s has vanished", gpio->setup->port);
	while ((size = serial_read(gpio->board.serial, bytes, sizeof(bytes), &gpio->trouble)) > 0) {
		struct queued *queued =
			enqueue(gpio, &(struct rig_event){ RIG_BYTES, gpio_now_ns(&gpio->rig),
							   .size = (size_t)size });

		if (queued == NULL || !is_on_time(gpio, "serial bytes were read up to", unseen_ns,
						  serial_tolerance_ns(gpio)))
			return false;
		queued->event.bytes = memcpy(queued->bytes, bytes, (size_t)size);
	}
	return size == 0 && send_unsent(gpio);
}

static bool do_chores(struct gpio *gpio, int64_t until_ns)
{
	if (!board_control_advance(&gpio->board, &gpio->trouble))
		return false;
	if (gpio->board.is_fresh && !gpio->is_listening && !begin_listening(gpio))
		return false;

	const int64_t now_ns = realtime_now_ns();

	if (gpio->rig.is_switching)
		gpio->last_look_ns = now_ns;
	gpio->rig.is_switching = gpio->board.step != BOARD_IDLE;
	if (!gpio->is_listening || now_ns < gpio->next_audit_ns ||
	    until_ns - now_ns < AUDIT_ROOM_NS)
		return true;
	gpio->next_audit_ns = now_ns + AUDIT_INTERVAL_NS;
	return pins_audit(gpio->pins, &gpio->trouble);
}

/* Waits until a monotonic time at most, and queues all that has happened. */
static bool look(struct gpio *gpio, int64_t until_ns)
{
	if (!do_chores(gpio, until_ns))
		return false;

	const int64_t start_ns = realtime_now_ns();
	const int64_t chore_ns = gpio->rig.is_switching ? gpio->board.resume_ns : INT64_MAX;
	const int64_t wake_ns =
		gpio->queue_count > 0 ? start_ns
				      : MIN(MIN(until_ns, chore_ns), start_ns + AUDIT_INTERVAL_NS);
	struct pollfd watched[] = {
		{ gpio->timer, POLLIN, 0 },
		{ pins_descriptor(gpio->pins), POLLIN, 0 },
		{ port_is_in_use(gpio) ? serial_descriptor(gpio->board.serial) : -1,
		  gpio->unsent->len > 0 ? POLLIN | POLLOUT : POLLIN, 0 },
	};

	realtime_wait(watched, G_N_ELEMENTS(watched), wake_ns);

	const int64_t end_ns = realtime_now_ns();
	const int64_t unseen_ns =
		MAX(start_ns - gpio->last_look_ns, end_ns - MAX(wake_ns, start_ns));

	gpio->last_look_ns = end_ns;
	/* Always, since an edge may have come between the wake-up and `end_ns`. */
	return take_edges(gpio) &&
	       (watched[2].revents == 0 || take_bytes(gpio, watched[2].revents, unseen_ns));
}

static bool gpio_wait(struct rig *rig, int64_t deadline_ns, struct rig_event *event)
{
	struct gpio *gpio = (struct gpio *)rig;
	const int64_t until_ns = gpio->origin_ns + deadline_ns;

	while (!gpio->has_failed && gpio->has_started && gpio->queue_count == 0 &&
	       gpio->last_look_ns < until_ns)
		gpio->has_failed = !look(gpio, until_ns);

	const struct rig_event *next = &gpio->queue[gpio->queue_first].event;

	if (gpio->has_failed) {
		*event = (struct rig_event){ RIG_FAULT, gpio->reached_ns,
					     .fault = gpio->trouble.text };
		return true;
	}
	if (gpio->queue_count == 0 || next->time_ns > deadline_ns) {
		gpio->reached_ns = deadline_ns;
		return false;
	}
	*event = *next;
	gpio->reached_ns = event->time_ns = MAX(event->time_ns, gpio->reached_ns);
	gpio->queue_first = (gpio->queue_first + 1) % QUEUE_SIZE;
	gpio->queue_count--;
	return true;
}

static void gpio_close(struct rig *rig)
{
	struct gpio *gpio = (struct gpio *)rig;

	for (size_t pin = 0; gpio->pins != NULL && pin < gpio->setup->pin_count; pin++)
		if (gpio->setup->pins[pin].use < LINE_INPUT)
			pins_set(gpio->pins, pin, false, &gpio->trouble);
	realtime_leave();
	board_control_abandon(&gpio->board);
	pins_close(gpio->pins);
	close(gpio->timer);
	g_byte_array_unref(gpio->unsent);
	g_free(gpio);
}

static const struct rig_operations operations = {
	.drive = gpio_drive,
	.send = gpio_send,
	.power = gpio_power,
	.wait = gpio_wait,
	.close = gpio_close,
	.now_ns = gpio_now_ns,
};

static void add_complaint(void *data, const char *text)
{
	struct trouble *trouble = data;

	if (trouble->text[0] != '\0')
		g_strlcat(trouble->text, "\n", sizeof(trouble->text));
	g_strlcat(trouble->text, text, sizeof(trouble->text));
}

/* Requesting the lines is what puts the outputs to 0. Returns NULL if any cannot be had. */
static struct pins *take_pins(const struct gpio_setup *setup, struct trouble *trouble)
{
	trouble->text[0] = '\0';

	struct pins *pins =
		pins_open(setup->pins, setup->pin_count, "railbench", add_complaint, trouble);

	if (pins_are_whole(pins))
		return pins;
	pins_close(pins);
	return NULL;
}

static bool switch_and_wait(struct board_control *board, bool on, struct trouble *trouble)
{
	bool is_well = true;

	board_control_switch(board, on);
	while (board->step != BOARD_IDLE && (is_well = board_control_advance(board, trouble)))
		g_usleep(1000);
	board_control_abandon(board);
	return is_well;
}

struct rig *gpio_open(const struct gpio_setup *setup, struct trouble *trouble)
{
	struct gpio *gpio = g_new0(struct gpio, 1);
	struct trouble ignored;

	gpio->rig =
		(struct rig){ &operations, .has_no_power_switch = !gpio_setup_switches_power(setup),
			      .has_no_port = setup->port == NULL };
	gpio->setup = setup;
	gpio->timer = realtime_timer_open();
	gpio->unsent = g_byte_array_new();
	gpio->pins = take_pins(setup, trouble);
	gpio->board = (struct board_control){ setup, gpio->pins, .serial = NULL };
	if (gpio->pins == NULL ||
	    (!gpio->rig.has_no_power_switch && !switch_and_wait(&gpio->board, false, trouble))) {
		gpio_close(&gpio->rig);
		return NULL;
	}
	/* The run has already said what is not allowed. */
	realtime_enter(&ignored);
	return &gpio->rig;
}

bool gpio_make_safe(const struct gpio_setup *setup, struct trouble *trouble)
{
	struct pins *pins = take_pins(setup, trouble);
	const bool has_pins = pins != NULL;

	pins_close(pins);
	return (setup->power_off == NULL ||
		command_run_to_end("the power_off command", setup->power_off, setup->folder,
				   BOARD_COMMAND_LIMIT_NS, trouble)) &&
	       has_pins;
}

struct pins *gpio_hold_powered(const struct gpio_setup *setup, struct trouble *trouble)
{
	struct board_control board = { setup, take_pins(setup, trouble), .serial = NULL };

	if (board.pins == NULL || !gpio_setup_switches_power(setup) ||
	    switch_and_wait(&board, true, trouble))
		return board.pins;
	pins_close(board.pins);
	return NULL;
}
