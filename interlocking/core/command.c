#include "interlocking/core/command.h"

#include "interlocking/core/line_routes.h"
#include "interlocking/core/route.h"

#define BIT(number) (1U << (number))
#define CENTRAL BIT(AUTHORITY_CENTRAL)
#define EMERGENCY BIT(AUTHORITY_EMERGENCY)

static const struct form {
	uint16_t subjects;
	uint8_t authorities;
	uint8_t argument_max;
} forms[VERB_COUNT] = {
	[VERB_START] = { BIT(SUBJECT_SYSTEM), CENTRAL, 0 },
	[VERB_SET_ROUTE] = { BIT(SUBJECT_ROUTE), CENTRAL, 0 },
	[VERB_CANCEL_ROUTE] = { BIT(SUBJECT_ROUTE), CENTRAL | EMERGENCY, 0 },
	[VERB_THROW] = { BIT(SUBJECT_POINT), CENTRAL | EMERGENCY | BIT(AUTHORITY_LOCAL),
			 POSITION_REVERSE },
	[VERB_CONTROL] = { BIT(SUBJECT_POINT), CENTRAL, CONTROL_OUT_OF_SERVICE },
	[VERB_RESET] = { BIT(SUBJECT_SECTION) | BIT(SUBJECT_POINT) | BIT(SUBJECT_SIGNAL) |
				 BIT(SUBJECT_LOCK) | BIT(SUBJECT_CROSSING) | BIT(SUBJECT_SYSTEM),
			 CENTRAL | EMERGENCY, 0 },
	[VERB_RELEASE_LOCK] = { BIT(SUBJECT_LOCK), CENTRAL, 0 },
};

static bool is_well_formed(const struct interlocking *core, const struct command *command)
{
	if (command->verb >= VERB_COUNT || command->subject >= SUBJECT_COUNT ||
	    command->authority > AUTHORITY_LOCAL)
		return false;

	const struct form *form = &forms[command->verb];

	return (form->subjects & BIT(command->subject)) != 0 &&
	       (form->authorities & BIT(command->authority)) != 0 &&
	       command->argument <= form->argument_max &&
	       command->element < site_counts_of(&core->counts, command->subject);
}

static enum refusal reset(const struct interlocking *core, const struct command *command)
{
	const uint16_t element = command->element;

	switch (command->subject) {
	case SUBJECT_SECTION:
		return section_reset(&core->sections[element],
				     command->authority == AUTHORITY_EMERGENCY);
	case SUBJECT_POINT:
		return point_reset(&core->points[element], point_context_of(core, element));
	case SUBJECT_CROSSING:
		return crossing_reset(&core->crossings[element],
				      crossing_context_of(core, element));
	case SUBJECT_SYSTEM:
		return core->line != NULL
			       ? line_routes_reset(core, command->authority == AUTHORITY_EMERGENCY)
			       : REFUSAL_INVALID;
	case SUBJECT_SIGNAL:
		signal_reset(&core->signals[element]);
		return REFUSAL_NONE;
	default:
		lock_end_release(&core->locks[element]);
		return REFUSAL_NONE;
	}
}

/* The commands that only their own element can refuse. */
static enum refusal execute_on_element(const struct interlocking *core,
				       const struct command *command)
{
	const uint16_t element = command->element;

	switch (command->verb) {
	case VERB_START:
		core->system->started = true;
		return REFUSAL_NONE;
	case VERB_CANCEL_ROUTE:
		return (core->line != NULL ? line_routes_cancel : route_cancel)(
			core, element, command->authority == AUTHORITY_EMERGENCY);
	case VERB_THROW:
		return point_throw(&core->points[element], point_context_of(core, element),
				   command->argument, command->authority);
	case VERB_CONTROL:
		return point_set_control(&core->points[element], command->argument);
	case VERB_RESET:
		return reset(core, command);
	case VERB_RELEASE_LOCK:
		return lock_release(&core->locks[element], core->site->cycles.lock_release);
	default:
		return REFUSAL_INVALID;
	}
}

/* SY-4: these move nothing, so the operator can put things in order before starting. */
static bool is_allowed_before_start(const struct command *command)
{
	return command->verb == VERB_START || command->verb == VERB_RESET ||
	       command->verb == VERB_CONTROL;
}

struct answer command_execute(const struct interlocking *core, const struct command *command)
{
	if (core->system->halted) /* SY-5 */
		return answer_of(REFUSAL_HALTED, SUBJECT_SYSTEM, 0);
	if (!is_well_formed(core, command))
		return answer_of(REFUSAL_INVALID, SUBJECT_SYSTEM, 0);
	if (!core->system->started && !is_allowed_before_start(command))
		return answer_of(REFUSAL_NOT_STARTED, SUBJECT_SYSTEM, 0);
	if (command->verb == VERB_SET_ROUTE)
		return (core->line != NULL ? line_routes_request : route_request)(core,
										  command->element);
	return answer_of(execute_on_element(core, command), command->subject, command->element);
}
