#include "bench/rigs/pinout.h"

#define MEGA_HEADS_MAX 8
#define MEGA_FIRST_ANALOG 54
#define MEGA_PIN_COUNT 70

/* Port and bit of D0 to D53, and then of A0 to A15. */
static const char mega_bits[] = "E0E1E4E5G5E3H3H4H5H6B4B5B6B7J1J0H1H0D3D2D1D0"
				"A0A1A2A3A4A5A6A7C7C6C5C4C3C2C1C0D7G2G1G0L7L6L5L4L3L2L1L0B3B2B1B0"
				"F0F1F2F3F4F5F6F7K0K1K2K3K4K5K6K7";

_Static_assert(sizeof(mega_bits) == 2 * MEGA_PIN_COUNT + 1, "two characters a pin");

/* The double row first, and last the two with pull-ups on the board.
 * D0 and D1 carry the serial port, and the bootloader blinks D13. */
static const struct {
	uint8_t first;
	uint8_t last;
} mega_order[] = {
	{ 22, 53 }, { 2, 12 }, { 14, 19 }, { MEGA_FIRST_ANALOG, MEGA_PIN_COUNT - 1 }, { 20, 21 }
};

static struct mega_pin mega_pin_of(size_t number)
{
	struct mega_pin pin = { .port = mega_bits[2 * number],
				.bit = (uint8_t)(mega_bits[2 * number + 1] - '0') };

	g_snprintf(pin.label, sizeof(pin.label), "%c%zu", number < MEGA_FIRST_ANALOG ? 'D' : 'A',
		   number < MEGA_FIRST_ANALOG ? number : number - MEGA_FIRST_ANALOG);
	return pin;
}

/* Where the firmware samples a sensor: A8 to A15, and then A0 to A7. */
static size_t mega_number_of_sensor(size_t sensor)
{
	return MEGA_FIRST_ANALOG + (sensor + 8) % 16;
}

struct mega_pin *pinout_mega(const struct site_board *board, struct trouble *trouble)
{
	const size_t sensor_count = 2 * (size_t)board->heads->len;
	bool is_for_sensor[MEGA_PIN_COUNT] = { false };
	size_t free_numbers[MEGA_PIN_COUNT] = { 0 };
	size_t free_count = 0;

	if (board->heads->len > MEGA_HEADS_MAX) {
		trouble_set(trouble,
			    "the site does not fit a Mega 2560: it has %u axle counter heads, "
			    "and the board samples %d",
			    board->heads->len, MEGA_HEADS_MAX);
		return NULL;
	}
	for (size_t sensor = 0; sensor < sensor_count; sensor++)
		is_for_sensor[mega_number_of_sensor(sensor)] = true;
	for (size_t i = 0; i < G_N_ELEMENTS(mega_order); i++)
		for (size_t number = mega_order[i].first; number <= mega_order[i].last; number++)
			if (!is_for_sensor[number])
				free_numbers[free_count++] = number;
	if (board->wires->len > free_count + sensor_count) {
		trouble_set(trouble,
			    "the site does not fit a Mega 2560: it has %u wires, and the board "
			    "has %zu free pins",
			    board->wires->len, free_count + sensor_count);
		return NULL;
	}

	struct mega_pin *pins = g_new(struct mega_pin, board->wires->len);

	for (guint i = 0, used = 0; i < board->wires->len; i++) {
		const size_t sensor = site_wire_sensor(site_board_wire(board, i));

		pins[i] = mega_pin_of(sensor != SITE_NO_SLOT ? mega_number_of_sensor(sensor)
							     : free_numbers[used++]);
	}
	return pins;
}

/* GPIO 2 and 3 have fixed pull-ups, so they are 1 until they are driven. These wires can bear that.
 */
static bool bears_pull_up(const struct site_wire *wire)
{
	return g_str_has_suffix(wire->name, ".red") || g_str_has_suffix(wire->name, "proved");
}

int *pinout_pi(const GPtrArray *wires, bool is_target)
{
	int *lines = g_new0(int, wires->len);
	int next_pulled_up = 2;
	int next = 4;

	for (guint i = 0; i < wires->len; i++) {
		const struct site_wire *wire = wires->pdata[i];

		next = next == 14 ? 16 : next; /* the UART */
		if (next_pulled_up < 4 && wire->to_target != is_target && bears_pull_up(wire))
			lines[i] = next_pulled_up++;
		else
			lines[i] = next <= 27 ? next++ : PI_NO_LINE;
	}
	return lines;
}

unsigned int pinout_pi_header_pin(unsigned int line)
{
	static const uint8_t pins[] = { 27, 28, 3,  5,  7,  29, 31, 26, 24, 21, 19, 23, 32, 33,
					8,  10, 36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37, 13 };

	return line < G_N_ELEMENTS(pins) ? pins[line] : 0;
}
