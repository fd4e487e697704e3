#include "interlocking/core/section.h"

/* Far more than any train has, and far enough from the type's limit to add one more reading. */
#define AXLES_MAX 16000

void section_init(struct section *section, bool counts_axles, uint16_t clearance_cycles)
{
	/* SE-4: after a restart nobody knows how many axles are inside. */
	section->status = counts_axles ? SECTION_DISTURBED : SECTION_OCCUPIED;
	section->clearance_timer = clearance_cycles;
}

/* SE-1: occupancy counts at once, clearance only after its time without a break. */
static void follow_detection(struct section *section, bool detects, uint16_t clearance_cycles)
{
	const bool was_clear = section_is_clear(section);

	section->detects = detects;
	if (detects) {
		section->clearance_timer = clearance_cycles;
		if (was_clear)
			section->status = SECTION_OCCUPIED;
	} else if (section->clearance_timer > 0) {
		section->clearance_timer--;
	} else {
		section->status = SECTION_CLEAR;
	}
	section->changed = was_clear != section_is_clear(section);
}

/* SY-4: the wire must be live to say clear. */
void section_sense_circuit(struct section *section, bool wire_clear, uint16_t clearance_cycles)
{
	follow_detection(section, !wire_clear, clearance_cycles);
}

void section_add_head(struct section *section, const struct head_reading *reading, bool is_side_b)
{
	section->heads.touched |= reading->touched;
	section->heads.covered |= reading->covered;
	section->heads.impossible |= reading->impossible;
	if (section->axles > AXLES_MAX || section->axles < -AXLES_MAX)
		section->heads.impossible = true;
	else
		section->axles =
			(int16_t)(section->axles + (is_side_b ? reading->axles : -reading->axles));
}

void section_sense_count(struct section *section, uint16_t clearance_cycles)
{
	/* SE-4: the count is judged only now, since an axle may leave in the cycle it came in. */
	const bool disturbed = section->status == SECTION_DISTURBED || section->heads.impossible ||
			       section->axles < 0;

	/* SE-2: clear when as many left as entered and no head is covered. */
	follow_detection(section, disturbed || section->axles != 0 || section->heads.touched,
			 clearance_cycles);
	if (disturbed) {
		section->status = SECTION_DISTURBED;
		section->axles = 0;
	}
	section->head_covered = section->heads.covered;
	section->heads.touched = false;
	section->heads.covered = false;
	section->heads.impossible = false;
}

enum refusal section_reset(struct section *section, bool emergency)
{
	if (section->head_covered) /* SE-4 */
		return REFUSAL_HEAD_COVERED;
	if (section->axles > 0 && !emergency) /* SE-5: a sound count says that a train is there. */
		return REFUSAL_OCCUPIED;
	section->axles = 0;
	if (section->status == SECTION_DISTURBED)
		section->status = SECTION_OCCUPIED;
	return REFUSAL_NONE;
}
