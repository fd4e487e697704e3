#include "interlocking/boards/linux/pin_table.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Returns NULL, or what is wrong with the row. A wire that the core does not know is passed over.
 */
static const char *take_row(const char *row, size_t first_sensor_slot, struct pin_spec *specs)
{
	char chip[64];
	char line[64];
	char direction[4];
	char name[512];
	char *end = NULL;
	size_t index = 0;

	if (sscanf(row, "%63s %63s %3s %511[^\r\n]", chip, line, direction, name) != 4)
		return "a row reads like: pinctrl-* 17 in TA.clear";
	while (index < board_wire_count && strcmp(board_wires[index].name, name) != 0)
		index++;
	if (index == board_wire_count)
		return NULL;

	const struct board_wire *wire = &board_wires[index];
	const unsigned long offset = strtoul(line, &end, 10);
	const enum line_use input = wire->slot >= first_sensor_slot ? LINE_EDGES : LINE_INPUT;

	if (specs[index].chip != NULL)
		return "this wire has a row already";
	if (strcmp(direction, wire->is_input ? "in" : "out") != 0)
		return "this wire goes the other way";
	/* SY-4: a broken wire must read low. */
	specs[index] = (struct pin_spec){ .purpose = wire->name,
					  .chip = strdup(chip),
					  .name = *end != '\0' ? strdup(line) : NULL,
					  .offset = (unsigned int)offset,
					  .use = wire->is_input ? input : LINE_OUTPUT_LOW,
					  .bias = wire->is_input ? BIAS_PULL_DOWN : BIAS_AS_IS };
	return NULL;
}

static bool take_rows(FILE *file, const char *path, size_t first_sensor_slot,
		      struct pin_spec *specs, struct trouble *trouble)
{
	char row[1024];

	for (unsigned int number = 1; fgets(row, sizeof(row), file) != NULL; number++) {
		const char first = row[strspn(row, " \t\r\n")];
		const char *fault = first != '\0' && first != '#'
					    ? take_row(row, first_sensor_slot, specs)
					    : NULL;

		if (fault != NULL)
			return trouble_set(trouble, "%s:%u: %s", path, number, fault);
	}
	for (size_t i = 0; i < board_wire_count; i++)
		if (specs[i].chip == NULL)
			return trouble_set(trouble, "%s: wire %s has no row", path,
					   board_wires[i].name);
	return true;
}

struct pin_spec *pin_table_read(const char *path, size_t first_sensor_slot, struct trouble *trouble)
{
	FILE *file = fopen(path, "r");

	if (file == NULL) {
		trouble_set(trouble, "%s: %s", path, strerror(errno));
		return NULL;
	}

	struct pin_spec *specs = calloc(board_wire_count, sizeof(*specs));
	const bool is_read = specs != NULL
				     ? take_rows(file, path, first_sensor_slot, specs, trouble)
				     : trouble_set(trouble, "out of memory");

	fclose(file);
	if (is_read)
		return specs;
	free(specs);
	return NULL;
}
