/* Watches the blades that trains meet, stand on, or have been signalled towards. */
#pragma once

#include "bench/field/field.h"
#include "bench/monitors/hazard.h"

struct blades_monitor;

struct blades_monitor *blades_monitor_new(const struct field *field, struct hazard_log *log);
void blades_monitor_free(struct blades_monitor *monitor);

/* The train's front is about to enter a piece, which may be plain track. */
void blades_monitor_judge_entry(struct blades_monitor *monitor, const struct train *train,
				const struct site_port *in);

void blades_monitor_notice_start(struct blades_monitor *monitor,
				 const struct point_machine *machine);

/* Judges the blades that have started since the last call, by the signals as they have settled. */
void blades_monitor_judge(struct blades_monitor *monitor);
