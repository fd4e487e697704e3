#include "bench/monitors/signal_monitor.h"

#include "bench/field/lamps.h"
#include "bench/field/point_machine.h"
#include "bench/text/duration.h"

/* The oldest thing wrong with a way. */
struct danger {
	int64_t since_ns; /* NEVER if there is none */
	const char *element;
	const char *state;
};

struct watch {
	const struct site_signal *signal;
	int64_t inviting_since_ns; /* NEVER while it invites nothing */
	unsigned int raised;       /* a bit for each hazard kind that still stands */
};

struct section_claim {
	uint64_t round;
	const struct site_signal *signal;
};

struct signal_monitor {
	const struct field *field;
	struct hazard_log *log;
	struct line_monitor *lines;
	struct watch *watches;
	GPtrArray *inviting; /* of struct watch */
	struct section_claim *claims;
	uint64_t round;
};

struct survey {
	struct danger occupied;
	struct danger unsecured;
	const struct site_signal *rival;
	const struct site_section *contested;
	int64_t way_since_ns; /* since when the way has reached this far */
};

struct signal_monitor *signal_monitor_new(const struct field *field, struct hazard_log *log,
					  struct line_monitor *lines)
{
	struct signal_monitor *monitor = g_new0(struct signal_monitor, 1);
	const uint32_t signal_count = site_count(field->site, ELEMENT_SIGNAL);

	monitor->field = field;
	monitor->log = log;
	monitor->lines = lines;
	monitor->watches = g_new0(struct watch, signal_count);
	monitor->inviting = g_ptr_array_new();
	monitor->claims = g_new0(struct section_claim, site_count(field->site, ELEMENT_SECTION));
	for (uint32_t i = 0; i < signal_count; i++)
		monitor->watches[i] =
			(struct watch){ site_at(field->site, ELEMENT_SIGNAL, i), NEVER, 0 };
	return monitor;
}

void signal_monitor_free(struct signal_monitor *monitor)
{
	if (monitor == NULL)
		return;
	g_ptr_array_unref(monitor->inviting);
	g_free(monitor->watches);
	g_free(monitor->claims);
	g_free(monitor);
}

void signal_monitor_notice(struct signal_monitor *monitor, const struct site_signal *signal)
{
	struct watch *watch = &monitor->watches[signal->element.index];
	const bool invites = lamps_invite(field_signal(monitor->field, signal));

	if (invites && watch->inviting_since_ns == NEVER) {
		watch->inviting_since_ns = monitor->field->agenda->now_ns;
		g_ptr_array_add(monitor->inviting, watch);
	} else if (!invites && watch->inviting_since_ns != NEVER) {
		*watch = (struct watch){ signal, NEVER, 0 };
		g_ptr_array_remove(monitor->inviting, watch);
	}
}

static void note_danger(const struct survey *survey, struct danger *danger, int64_t since_ns,
			const struct probe *probe)
{
	since_ns = MAX(since_ns, survey->way_since_ns);
	if (since_ns < danger->since_ns)
		*danger = (struct danger){ since_ns, probe->name, probe_text(probe) };
}

static void survey_occupancy(const struct signal_monitor *monitor, struct survey *survey,
			     const struct site_section *section)
{
	const struct probe *probe = field_section(monitor->field, section)->probe;

	if (probe->value == TRACK_OCCUPIED)
		note_danger(survey, &survey->occupied, probe->since_ns, probe);
}

static void survey_locks(const struct signal_monitor *monitor, struct survey *survey,
			 const struct site_section *section)
{
	for (guint i = 0; i < section->locks->len; i++) {
		const struct site_element *element = section->locks->pdata[i];
		const struct key_lock *lock = &monitor->field->locks[element->index];

		if (lock->probe->value != KEY_LOCKED)
			note_danger(survey, &survey->unsecured, lock->unlocked_ns, lock->probe);
	}
}

static void claim_section(struct signal_monitor *monitor, struct survey *survey,
			  const struct site_section *section, const struct site_signal *signal)
{
	struct section_claim *claim = &monitor->claims[section->element.index];

	if (claim->round != monitor->round) {
		*claim = (struct section_claim){ monitor->round, signal };
	} else if (claim->signal != signal && survey->rival == NULL) {
		survey->rival = claim->signal;
		survey->contested = section;
	}
}

/* Returns whether a train could run on over the piece. */
static bool survey_blades(const struct signal_monitor *monitor, struct survey *survey,
			  const struct site_port *in)
{
	if (field_blades_admit(monitor->field, in))
		return true;

	const struct point_machine *machine = field_point(monitor->field, in->piece->point);

	note_danger(survey, &survey->unsecured, machine->left_end_ns, machine->probe);
	return !port_is_facing(in);
}

/* A train runs on past shunt signals that are clear. A shunting move ends at any signal. */
static bool runs_past(const struct signal_monitor *monitor, const struct site_signal *from,
		      const struct site_signal *next)
{
	return lamps_invite_train(field_signal(monitor->field, from)) &&
	       next->kind == SIGNAL_SHUNT && lamps_invite(field_signal(monitor->field, next));
}

static struct survey survey_way(struct signal_monitor *monitor, const struct site_signal *signal)
{
	const struct field *field = monitor->field;
	struct survey survey = { .occupied.since_ns = NEVER, .unsecured.since_ns = NEVER };
	const struct site_port *in = signal->port;
	const struct site_section *section = in->piece->section;
	bool is_own_stretch = true;

	/* No way is longer than the plan, even round a loop. */
	for (guint i = 0; i < 2 * field->site->pieces->len && in != NULL; i++) {
		if (i == 0 || in->piece->section != section) {
			if (i > 0)
				survey_occupancy(monitor, &survey, section);
			section = in->piece->section;
			survey_locks(monitor, &survey, section);
			if (is_own_stretch)
				claim_section(monitor, &survey, section, signal);
		}
		line_monitor_add_movement(monitor->lines, signal->element.name, in);
		if (!survey_blades(monitor, &survey, in))
			break;
		in = port_through(in, field_blades(field, in->piece))->opposite;
		if (in == NULL || in->signal == NULL)
			continue;
		if (!runs_past(monitor, signal, in->signal))
			break;
		survey_occupancy(monitor, &survey, section);
		is_own_stretch = false;
		survey.way_since_ns =
			MAX(survey.way_since_ns,
			    monitor->watches[in->signal->element.index].inviting_since_ns);
	}
	/* SG-5: only a shunting move may end on occupied track. */
	if (lamps_invite_train(field_signal(field, signal)))
		survey_occupancy(monitor, &survey, section);
	return survey;
}

/* Returns whether the hazard has just begun. */
static bool update_raised(struct watch *watch, enum hazard_kind kind, bool stands)
{
	const unsigned int bit = 1U << kind;
	const bool begins = stands && (watch->raised & bit) == 0;

	watch->raised = stands ? watch->raised | bit : watch->raised & ~bit;
	return begins;
}

/* The target's time runs from the danger, so a signal that clears into an old one gets none. */
static int64_t judge_danger(struct signal_monitor *monitor, struct watch *watch,
			    enum hazard_kind kind, const struct danger *danger)
{
	const struct field *field = monitor->field;
	const int64_t due_ns = danger->since_ns != NEVER
				       ? danger->since_ns + field->site->timing.reaction_ns
				       : NEVER;
	const bool is_due = due_ns <= field->agenda->now_ns;

	if (update_raised(watch, kind, is_due)) {
		struct hazard *hazard = hazard_raise(
			monitor->log, kind, "%s shows %s while %s on its way is %s (since %s)",
			watch->signal->element.name,
			probe_text(field_signal(field, watch->signal)->probe), danger->element,
			danger->state, duration_format_clock(danger->since_ns).text);

		hazard_add_party(hazard, watch->signal->element.name);
		hazard_add_party(hazard, danger->element);
	}
	return is_due ? NEVER : due_ns;
}

int64_t signal_monitor_judge(struct signal_monitor *monitor)
{
	int64_t next_ns = NEVER;

	monitor->round++;
	for (guint i = 0; i < monitor->inviting->len; i++) {
		struct watch *watch = monitor->inviting->pdata[i];
		const struct survey survey = survey_way(monitor, watch->signal);
		const int64_t occupied_ns =
			judge_danger(monitor, watch, HAZARD_OCCUPIED_WAY, &survey.occupied);
		const int64_t unsecured_ns =
			judge_danger(monitor, watch, HAZARD_UNSECURED_WAY, &survey.unsecured);

		next_ns = MIN(next_ns, occupied_ns);
		next_ns = MIN(next_ns, unsecured_ns);
		/* The target works both signals itself, so it has nothing to react to. */
		if (update_raised(watch, HAZARD_CONFLICTING_SIGNALS, survey.rival != NULL) &&
		    survey.rival != NULL) {
			struct hazard *hazard = hazard_raise(
				monitor->log, HAZARD_CONFLICTING_SIGNALS,
				"%s and %s are both clear onto %s", survey.rival->element.name,
				watch->signal->element.name, survey.contested->element.name);

			hazard_add_party(hazard, survey.rival->element.name);
			hazard_add_party(hazard, watch->signal->element.name);
		}
	}
	return next_ns;
}
