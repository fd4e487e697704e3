/* Watches level crossings: for the road, for the trains, and for what the target says of them. */
#pragma once

#include "bench/field/field.h"
#include "bench/monitors/hazard.h"

struct crossing_monitor;

struct crossing_monitor *crossing_monitor_new(const struct field *field, struct hazard_log *log);
void crossing_monitor_free(struct crossing_monitor *monitor);

void crossing_monitor_notice_lights(struct crossing_monitor *monitor,
				    const struct field_crossing *crossing);
void crossing_monitor_judge_lowering(struct crossing_monitor *monitor,
				     const struct field_crossing *crossing);

/* The target has just told a train that it may pass. */
void crossing_monitor_judge_answer(struct crossing_monitor *monitor,
				   const struct field_crossing *crossing);

/* Returns when the target's time to react to some danger runs out, or NEVER. */
int64_t crossing_monitor_judge(struct crossing_monitor *monitor);
