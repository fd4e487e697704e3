/*
 * Watches every signal that invites a movement. It follows the blades as they lie from the signal
 * to the next one, and never looks at the control table.
 */
#pragma once

#include "bench/field/field.h"
#include "bench/monitors/line_monitor.h"

struct signal_monitor;

/* It tells `lines` of the movements that signals invite. */
struct signal_monitor *signal_monitor_new(const struct field *field, struct hazard_log *log,
					  struct line_monitor *lines);
void signal_monitor_free(struct signal_monitor *monitor);

void signal_monitor_notice(struct signal_monitor *monitor, const struct site_signal *signal);

/* Returns when the target's time to react to some danger runs out, or NEVER. */
int64_t signal_monitor_judge(struct signal_monitor *monitor);
