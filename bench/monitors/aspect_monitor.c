#include "bench/monitors/aspect_monitor.h"

#include "bench/field/lamps.h"
#include "bench/field/point_machine.h"

struct watch {
	const struct site_signal *signal;
	int64_t barring_since_ns; /* NEVER while a train may run past it */
	bool has_raised;
};

struct aspect_monitor {
	const struct field *field;
	struct hazard_log *log;
	struct watch *watches;
	GPtrArray *proceeding; /* of struct watch */
	GPtrArray *mixed;      /* the same; what these mean can change with no change of lamps */
};

/* Where the driver must stop with no further warning. Both are NULL if there is no such place. */
struct stop {
	const struct watch *at_signal;
	const struct site_joint *at_buffer;
};

struct aspect_monitor *aspect_monitor_new(const struct field *field, struct hazard_log *log)
{
	struct aspect_monitor *monitor = g_new(struct aspect_monitor, 1);
	const uint32_t signal_count = site_count(field->site, ELEMENT_SIGNAL);

	*monitor = (struct aspect_monitor){ field, log, g_new(struct watch, signal_count),
					    g_ptr_array_new(), g_ptr_array_new() };
	for (uint32_t i = 0; i < signal_count; i++)
		monitor->watches[i] =
			(struct watch){ .signal = site_at(field->site, ELEMENT_SIGNAL, i) };
	return monitor;
}

void aspect_monitor_free(struct aspect_monitor *monitor)
{
	if (monitor == NULL)
		return;
	g_ptr_array_unref(monitor->proceeding);
	g_ptr_array_unref(monitor->mixed);
	g_free(monitor->watches);
	g_free(monitor);
}

/*
 * One proving wire cannot show that a second lamp is lit, and a false red is on the safe side. So a
 * mixed signal is taken for what the target means by it.
 */
static bool lets_train_pass(const struct field *field, const struct site_signal *signal)
{
	enum lamps_state state = field_signal(field, signal)->probe->value;

	if (state == LAMPS_MIXED)
		state = lamps_driven(field, signal);
	return state == LAMPS_CAUTION || state == LAMPS_PROCEED ||
	       (state == LAMPS_SHUNT && signal->kind == SIGNAL_SHUNT);
}

static void note_barring(const struct field *field, struct watch *watch)
{
	if (lets_train_pass(field, watch->signal))
		watch->barring_since_ns = NEVER;
	else if (watch->barring_since_ns == NEVER)
		watch->barring_since_ns = field->agenda->now_ns;
}

void aspect_monitor_notice(struct aspect_monitor *monitor, const struct site_signal *signal)
{
	struct watch *watch = &monitor->watches[signal->element.index];
	const enum lamps_state state = field_signal(monitor->field, signal)->probe->value;

	note_barring(monitor->field, watch);
	watch->has_raised = false;
	g_ptr_array_remove(monitor->proceeding, watch);
	g_ptr_array_remove(monitor->mixed, watch);
	/* The green of a signal that cannot show caution says nothing of the next. */
	if (state == LAMPS_PROCEED && lamps_has(monitor->field, signal, LAMP_YELLOW))
		g_ptr_array_add(monitor->proceeding, watch);
	else if (state == LAMPS_MIXED)
		g_ptr_array_add(monitor->mixed, watch);
}

/* Blades that are not set for the train are the signal monitor's business. */
static struct stop find_stop(const struct aspect_monitor *monitor, const struct site_signal *from)
{
	const struct field *field = monitor->field;
	const struct site_port *in = from->port;

	/* No way is longer than the plan, even round a loop. */
	for (guint i = 0; i < 2 * field->site->pieces->len && field_blades_admit(field, in); i++) {
		const struct site_port *out = port_through(in, field_blades(field, in->piece));

		in = out->opposite;
		if (in == NULL)
			return (struct stop){ NULL, out->joint->is_buffer ? out->joint : NULL };
		if (in->signal == NULL)
			continue;

		const struct watch *next = &monitor->watches[in->signal->element.index];

		if (next->barring_since_ns != NEVER)
			return (struct stop){ next, NULL };
		if (in->signal->kind != SIGNAL_SHUNT)
			break;
	}
	return (struct stop){ NULL, NULL };
}

/* By when the board of `from` can know that the signal ahead bars the way. */
static int64_t known_ns(const struct field *field, const struct site_signal *from,
			const struct watch *ahead)
{
	const struct site_timing *timing = &field->site->timing;
	const struct probe *lamps = field_signal(field, ahead->signal)->probe;
	const int64_t shown_ns = MAX(lamps->since_ns, ahead->barring_since_ns);
	/* SG-2: a shunt signal on the way clears with the green, so its white is yet to prove. */
	const bool is_unproved_white =
		ahead->signal->kind == SIGNAL_SHUNT && lamps->value == LAMPS_DARK;
	/* SG-4: green may fail to prove, and then yellow. */
	const int64_t proved_ns = is_unproved_white
					  ? shown_ns + timing->lamp_proving_ns
					  : ahead->barring_since_ns + 2 * timing->lamp_proving_ns;
	/* LN-12: a neighbour's report can be so old. */
	const int64_t news_ns = from->element.board != ahead->signal->element.board
					? timing->link_silence_ns * 3 / 2
					: 0;

	return (lamps->value == LAMPS_DARK ? proved_ns : MIN(proved_ns, shown_ns)) + news_ns;
}

static int64_t due_ns_of(const struct field *field, const struct site_signal *from,
			 const struct stop *stop)
{
	const int64_t green_ns = field_signal(field, from)->probe->since_ns;
	const int64_t ahead_ns =
		stop->at_signal != NULL ? known_ns(field, from, stop->at_signal) : 0;

	return MAX(green_ns, ahead_ns) + field->site->timing.reaction_ns;
}

static void raise_unwarned(struct aspect_monitor *monitor, const struct site_signal *from,
			   const struct stop *stop)
{
	const char *name = from->element.name;

	if (stop->at_signal == NULL) {
		hazard_add_party(hazard_raise(monitor->log, HAZARD_UNWARNED_STOP,
					      "%s shows proceed towards buffer %s", name,
					      stop->at_buffer->name),
				 name);
		return;
	}

	const struct probe *ahead = field_signal(monitor->field, stop->at_signal->signal)->probe;
	struct hazard *hazard = hazard_raise(
		monitor->log, HAZARD_UNWARNED_STOP, "%s shows proceed towards %s, which %s %s",
		name, ahead->name, ahead->value < LAMPS_DARK ? "shows" : "is", probe_text(ahead));

	hazard_add_party(hazard, name);
	hazard_add_party(hazard, ahead->name);
}

int64_t aspect_monitor_judge(struct aspect_monitor *monitor)
{
	const struct field *field = monitor->field;
	int64_t next_ns = NEVER;

	for (guint i = 0; i < monitor->mixed->len; i++)
		note_barring(field, monitor->mixed->pdata[i]);
	for (guint i = 0; i < monitor->proceeding->len; i++) {
		struct watch *watch = monitor->proceeding->pdata[i];
		const struct stop stop = find_stop(monitor, watch->signal);

		if (stop.at_signal == NULL && stop.at_buffer == NULL) {
			watch->has_raised = false;
		} else if (!watch->has_raised) {
			const int64_t due_ns = due_ns_of(field, watch->signal, &stop);

			watch->has_raised = due_ns <= field->agenda->now_ns;
			if (watch->has_raised)
				raise_unwarned(monitor, watch->signal, &stop);
			else
				next_ns = MIN(next_ns, due_ns);
		}
	}
	return next_ns;
}
