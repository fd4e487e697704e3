/* What a train's driver sees ahead. Signals are seen from as far as braking needs. */
#pragma once

#include "bench/field/train.h"

struct outlook {
	double stop_m;          /* where the front must come to a stand; INFINITY for nowhere yet */
	bool may_change_unseen; /* it depends on where other trains are, or a crossing is near */
};

/* Holds until the train has entered its next piece, or a signal or a point changes.
 * It also makes the radio calls that are due. */
struct outlook driver_look(struct train *train);

/* The odometer reading of the nearest vehicle ahead on a leg, or INFINITY. */
double driver_nearest_vehicle_m(const struct train *train, const struct leg *leg);
