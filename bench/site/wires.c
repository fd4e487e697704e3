#include "bench/site/wires.h"

#include <string.h>

static const char *const lamp_words[] = { "red", "yellow", "green", "white", NULL };

enum direction {
	FROM_TARGET,
	TO_TARGET,
};

static void add(struct site *site, const struct site_element *element, const char *owner,
		const char *suffix, enum direction direction, size_t slot)
{
	g_autofree char *name = g_strconcat(owner, ".", suffix, NULL);
	const struct site_wire wire = { g_intern_string(name), element, direction == TO_TARGET,
					slot };

	g_array_append_vals(site->wires, &wire, 1);
}

static void add_signal(struct site *site, const struct site_signal *signal)
{
	const struct site_element *element = &signal->element;
	const struct site_counts *counts = &site->tables.counts;
	const bool is_main = signal->kind != SIGNAL_SHUNT;
	const bool has_lamp[LAMP_COUNT] = { true, is_main, is_main, signal->has_white };

	for (unsigned int lamp = 0; lamp < LAMP_COUNT; lamp++)
		if (has_lamp[lamp])
			add(site, element, element->name, lamp_words[lamp], FROM_TARGET,
			    slot_signal_lamp(counts, element->index, (enum lamp)lamp));
	add(site, element, element->name, "proved", TO_TARGET,
	    slot_signal_proved(counts, element->index));
}

static void add_element(struct site *site, const struct site_element *element)
{
	const struct site_counts *counts = &site->tables.counts;
	const char *name = element->name;
	const uint16_t index = element->index;

	if (element->kind == ELEMENT_SECTION) {
		if (!section_counts_axles((const struct site_section *)element))
			add(site, element, name, "clear", TO_TARGET, slot_section_clear(index));
	} else if (element->kind == ELEMENT_POINT) {
		add(site, element, name, "to_normal", FROM_TARGET,
		    slot_point_drive(index, POSITION_NORMAL));
		add(site, element, name, "to_reverse", FROM_TARGET,
		    slot_point_drive(index, POSITION_REVERSE));
		add(site, element, name, "at_normal", TO_TARGET,
		    slot_point_detection(counts, index, POSITION_NORMAL));
		add(site, element, name, "at_reverse", TO_TARGET,
		    slot_point_detection(counts, index, POSITION_REVERSE));
	} else if (element->kind == ELEMENT_SIGNAL) {
		add_signal(site, (const struct site_signal *)element);
	} else if (element->kind == ELEMENT_LOCK) {
		add(site, element, name, "release", FROM_TARGET, slot_lock_release(counts, index));
		add(site, element, name, "locked", TO_TARGET, slot_lock_locked(counts, index));
	}
}

static void check_name_is_free(const struct site *site, const char *probe,
			       struct problems *problems)
{
	const struct site_element *element = site_find(site, probe);

	if (element != NULL)
		problems_error(problems, (struct place){ site->file, element->line },
			       "%s \"%s\" has the name of a wire or a probe; choose another",
			       element_kind_words[element->kind], probe);
}

static void check_report_names(const struct site *site, const char *owner,
			       struct problems *problems)
{
	g_autofree char *status = g_strconcat(owner, ".status", NULL);
	g_autofree char *control = g_strconcat(owner, ".control", NULL);

	check_name_is_free(site, status, problems);
	check_name_is_free(site, control, problems);
}

static int compare_names(const void *one, const void *other)
{
	return strcmp((*(const struct declaration *const *)one)->name,
		      (*(const struct declaration *const *)other)->name);
}

static void add_extra_wires(struct draft *draft)
{
	GPtrArray *declarations = draft->declarations[DECLARED_WIRE];
	struct site *site = draft->site;
	g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);

	for (guint i = 0; i < site->wires->len; i++)
		g_hash_table_add(taken, (void *)site_wire_at(site, i)->name);
	g_ptr_array_sort(declarations, compare_names);
	for (guint i = 0; i < declarations->len; i++) {
		const struct declaration *declared = declarations->pdata[i];
		const struct site_wire wire = { declared->name, NULL,
						declared->variety == TO_TARGET, SITE_NO_SLOT };

		if (!g_hash_table_add(taken, (void *)wire.name) ||
		    g_str_has_suffix(wire.name, ".status") ||
		    g_str_has_suffix(wire.name, ".control"))
			draft_error(draft, declared,
				    "has the name of another wire or a probe; choose another");
		else if (draft_name_is_free(draft, declared, wire.name))
			g_array_append_vals(site->wires, &wire, 1);
	}
}

void wires_build(struct draft *draft)
{
	struct site *site = draft->site;
	struct problems *problems = draft->problems;

	for (unsigned int kind = 0; kind < ELEMENT_KIND_COUNT; kind++) {
		for (guint i = 0; i < site->elements[kind]->len; i++) {
			const struct site_element *element = site->elements[kind]->pdata[i];

			add_element(site, element);
			check_report_names(site, element->name, problems);
		}
	}
	check_report_names(site, "system", problems);
	for (guint i = 0; i < site->heads->len; i++) {
		const char *joint = ((struct site_head *)site->heads->pdata[i])->joint->name;

		add(site, NULL, joint, "a", TO_TARGET,
		    slot_head_sensor(&site->tables.counts, i, SENSOR_A));
		add(site, NULL, joint, "b", TO_TARGET,
		    slot_head_sensor(&site->tables.counts, i, SENSOR_B));
	}
	for (guint i = 0; i < site->wires->len; i++)
		check_name_is_free(site, site_wire_at(site, i)->name, problems);
	add_extra_wires(draft);
}
