/* What a train's driver sees ahead. Signals are seen from as far as braking needs. */
#pragma once

#include "bench/field/train.h"

struct outlook {
	double stop_m;          /* where the front must come to a stand; INFINITY for nowhere yet */
	bool may_change_unseen; /* it depends on where other trains are */
};

/* Holds until the train has entered its next piece, or a signal or a point changes. */
struct outlook driver_look(const struct train *train);
