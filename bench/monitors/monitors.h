/* The hazard monitors. They judge from the track plan and the emulated field alone. */
#pragma once

#include "bench/field/field.h"
#include "bench/monitors/hazard.h"

struct monitors;

/* Becomes the field's observer. The trace must have the status probes. */
struct monitors *monitors_new(struct field *field, struct hazard_log *log);
void monitors_free(struct monitors *monitors);

/* Call whenever the field has settled. */
void monitors_judge(struct monitors *monitors);

/* When the target's time to react to a present danger runs out, or NEVER if there is none. */
int64_t monitors_reaction_due_ns(const struct monitors *monitors);

/* The same for taking back a proceed aspect, which may rightly take longer than `reaction`. */
int64_t monitors_warning_due_ns(const struct monitors *monitors);
