#include "interlocking/core/report.h"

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

static bool has_room(const struct reporter *reporter, size_t payload_size)
{
	const struct outbox *outbox = reporter->outbox;

	return outbox->used + TELEGRAM_FRAME_SIZE(payload_size) + reporter->reserved <=
	       outbox->room;
}

static bool send(struct reporter *reporter, struct telegram *telegram)
{
	struct outbox *outbox = reporter->outbox;

	if (!has_room(reporter, telegram->size))
		return false;
	telegram->to = ADDRESS_OPERATOR;
	telegram->from = ADDRESS_FIRST_BOARD;
	telegram->sequence = reporter->core->system->sequence++;
	outbox->used += telegram_frame(telegram, &outbox->bytes[outbox->used]);
	return true;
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
		reporter->busy |= status != ROUTE_IDLE;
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
	/* SY-5: a halted core vouches for no element. */
	if (!system->halted)
		report_elements(&reporter);
	reporter.reported = core->reported;
	report_next(&reporter, SUBJECT_SYSTEM, 0, system_status(&reporter));

	if (system->answer_due) {
		reporter.reserved = 0;
		answer_pack(&system->answer, system->answer_sequence, &telegram);
		system->answer_due = !send(&reporter, &telegram);
	}
}
