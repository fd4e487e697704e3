#include "bench/monitors/line_monitor.h"

#include "bench/field/train.h"
#include "bench/site/line.h"

struct watch {
	const char *movements[2]; /* one for each heading */
	bool has_raised;
};

struct line_monitor {
	const struct field *field;
	struct hazard_log *log;
	struct watch *watches;
};

struct line_monitor *line_monitor_new(const struct field *field, struct hazard_log *log)
{
	struct line_monitor *monitor = g_new(struct line_monitor, 1);

	*monitor = (struct line_monitor){
		field, log, g_new0(struct watch, site_count(field->site, ELEMENT_LINE))
	};
	return monitor;
}

void line_monitor_free(struct line_monitor *monitor)
{
	if (monitor != NULL)
		g_free(monitor->watches);
	g_free(monitor);
}

void line_monitor_add_movement(struct line_monitor *monitor, const char *who,
			       const struct site_port *in)
{
	const struct site_element *line = in->piece->line_element;

	if (line != NULL && monitor->watches[line->index].movements[line_heading_at(in)] == NULL)
		monitor->watches[line->index].movements[line_heading_at(in)] = who;
}

void line_monitor_judge(struct line_monitor *monitor)
{
	const struct field *field = monitor->field;
	const uint32_t line_count = site_count(field->site, ELEMENT_LINE);

	for (guint i = 0; i < field->running_trains->len && line_count > 0; i++) {
		const struct train *train = field->running_trains->pdata[i];

		for (guint j = 0; j < train->legs->len && train->probe->value == TRAIN_MOVING; j++)
			if (leg_at(train->legs, j)->is_under_train &&
			    leg_at(train->legs, j)->in != NULL)
				line_monitor_add_movement(monitor, train->spec.name,
							  leg_at(train->legs, j)->in);
	}
	for (uint32_t i = 0; i < line_count; i++) {
		struct watch *watch = &monitor->watches[i];
		const bool are_opposed = watch->movements[0] != NULL && watch->movements[1] != NULL;

		if (are_opposed && !watch->has_raised) {
			struct hazard *hazard = hazard_raise(
				monitor->log, HAZARD_OPPOSING_MOVEMENTS,
				"%s and %s use line %s in opposite ways", watch->movements[1],
				watch->movements[0],
				((const struct site_element *)site_at(field->site, ELEMENT_LINE, i))
					->name);

			hazard_add_party(hazard, watch->movements[0]);
			hazard_add_party(hazard, watch->movements[1]);
		}
		*watch = (struct watch){ .has_raised = are_opposed };
	}
}
