/* Puts faults into the field, the links, the network and the boards, and takes them out again. */
#pragma once

#include "bench/faults/kinds.h"
#include "bench/field/field.h"
#include "bench/link/link.h"
#include "bench/link/network.h"

struct fault_target {
	const char *name;
	unsigned int scopes; /* those of enum fault_scope that it is in */
	struct field_wire *wire;
	const struct site_element *element; /* itself, or the wire's */
	struct channel channel;
};

struct fault_options {
	int64_t duration_ns;          /* after which it mends itself, or NEVER */
	struct damage_rule telegrams; /* for a channel; the injector fills in channel and damage */
};

struct injector;

/* `links` has one for each board. */
struct injector *injector_new(struct field *field, struct link *const *links,
			      struct network *network);
void injector_free(struct injector *injector);

/* A target is a wire, an element, a board, a channel or "link". Returns false for any other name.
 */
bool injector_find_target(const struct injector *injector, const char *name,
			  struct fault_target *target);

/* `; did you mean "..."?`, among the targets that are in one of these scopes. */
const char *injector_nearest_target(const struct injector *injector, const char *name,
				    unsigned int scopes);

/* Whether this rig can do it. */
bool injector_can(const struct injector *injector, enum fault_kind kind);

/* The target must be in one of the fault's scopes. Returns NULL, or why it cannot be done. */
const char *injector_inject(struct injector *injector, const struct fault_target *target,
			    enum fault_kind kind, const struct fault_options *options);

/* Mends the target, and with it an element's wires, or a channel's faults under any name. */
void injector_repair(struct injector *injector, const struct fault_target *target);

/* NULL, or a fault with a count that has met no telegram, as "drop of A>P1". Never freed. */
const char *injector_unused_fault(const struct injector *injector);
