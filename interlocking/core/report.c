#include "interlocking/core/report.h"

#include "interlocking/core/line_routes.h"
#include "interlocking/core/permission.h"
#include "interlocking/core/route.h"

#define NEVER_REPORTED UINT8_MAX

struct reporter {
	const struct interlocking *core;
	struct outbox *outbox;
	uint8_t *reported; /* walks over core->reported */
	size_t reserved;   /* room kept for the answer */
	bool behind;       /* a status has found no room */
	bool busy;
	bool faulty;
};

static bool send(struct reporter *reporter, struct telegram *telegram)
{
	struct system *system = reporter->core->system;

	telegram->to = ADDRESS_OPERATOR;
	telegram->from = reporter->core->address;
	telegram->sequence = system->sequence;
	if (!outbox_put(reporter->outbox, telegram, reporter->reserved))
		return false;
	system->sequence++;
	return true;
}

/* LC-3: an answer that finds no room now is dropped, since a later one could be out of date. */
static void send_radio_answers(const struct reporter *reporter)
{
	struct system *system = reporter->core->system;
	struct telegram telegram = { .to = ADDRESS_RADIO, .from = reporter->core->address };

	for (uint8_t i = 0; i < system->radio_answer_count && !system->halted; i++) {
		radio_answer_pack(&system->radio_answers[i], &telegram);
		outbox_put(reporter->outbox, &telegram, reporter->reserved);
	}
	system->radio_answer_count = 0;
}

static void send_status(struct reporter *reporter, const struct status *status, uint8_t *reported)
{
	struct telegram telegram;

	status_pack(status, &telegram);
	if (send(reporter, &telegram))
		*reported = status->value;
	else
		reporter->behind = true;
}

static inline void report_next(struct reporter *reporter, enum subject subject, uint16_t element,
			       unsigned int value)
{
	uint8_t *reported = reporter->reported++;

	if (*reported != value && !reporter->behind)
		send_status(reporter, &(struct status){ (uint8_t)subject, (uint8_t)value, element },
			    reported);
}

static void report_elements(struct reporter *reporter)
{
	const struct interlocking *core = reporter->core;

	for (uint16_t i = 0; i < core->counts.sections; i++) {
		report_next(reporter, SUBJECT_SECTION, i, core->sections[i].status);
		reporter->faulty |= core->sections[i].status == SECTION_DISTURBED;
	}
	for (uint16_t i = 0; i < core->counts.points; i++) {
		const enum point_status status = point_status(&core->points[i]);

		report_next(reporter, SUBJECT_POINT, i, status);
		report_next(reporter, SUBJECT_POINT_CONTROL, i, core->points[i].control);
		reporter->busy |= status == POINT_MOVING;
		reporter->faulty |= status > POINT_MOVING;
	}
	for (uint16_t i = 0; i < core->counts.signals; i++) {
		const enum aspect status = signal_status(&core->signals[i]);

		report_next(reporter, SUBJECT_SIGNAL, i, status);
		reporter->faulty |= status == ASPECT_FAILED;
	}
	for (uint16_t i = 0; i < core->counts.locks; i++) {
		report_next(reporter, SUBJECT_LOCK, i, core->locks[i].status);
		reporter->busy |= core->locks[i].status != LOCK_LOCKED;
		reporter->faulty |= core->locks[i].status == LOCK_FAILED;
	}
	for (uint16_t i = 0; i < core->counts.routes; i++) {
		const enum route_status status = route_status(core, i);

		report_next(reporter, SUBJECT_ROUTE, i, status);
		reporter->busy |=
			status != ROUTE_IDLE && core->site->routes[i].kind != ROUTE_KIND_BLOCK;
	}
}

static void report_crossings(struct reporter *reporter)
{
	const struct interlocking *core = reporter->core;

	for (uint16_t i = 0; i < core->counts.crossings; i++) {
		const enum crossing_status status = crossing_status(&core->crossings[i]);

		report_next(reporter, SUBJECT_CROSSING_FAULT, i,
			    crossing_worst_fault(&core->crossings[i]));
		report_next(reporter, SUBJECT_CROSSING, i, status);
		reporter->busy |= status != CROSSING_DEACTIVATED;
		reporter->faulty |= status == CROSSING_FAILURE;
	}
}

static void report_line(struct reporter *reporter)
{
	const struct interlocking *core = reporter->core;
	const enum permission_status permission = permission_status(core);

	report_next(reporter, SUBJECT_PERMISSION, 0, permission);
	report_next(reporter, SUBJECT_DIRECTION, 0,
		    core->line->direction == DIRECTION_UNKNOWN ? DIRECTION_NONE
							       : core->line->direction);
	reporter->busy |= permission != PERMISSION_NONE && permission != PERMISSION_IDLE;
	for (uint8_t side = 0; side < 2; side++) {
		const bool is_up = neighbour_is_up(&core->line->sides[side].neighbour);
		const enum block_status block = line_routes_block_status(core, side);

		report_next(reporter, SUBJECT_LINK, side, is_up ? LINK_UP : LINK_DOWN);
		report_next(reporter, SUBJECT_BLOCK, side, block);
		reporter->busy |= block != BLOCK_FREE;
		reporter->faulty |= !is_up && core->site->lines->neighbours[side] != 0;
	}
}

/* SY-3: derived afresh in every cycle, so it returns to basic by itself. */
static enum system_status system_status(const struct reporter *reporter)
{
	const struct system *system = reporter->core->system;

	if (system->halted)
		return SYSTEM_HALTED;
	if (!system->started)
		return SYSTEM_INITIAL;
	if (reporter->faulty)
		return SYSTEM_FAILURE;
	return reporter->busy ? SYSTEM_CONTROLLING : SYSTEM_BASIC;
}

void report_everything(const struct interlocking *core)
{
	uint8_t *reported = core->reported;

	for (unsigned int subject = 0; subject < SUBJECT_COUNT; subject++)
		for (uint16_t i = site_counts_of(&core->counts, (enum subject)subject); i > 0; i--)
			*reported++ = NEVER_REPORTED;
	core->system->identity_due = true;
}

/*
 * The system's status waits for those of the elements, so it vouches for them. The answer goes last
 * but waits for none (SY-6): it may overtake statuses that found no room.
 */
void report_changes(const struct interlocking *core, struct outbox *outbox)
{
	struct system *system = core->system;
	struct reporter reporter = {
		.core = core,
		.outbox = outbox,
		.reported = &core->reported[1], /* the first is the system's own */
		.reserved = system->answer_due ? TELEGRAM_FRAME_SIZE(ANSWER_PAYLOAD_SIZE) : 0,
	};
	struct telegram telegram;

	if (system->identity_due) {
		identity_pack(core->site->checksum, core->firmware, &telegram);
		system->identity_due = !send(&reporter, &telegram);
		reporter.behind = system->identity_due;
	}
	/* Before the statuses, which can wait. A halted core falls silent, and so is at stop
	 * (TG-2). */
	send_radio_answers(&reporter);
	if (!system->halted && core->line != NULL)
		line_transmit(core, outbox, reporter.reserved);
	/* SY-5: a halted core vouches for no element. */
	if (!system->halted) {
		report_elements(&reporter);
		report_crossings(&reporter);
	}
	if (!system->halted && core->line != NULL)
		report_line(&reporter);
	reporter.reported = core->reported;
	report_next(&reporter, SUBJECT_SYSTEM, 0, system_status(&reporter));

	if (system->answer_due) {
		reporter.reserved = 0;
		answer_pack(&system->answer, system->answer_sequence, &telegram);
		system->answer_due = !send(&reporter, &telegram);
	}
}
