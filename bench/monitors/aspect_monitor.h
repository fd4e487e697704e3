/* Watches every signal that shows proceed, which tells a driver not to brake for the next. */
#pragma once

#include "bench/field/field.h"
#include "bench/monitors/hazard.h"

struct aspect_monitor;

struct aspect_monitor *aspect_monitor_new(const struct field *field, struct hazard_log *log);
void aspect_monitor_free(struct aspect_monitor *monitor);

void aspect_monitor_notice(struct aspect_monitor *monitor, const struct site_signal *signal);

/* Returns when the target's time to take back some proceed aspect runs out, or NEVER. */
int64_t aspect_monitor_judge(struct aspect_monitor *monitor);
