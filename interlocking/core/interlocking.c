#include "interlocking/core/interlocking.h"

#include "interlocking/core/command.h"
#include "interlocking/core/integrity.h"
#include "interlocking/core/route.h"

size_t interlocking_state_size(const struct site_counts *counts)
{
	return INTERLOCKING_STATE_SIZE(counts->sections, counts->points, counts->signals,
				       counts->locks, counts->routes);
}

static void *take_zeroed(uint8_t **memory, size_t size)
{
	uint8_t *start = *memory;

	for (size_t i = 0; i < size; i++)
		start[i] = 0;
	*memory += size;
	return start;
}

void interlocking_init(struct interlocking *core, const struct site_tables *site,
		       const char *firmware, void *state)
{
	const struct site_counts *counts = &site->counts;
	uint8_t *memory = state;

	core->site = site;
	core->counts = *counts;
	core->firmware = firmware;
	core->system = take_zeroed(&memory, sizeof(struct system));
	core->sections = take_zeroed(&memory, counts->sections * sizeof(struct section));
	core->points = take_zeroed(&memory, counts->points * sizeof(struct point));
	core->signals = take_zeroed(&memory, counts->signals * sizeof(struct signal));
	core->locks = take_zeroed(&memory, counts->locks * sizeof(struct lock));
	core->routes = take_zeroed(&memory, counts->routes * sizeof(struct route));
	core->reported = memory;

	for (uint16_t i = 0; i < counts->sections; i++)
		section_init(&core->sections[i],
			     site->sections[i].detection == DETECTION_AXLE_COUNTER,
			     site->cycles.clearance);
	for (uint16_t i = 0; i < counts->points; i++)
		point_init(&core->points[i]);
	for (uint16_t i = 0; i < counts->signals; i++)
		signal_init(&core->signals[i], site->cycles.lamp_proving);

	core->system->halted = site_tables_checksum(site) != site->checksum; /* SY-5 */
	core->system->seal = site_tables_seal(site);
	report_everything(core);
}

static void sense_sections(const struct interlocking *core, const struct cycle_inputs *inputs)
{
	const struct site_tables *site = core->site;

	for (uint16_t i = 0; i < core->counts.heads; i++) {
		const struct head_row *head = &site->heads[i];

		if (head->side_a != ELEMENT_NONE)
			section_add_head(&core->sections[head->side_a], &inputs->heads[i], false);
		if (head->side_b != ELEMENT_NONE)
			section_add_head(&core->sections[head->side_b], &inputs->heads[i], true);
	}
	for (uint16_t i = 0; i < core->counts.sections; i++) {
		if (site->sections[i].detection == DETECTION_AXLE_COUNTER)
			section_sense_count(&core->sections[i], site->cycles.clearance);
		else
			section_sense_circuit(&core->sections[i],
					      inputs->levels[slot_section_clear(i)] != 0,
					      site->cycles.clearance);
	}
}

static void sense(const struct interlocking *core, const struct cycle_inputs *inputs)
{
	const struct site_counts *counts = &core->counts;
	const uint8_t *levels = inputs->levels;

	sense_sections(core, inputs);
	for (uint16_t i = 0; i < counts->points; i++)
		point_step(&core->points[i], point_context_of(core, i),
			   levels[slot_point_detection(counts, i, POSITION_NORMAL)] != 0,
			   levels[slot_point_detection(counts, i, POSITION_REVERSE)] != 0);
	for (uint16_t i = 0; i < counts->signals; i++)
		signal_sense(&core->signals[i], levels[slot_signal_proved(counts, i)] != 0,
			     core->site->cycles.lamp_proving);
	for (uint16_t i = 0; i < counts->locks; i++)
		lock_step(&core->locks[i], levels[slot_lock_locked(counts, i)] != 0);
}

static void obey(const struct interlocking *core, const struct telegram *telegram)
{
	struct system *system = core->system;
	struct command command;

	if (telegram->to != ADDRESS_FIRST_BOARD || telegram->from != ADDRESS_OPERATOR)
		return;
	if (telegram->kind == MESSAGE_IDENTIFY)
		report_everything(core);
	if (telegram->kind != MESSAGE_COMMAND)
		return;

	/* SY-6 */
	system->answer = command_unpack(telegram, &command)
				 ? command_execute(core, &command)
				 : answer_of(REFUSAL_INVALID, SUBJECT_SYSTEM, 0);
	system->answer_sequence = telegram->sequence;
	system->answer_due = true;
}

/* Stops at an answer, which must leave before the next command can have its place. */
static size_t receive(const struct interlocking *core, const struct cycle_inputs *inputs)
{
	size_t taken = 0;

	while (taken < inputs->received_size && !core->system->answer_due) {
		struct telegram telegram;

		if (telegram_receive(&core->system->receiver, inputs->received[taken++],
				     &telegram) == TELEGRAM_COMPLETE)
			obey(core, &telegram);
	}
	return taken;
}

static void switch_all_off(const struct site_counts *counts, uint8_t *levels)
{
	const size_t count = slot_output_count(counts);

	for (size_t i = 0; i < count; i++)
		levels[i] = 0;
}

void interlocking_safe_outputs(const struct site_counts *counts, uint8_t *levels)
{
	switch_all_off(counts, levels);
	for (uint16_t i = 0; i < counts->signals; i++)
		levels[slot_signal_lamp(counts, i, LAMP_RED)] = 1;
}

static void write_outputs(const struct interlocking *core, uint8_t *levels)
{
	const struct site_counts *counts = &core->counts;

	switch_all_off(counts, levels);
	for (uint16_t i = 0; i < counts->points; i++)
		if (core->points[i].drive != POSITION_NONE)
			levels[slot_point_drive(i, core->points[i].drive)] = 1;
	for (uint16_t i = 0; i < counts->signals; i++)
		levels[slot_signal_lamp(counts, i, signal_lamp(&core->signals[i]))] = 1;
	for (uint16_t i = 0; i < counts->locks; i++)
		levels[slot_lock_release(counts, i)] = core->locks[i].status == LOCK_RELEASED;
}

void interlocking_cycle(const struct interlocking *core, const struct cycle_inputs *inputs,
			struct cycle_outputs *outputs)
{
	struct system *system = core->system;

	/* SY-5: nothing but a restart undoes this. */
	if (!system->halted)
		system->halted = inputs->missed_cycle || !integrity_tables_are_intact(core) ||
				 !integrity_state_is_possible(core);

	if (system->halted) {
		outputs->taken = receive(core, inputs);
		interlocking_safe_outputs(&core->counts, outputs->levels);
	} else {
		sense(core, inputs);
		outputs->taken = receive(core, inputs);
		routes_step(core);
		for (uint16_t i = 0; i < core->counts.signals; i++)
			signal_decide(&core->signals[i], core->site->cycles.lamp_proving);
		write_outputs(core, outputs->levels);
	}
	report_changes(core, &outputs->outbox);
}
