/* Finds trains that touch each other, or a vehicle put on by hand, and wrecks them. */
#pragma once

#include "bench/field/field.h"
#include "bench/monitors/hazard.h"

/* Returns the soonest time at which two vehicles could touch, or NEVER. */
int64_t collision_monitor_judge(const struct field *field, struct hazard_log *log);
