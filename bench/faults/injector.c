#include "bench/faults/injector.h"

#include <string.h>

#include "bench/field/point_machine.h"
#include "bench/field/wiring.h"
#include "bench/text/suggest.h"

struct fault {
	struct injector *injector;
	struct fault_target target;
	enum fault_kind kind;
	struct timer expiry;
};

struct injector {
	struct field *field;
	struct link *link;
	GHashTable *wire_by_name;
	GPtrArray *faults; /* those in force */
};

static const enum rig_upset upsets[FAULT_KIND_COUNT] = {
	[FAULT_MISSED_CYCLE] = UPSET_MISSED_CYCLE,
	[FAULT_DAMAGED_TABLES] = UPSET_DAMAGED_TABLES,
	[FAULT_IMPOSSIBLE_STATE] = UPSET_IMPOSSIBLE_STATE,
};

struct injector *injector_new(struct field *field, struct link *link)
{
	struct injector *injector = g_new(struct injector, 1);

	*injector = (struct injector){ field, link, g_hash_table_new(g_str_hash, g_str_equal),
				       g_ptr_array_new_with_free_func(g_free) };
	for (guint i = 0; i < field->site->wires->len; i++)
		g_hash_table_insert(injector->wire_by_name, (void *)field->wires[i].site->name,
				    &field->wires[i]);
	return injector;
}

void injector_free(struct injector *injector)
{
	if (injector == NULL)
		return;
	g_hash_table_unref(injector->wire_by_name);
	g_ptr_array_unref(injector->faults);
	g_free(injector);
}

bool injector_find_target(const struct injector *injector, const char *name,
			  struct fault_target *target)
{
	struct field_wire *wire = g_hash_table_lookup(injector->wire_by_name, name);
	const struct site_element *element =
		wire != NULL ? wire->site->element : site_find(injector->field->site, name);

	*target = (struct fault_target){ g_intern_string(name), 0, wire, element };
	if (wire != NULL) {
		const bool feeds_lamp = element != NULL && element->kind == ELEMENT_SIGNAL &&
					!wire->site->to_target;

		target->scopes = 1U << SCOPE_WIRE | (feeds_lamp ? 1U << SCOPE_LAMP : 0);
	} else if (element != NULL && element->kind == ELEMENT_POINT) {
		target->scopes = 1U << SCOPE_POINT;
	} else if (strcmp(name, "link") == 0) {
		target->scopes = 1U << SCOPE_LINK;
	} else if (strcmp(name, "system") == 0) {
		target->scopes = 1U << SCOPE_SYSTEM;
	}
	return target->scopes != 0 || (element != NULL && element->kind <= ELEMENT_LOCK);
}

static void offer(const struct injector *injector, struct suggestion *suggestion, const char *name,
		  unsigned int scopes)
{
	struct fault_target target;

	if (injector_find_target(injector, name, &target) && (target.scopes & scopes) != 0)
		suggestion_offer(suggestion, name);
}

const char *injector_nearest_target(const struct injector *injector, const char *name,
				    unsigned int scopes)
{
	const struct field *field = injector->field;
	struct suggestion suggestion = suggestion_start(name);

	offer(injector, &suggestion, "link", scopes);
	offer(injector, &suggestion, "system", scopes);
	for (guint i = 0; i < field->site->wires->len; i++)
		offer(injector, &suggestion, field->wires[i].site->name, scopes);
	for (uint32_t i = 0; i < site_count(field->site, ELEMENT_POINT); i++)
		offer(injector, &suggestion, field->points[i].site->element.name, scopes);
	return suggestion_text(&suggestion);
}

bool injector_can(const struct injector *injector, enum fault_kind kind)
{
	const enum fault_scope scope = fault_descriptions[kind].scope;

	if (scope == SCOPE_LINK)
		return !injector->link->is_foreign;
	return scope != SCOPE_SYSTEM || (injector->field->rig->upsets >> upsets[kind] & 1) != 0;
}

static void apply(const struct fault *fault, bool is_in_force)
{
	struct field *field = fault->injector->field;
	const struct fault_target *target = &fault->target;
	const enum wire_fault stuck =
		fault->kind == FAULT_STUCK_LOW ? WIRE_STUCK_LOW : WIRE_STUCK_HIGH;

	switch (fault->kind) {
	case FAULT_STUCK_LOW:
	case FAULT_STUCK_HIGH:
		wiring_set_fault(field, target->wire, is_in_force ? stuck : WIRE_SOUND);
		break;
	case FAULT_BURNT_OUT:
		target->wire->is_burnt_out = is_in_force;
		wiring_unsettle(field, target->element);
		break;
	case FAULT_JAMMED:
		point_machine_jam(&field->points[target->element->index], is_in_force);
		break;
	case FAULT_GARBAGE:
		fault->injector->link->adds_garbage = is_in_force;
		break;
	default:
		fault->injector->link->corrupts = is_in_force;
		break;
	}
}

static void forget(struct fault *fault)
{
	agenda_set(fault->injector->field->agenda, &fault->expiry, NEVER);
	g_ptr_array_remove(fault->injector->faults, fault);
}

static void mend(void *owner)
{
	struct fault *fault = owner;

	trace_note(fault->injector->field->trace, "%s is no longer %s", fault->target.name,
		   fault_descriptions[fault->kind].name);
	apply(fault, false);
	forget(fault);
}

static bool replaces(const struct fault *fault, const struct fault *old)
{
	const bool both_stick = fault->kind <= FAULT_STUCK_HIGH && old->kind <= FAULT_STUCK_HIGH;

	return fault->target.name == old->target.name && (both_stick || fault->kind == old->kind);
}

void injector_inject(struct injector *injector, const struct fault_target *target,
		     enum fault_kind kind, int64_t duration_ns)
{
	struct field *field = injector->field;

	trace_note(field->trace, "inject %s %s", target->name, fault_descriptions[kind].name);
	if (fault_descriptions[kind].scope == SCOPE_SYSTEM) {
		field->rig->operations->upset(field->rig, upsets[kind]);
		return;
	}

	struct fault *fault = g_new(struct fault, 1);

	*fault = (struct fault){ injector, *target, kind, .expiry.due_ns = NEVER };
	for (guint i = injector->faults->len; i-- > 0;)
		if (replaces(fault, injector->faults->pdata[i]))
			forget(injector->faults->pdata[i]);
	g_ptr_array_add(injector->faults, fault);
	timer_init(&fault->expiry, mend, fault);
	if (duration_ns != NEVER)
		agenda_set(field->agenda, &fault->expiry, field->agenda->now_ns + duration_ns);
	apply(fault, true);
}

static bool is_part_of(const struct fault_target *part, const struct fault_target *whole)
{
	if (part->name == whole->name)
		return true;
	return whole->wire == NULL && whole->element != NULL && part->element == whole->element;
}

void injector_repair(struct injector *injector, const struct fault_target *target)
{
	for (guint i = injector->faults->len; i-- > 0;) {
		struct fault *fault = injector->faults->pdata[i];

		if (is_part_of(&fault->target, target))
			mend(fault);
	}
}
