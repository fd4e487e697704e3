/* Puts faults into the field, the link and the target, and takes them out again. */
#pragma once

#include "bench/faults/kinds.h"
#include "bench/field/field.h"
#include "bench/link/link.h"

struct fault_target {
	const char *name;
	unsigned int scopes; /* a bit for each enum fault_scope that it is in */
	struct field_wire *wire;
	const struct site_element *element; /* itself, or the wire's */
};

struct injector;

struct injector *injector_new(struct field *field, struct link *link);
void injector_free(struct injector *injector);

/* A target is a wire, an element, "link" or "system". Returns false for any other name. */
bool injector_find_target(const struct injector *injector, const char *name,
			  struct fault_target *target);

/* `; did you mean "..."?`, among the targets that are in one of these scopes. */
const char *injector_nearest_target(const struct injector *injector, const char *name,
				    unsigned int scopes);

/* Whether this rig can do it. */
bool injector_can(const struct injector *injector, enum fault_kind kind);

/* The target must be in the fault's scope. It mends itself after `duration_ns`, unless NEVER. */
void injector_inject(struct injector *injector, const struct fault_target *target,
		     enum fault_kind kind, int64_t duration_ns);

/* Mends the target, and an element's wires with it. */
void injector_repair(struct injector *injector, const struct fault_target *target);
