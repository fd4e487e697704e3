// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The kernel's gpio-sim, with each chip "benchN" wired line by line to a chip "boardN".
 *
 * An output pulls the peer's line, and as on a Raspberry Pi it goes on doing so after its process
 * has died. This is built inside the test VM's kernel tree, never into the product.
 */
#include <linux/gpio/driver.h>

static int add_wired_chip(struct device *device, struct gpio_chip *chip, void *data);

#undef devm_gpiochip_add_data
#define devm_gpiochip_add_data add_wired_chip
#undef pr_fmt

#include "gpio-sim.c"

#define CHIPS_MAX 8
#define PREFIX_SIZE 5

static struct gpio_sim_chip *chips[CHIPS_MAX];
static unsigned int chip_count;

static struct gpio_sim_chip *peer_of(const struct gpio_chip *chip)
{
	unsigned int i;

	for (i = 0; i < chip_count; i++)
		if (&chips[i]->gc != chip &&
		    strcmp(chips[i]->gc.label + PREFIX_SIZE, chip->label + PREFIX_SIZE) == 0)
			return chips[i];
	return NULL;
}

static void wired_set(struct gpio_chip *chip, unsigned int offset, int level)
{
	gpio_sim_set(chip, offset, level);
	gpio_sim_apply_pull(peer_of(chip), offset, level);
}

static int wired_direction_output(struct gpio_chip *chip, unsigned int offset, int level)
{
	gpio_sim_direction_output(chip, offset, level);
	return gpio_sim_apply_pull(peer_of(chip), offset, level);
}

/* A bias is weaker than a wire that is driven. */
static int wired_set_config(struct gpio_chip *chip, unsigned int offset, unsigned long config)
{
	if (!test_bit(offset, peer_of(chip)->direction_map))
		return 0;
	return gpio_sim_set_config(chip, offset, config);
}

static int add_wired_chip(struct device *device, struct gpio_chip *chip, void *data)
{
	if (chip_count == CHIPS_MAX || strlen(chip->label) <= PREFIX_SIZE)
		return -EINVAL;
	chips[chip_count++] = data;
	chip->set = wired_set;
	chip->set_multiple = NULL;
	chip->direction_output = wired_direction_output;
	chip->set_config = wired_set_config;
	return devm_gpiochip_add_data_with_key(device, chip, data, NULL, NULL);
}
