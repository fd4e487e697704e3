/* A site's faults, grouped by the elements whose state decides what they do. */
#pragma once

#include "bench/faults/fault.h"
#include "reports/fmea.h"

enum fault_mode {
	MODE_PERMANENT,
	MODE_TIMED,
	MODE_INTERMITTENT,
	MODE_COUNT,
};

struct tried_fault {
	struct fault fault;
	struct fault permanent; /* the same without its mode */
	enum fault_mode mode;
	enum fmea_side side;
	guint group;
	guint place;         /* among the faults of its group */
	const char *variant; /* interned */
};

struct fault_choice {
	unsigned int modes;         /* a bit for each */
	const char *const *targets; /* patterns, and names of faults; NULL for all */
	const char *const *kinds;
};

struct surroundings {
	const struct site *site;
	GArray *faults;     /* of struct tried_fault */
	GPtrArray *groups;  /* each a set of the elements around some faults */
	GPtrArray *members; /* for each group, an array of guint: indices into `faults` */
};

struct surroundings *surroundings_new(const struct site *site, const struct fault_choice *choice);
void surroundings_free(struct surroundings *surroundings);

/* The element that a probe tells of. NULL for a train, and for a wire that an element speaks for.
 */
const struct site_element *surroundings_owner(const struct site *site, const char *probe_name,
					      bool is_wire);

static inline const struct tried_fault *surroundings_fault(const struct surroundings *surroundings,
							   guint index)
{
	return &g_array_index(surroundings->faults, struct tried_fault, index);
}
