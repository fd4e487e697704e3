/* The automaton of a track section, with a track circuit or an axle counter. */
#pragma once

#include "interlocking/core/head.h"
#include "interlocking/protocol/vocabulary.h"

struct section {
	int16_t axles;
	uint16_t clearance_timer;
	uint8_t status; /* enum section_status */
	bool detects;   /* the detection itself, without the delay of SE-1 */
	bool changed;   /* from clear to not clear or back, in this cycle */
	bool head_covered;
	struct {
		bool touched;
		bool covered;
		bool impossible;
	} heads; /* gathers the readings of a cycle */
};

void section_init(struct section *section, bool counts_axles, uint16_t clearance_cycles);

/* A cycle of a section with a track circuit. */
void section_sense_circuit(struct section *section, bool wire_clear, uint16_t clearance_cycles);

/* A cycle of a section with an axle counter: add each of its heads, then sense. */
void section_add_head(struct section *section, const struct head_reading *reading, bool is_side_b);
void section_sense_count(struct section *section, uint16_t clearance_cycles);

enum refusal section_reset(struct section *section, bool emergency);

/* SE-4: a disturbed section is not clear. */
static inline bool section_is_clear(const struct section *section)
{
	return section->status == SECTION_CLEAR;
}

static inline bool section_became_clear(const struct section *section)
{
	return section->changed && section_is_clear(section);
}

static inline bool section_became_disturbed(const struct section *section)
{
	return section->changed && section->status == SECTION_DISTURBED;
}

static inline bool section_became_occupied(const struct section *section)
{
	return section->changed && section->status == SECTION_OCCUPIED;
}
