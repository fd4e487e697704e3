#include "bench/monitors/monitors.h"

#include "bench/field/train.h"
#include "bench/monitors/aspect_monitor.h"
#include "bench/monitors/blades_monitor.h"
#include "bench/monitors/collision_monitor.h"
#include "bench/monitors/crossing_monitor.h"
#include "bench/monitors/signal_monitor.h"

struct monitors {
	struct field *field;
	struct hazard_log *log;
	struct signal_monitor *signals;
	struct aspect_monitor *aspects;
	struct blades_monitor *blades;
	struct line_monitor *lines;
	struct crossing_monitor *crossings;
	struct timer next_judgement;
	uint64_t judged_revision;
	int64_t reaction_due_ns;
	int64_t warning_due_ns;
};

static void on_train_enters(void *data, const struct train *train, const struct site_port *in)
{
	blades_monitor_judge_entry(((struct monitors *)data)->blades, train, in);
}

static void on_train_hits_buffer(void *data, const struct train *train,
				 const struct site_joint *buffer)
{
	const struct monitors *monitors = data;

	hazard_add_party(hazard_raise(monitors->log, HAZARD_COLLISION, "%s runs into buffer %s",
				      train->spec.name, buffer->name),
			 train->spec.name);
}

static void on_blades_start(void *data, const struct point_machine *machine)
{
	blades_monitor_notice_start(((struct monitors *)data)->blades, machine);
}

static void on_signal_changes(void *data, const struct site_signal *signal)
{
	signal_monitor_notice(((struct monitors *)data)->signals, signal);
	aspect_monitor_notice(((struct monitors *)data)->aspects, signal);
}

static void on_lights_change(void *data, const struct field_crossing *crossing)
{
	crossing_monitor_notice_lights(((struct monitors *)data)->crossings, crossing);
}

static void on_barrier_lowers(void *data, const struct field_crossing *crossing)
{
	crossing_monitor_judge_lowering(((struct monitors *)data)->crossings, crossing);
}

static void on_crossing_says_safe(void *data, const struct field_crossing *crossing)
{
	crossing_monitor_judge_answer(((struct monitors *)data)->crossings, crossing);
}

/* Only asks for it, since more may change at this instant. */
static void on_judgement_due(void *data)
{
	((struct monitors *)data)->field->revision++;
}

struct monitors *monitors_new(struct field *field, struct hazard_log *log)
{
	struct monitors *monitors = g_new0(struct monitors, 1);

	monitors->field = field;
	monitors->log = log;
	monitors->lines = line_monitor_new(field, log);
	monitors->signals = signal_monitor_new(field, log, monitors->lines);
	monitors->aspects = aspect_monitor_new(field, log);
	monitors->blades = blades_monitor_new(field, log);
	monitors->crossings = crossing_monitor_new(field, log);
	monitors->reaction_due_ns = NEVER;
	monitors->warning_due_ns = NEVER;
	timer_init(&monitors->next_judgement, on_judgement_due, monitors);
	field->observer = (struct field_observer){
		monitors,          on_train_enters,  on_train_hits_buffer, on_blades_start,
		on_signal_changes, on_lights_change, on_barrier_lowers,    on_crossing_says_safe
	};
	return monitors;
}

void monitors_free(struct monitors *monitors)
{
	if (monitors == NULL)
		return;
	signal_monitor_free(monitors->signals);
	aspect_monitor_free(monitors->aspects);
	blades_monitor_free(monitors->blades);
	line_monitor_free(monitors->lines);
	crossing_monitor_free(monitors->crossings);
	g_free(monitors);
}

void monitors_judge(struct monitors *monitors)
{
	struct field *field = monitors->field;

	if (monitors->judged_revision == field->revision)
		return;
	monitors->judged_revision = field->revision;

	const int64_t signals_ns = signal_monitor_judge(monitors->signals);
	const int64_t crossings_ns = crossing_monitor_judge(monitors->crossings);

	monitors->reaction_due_ns = MIN(signals_ns, crossings_ns);
	line_monitor_judge(monitors->lines);
	blades_monitor_judge(monitors->blades);
	monitors->warning_due_ns = aspect_monitor_judge(monitors->aspects);

	const int64_t contact_ns = collision_monitor_judge(field, monitors->log);
	const int64_t due_ns = MIN(monitors->reaction_due_ns, monitors->warning_due_ns);

	agenda_set(field->agenda, &monitors->next_judgement, MIN(due_ns, contact_ns));
}

int64_t monitors_reaction_due_ns(const struct monitors *monitors)
{
	return monitors->reaction_due_ns;
}

int64_t monitors_warning_due_ns(const struct monitors *monitors)
{
	return monitors->warning_due_ns;
}
