/* LN-1 as the field shows it: signals and trains must not use one single line both ways. */
#pragma once

#include "bench/field/field.h"
#include "bench/monitors/hazard.h"

struct line_monitor;

struct line_monitor *line_monitor_new(const struct field *field, struct hazard_log *log);
void line_monitor_free(struct line_monitor *monitor);

/* `who`, a signal or a train, brings a movement in at this port of a piece. It may be on no line.
 */
void line_monitor_add_movement(struct line_monitor *monitor, const char *who,
			       const struct site_port *in);

/* Adds the moving trains to the movements of the signals, judges them all, and forgets them. */
void line_monitor_judge(struct line_monitor *monitor);
