#include "bench/faults/injector.h"

#include <string.h>

#include "bench/field/crossing.h"
#include "bench/field/point_machine.h"
#include "bench/field/wiring.h"
#include "bench/text/suggest.h"

struct fault {
	struct injector *injector;
	struct fault_target target;
	enum fault_kind kind;
	guint rule; /* the network's handle, for a channel */
	struct timer expiry;
};

struct counted_fault {
	guint rule;
	const char *title;
};

struct injector {
	struct field *field;
	struct link *const *links;
	struct network *network;
	GHashTable *wire_by_name;
	GPtrArray *faults; /* those in force */
	GArray *counted;
};

struct injector *injector_new(struct field *field, struct link *const *links,
			      struct network *network)
{
	struct injector *injector = g_new(struct injector, 1);

	*injector = (struct injector){ field,
				       links,
				       network,
				       g_hash_table_new(g_str_hash, g_str_equal),
				       g_ptr_array_new_with_free_func(g_free),
				       g_array_new(FALSE, FALSE, sizeof(struct counted_fault)) };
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
	g_array_unref(injector->counted);
	g_free(injector);
}

static bool feeds_lamp(const struct site_wire *wire)
{
	const enum element_kind kind =
		wire->element != NULL ? wire->element->kind : ELEMENT_KIND_COUNT;

	return !wire->to_target &&
	       (kind == ELEMENT_SIGNAL ||
		(kind == ELEMENT_CROSSING && !g_str_has_suffix(wire->name, ".lower")));
}

bool injector_find_target(const struct injector *injector, const char *name,
			  struct fault_target *target)
{
	static const unsigned int scopes[ELEMENT_KIND_COUNT] = {
		[ELEMENT_POINT] = SCOPE_POINT,
		[ELEMENT_CROSSING] = SCOPE_CROSSING,
		[ELEMENT_BOARD] = SCOPE_BOARD,
	};
	const struct site *site = injector->field->site;
	struct field_wire *wire = g_hash_table_lookup(injector->wire_by_name, name);
	const struct site_element *element =
		wire != NULL ? wire->site->element : site_find(site, name);

	*target = (struct fault_target){ .name = g_intern_string(name),
					 .wire = wire,
					 .element = element };
	if (wire != NULL)
		target->scopes = feeds_lamp(wire->site) ? SCOPE_WIRE | SCOPE_LAMP : SCOPE_WIRE;
	else if (element != NULL)
		target->scopes = scopes[element->kind];
	else if (strcmp(name, "link") == 0)
		target->scopes = SCOPE_COMMANDS;
	else if (network_parse_channel(site, name, &target->channel))
		target->scopes = SCOPE_CHANNEL;
	return target->scopes != 0 || (element != NULL && element->kind <= ELEMENT_LOCK);
}

static void offer(const struct injector *injector, struct suggestion *suggestion, const char *name,
		  unsigned int scopes)
{
	struct fault_target target;

	if (injector_find_target(injector, name, &target) && (target.scopes & scopes) != 0)
		suggestion_offer(suggestion, target.name);
}

const char *injector_nearest_target(const struct injector *injector, const char *name,
				    unsigned int scopes)
{
	const struct site *site = injector->field->site;
	struct suggestion suggestion = suggestion_start(name);
	g_auto(GStrv) channels = network_channel_names(site);

	offer(injector, &suggestion, "link", scopes);
	for (size_t i = 0; channels[i] != NULL; i++)
		offer(injector, &suggestion, channels[i], scopes);
	for (guint i = 0; i < site->wires->len; i++)
		offer(injector, &suggestion, site_wire_at(site, i)->name, scopes);
	for (size_t kind = 0; kind < ELEMENT_KIND_COUNT; kind++)
		for (guint i = 0; i < site->elements[kind]->len; i++)
			offer(injector, &suggestion,
			      ((struct site_element *)site->elements[kind]->pdata[i])->name,
			      scopes);
	return suggestion_text(&suggestion);
}

bool injector_can(const struct injector *injector, enum fault_kind kind)
{
	if (kind >= FAULT_MISSED_CYCLE)
		return (injector->field->rig->upsets >> (kind - FAULT_MISSED_CYCLE) & 1) != 0;
	return kind < FAULT_GARBAGE || !injector->links[0]->is_foreign;
}

static void apply_to_commands(const struct fault *fault, bool is_in_force)
{
	const struct injector *injector = fault->injector;

	for (uint32_t i = 0; i < site_count(injector->field->site, ELEMENT_BOARD); i++) {
		struct link *link = injector->links[i];

		*(fault->kind == FAULT_GARBAGE ? &link->adds_garbage : &link->corrupts) =
			is_in_force;
	}
}

static void apply(const struct fault *fault, bool is_in_force)
{
	struct field *field = fault->injector->field;
	const struct fault_target *target = &fault->target;
	const enum wire_fault stuck =
		fault->kind == FAULT_STUCK_LOW ? WIRE_STUCK_LOW : WIRE_STUCK_HIGH;

	if (fault->kind <= FAULT_STUCK_HIGH) {
		wiring_set_fault(field, target->wire, is_in_force ? stuck : WIRE_SOUND);
	} else if (fault->kind == FAULT_BURNT_OUT) {
		target->wire->is_burnt_out = is_in_force;
		wiring_unsettle(field, target->element);
	} else if (target->scopes == SCOPE_POINT) {
		stroke_jam(&field->points[target->element->index].stroke, is_in_force);
	} else if (target->scopes == SCOPE_CROSSING) {
		stroke_jam(&field->crossings[target->element->index].stroke, is_in_force);
	} else if (target->scopes == SCOPE_COMMANDS) {
		apply_to_commands(fault, is_in_force);
	} else if (!is_in_force) {
		network_lift(fault->injector->network, fault->rule);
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

	trace_note(fault->injector->field->trace, "repair %s %s", fault->target.name,
		   fault_descriptions[fault->kind].name);
	apply(fault, false);
	forget(fault);
}

/* A channel can have any number at once. */
static bool replaces(const struct fault *fault, const struct fault *old)
{
	const bool both_stick = fault->kind <= FAULT_STUCK_HIGH && old->kind <= FAULT_STUCK_HIGH;

	return fault->target.name == old->target.name && fault->target.scopes != SCOPE_CHANNEL &&
	       (both_stick || fault->kind == old->kind);
}

static guint impose(struct injector *injector, const struct fault *fault, struct damage_rule rule)
{
	g_autofree char *title = g_strdup_printf("%s of %s", fault_descriptions[fault->kind].name,
						 fault->target.name);

	rule.channel = fault->target.channel;
	rule.damage = (enum damage)(fault->kind - FAULT_DROP);

	const struct counted_fault counted = { network_impose(injector->network, &rule),
					       g_intern_string(title) };

	g_array_append_vals(injector->counted, &counted, rule.count != 0);
	return counted.rule;
}

const char *injector_inject(struct injector *injector, const struct fault_target *target,
			    enum fault_kind kind, const struct fault_options *options)
{
	struct field *field = injector->field;

	trace_note(field->trace, "inject %s %s", target->name, fault_descriptions[kind].name);
	if (kind >= FAULT_MISSED_CYCLE) {
		injector->links[target->element->index]->may_restart = true;
		field->rig->operations->upset(field->rig, target->element->index,
					      (enum rig_upset)(kind - FAULT_MISSED_CYCLE));
		return NULL;
	}
	if (kind == FAULT_INSERT)
		return network_insert(injector->network, target->channel, options->telegrams.kind)
			       ? NULL
			       : "no line telegram has passed there, so there is none to imitate";

	struct fault *fault = g_new(struct fault, 1);

	*fault = (struct fault){ injector, *target, kind, .expiry.due_ns = NEVER };
	for (guint i = injector->faults->len; i-- > 0;)
		if (replaces(fault, injector->faults->pdata[i]))
			forget(injector->faults->pdata[i]);
	g_ptr_array_add(injector->faults, fault);
	timer_init(&fault->expiry, mend, fault);
	if (options->duration_ns != NEVER)
		agenda_set(field->agenda, &fault->expiry,
			   field->agenda->now_ns + options->duration_ns);
	if (target->scopes == SCOPE_CHANNEL)
		fault->rule = impose(injector, fault, options->telegrams);
	apply(fault, true);
	return NULL;
}

static bool is_within(const struct channel *part, const struct channel *whole)
{
	const bool is_along = part->from == whole->from && part->to == whole->to;
	const bool is_against = part->from == whole->to && part->to == whole->from;

	return whole->is_both_ways ? is_along || is_against : is_along && !part->is_both_ways;
}

static bool is_part_of(const struct fault_target *part, const struct fault_target *whole)
{
	if (part->scopes == SCOPE_CHANNEL && whole->scopes == SCOPE_CHANNEL)
		return is_within(&part->channel, &whole->channel);
	return part->name == whole->name ||
	       (whole->wire == NULL && whole->element != NULL && part->element == whole->element);
}

void injector_repair(struct injector *injector, const struct fault_target *target)
{
	for (guint i = injector->faults->len; i-- > 0;) {
		struct fault *fault = injector->faults->pdata[i];

		if (is_part_of(&fault->target, target))
			mend(fault);
	}
}

const char *injector_unused_fault(const struct injector *injector)
{
	for (guint i = 0; i < injector->counted->len; i++) {
		const struct counted_fault *fault =
			&g_array_index(injector->counted, struct counted_fault, i);

		if (network_rule_is_unused(injector->network, fault->rule))
			return fault->title;
	}
	return NULL;
}
