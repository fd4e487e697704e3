#include "reports/catalogue.h"

#include "reports/json_value.h"

static void clear_clause(void *clause)
{
	g_ptr_array_unref(((struct clause *)clause)->elements);
}

static void clear_catalogue(void *data)
{
	struct catalogue *catalogue = data;

	g_array_unref(catalogue->clauses);
	g_hash_table_unref(catalogue->by_id);
	json_decref(catalogue->json);
}

static bool add_clause(struct catalogue *catalogue, const json_t *object)
{
	const json_t *elements = json_object_get(object, "elements");
	const struct clause clause = { json_interned_in(object, "id"),
				       json_interned_in(object, "text"),
				       json_interned_in(object, "why"), g_ptr_array_new() };

	g_array_append_vals(catalogue->clauses, &clause, 1);
	for (size_t i = 0; i < json_array_size(elements); i++) {
		const char *name = json_string_value(json_array_get(elements, i));

		if (name == NULL)
			return false;
		g_ptr_array_add(clause.elements, (void *)plain_text_interned(name));
	}
	return clause.id != NULL && clause.text != NULL && json_is_array(elements);
}

struct catalogue *catalogue_new(json_t *array)
{
	struct catalogue *catalogue = g_rc_box_new(struct catalogue);
	bool is_whole = json_is_array(array);

	*catalogue = (struct catalogue){ g_array_new(FALSE, FALSE, sizeof(struct clause)),
					 g_hash_table_new(NULL, NULL), json_incref(array) };
	g_array_set_clear_func(catalogue->clauses, clear_clause);
	for (size_t i = 0; i < json_array_size(array) && is_whole; i++)
		is_whole = add_clause(catalogue, json_array_get(array, i));
	for (guint i = 0; i < catalogue->clauses->len && is_whole; i++)
		is_whole = g_hash_table_insert(catalogue->by_id,
					       (void *)catalogue_at(catalogue, i)->id,
					       (void *)catalogue_at(catalogue, i));
	if (is_whole)
		return catalogue;
	catalogue_unref(catalogue);
	return NULL;
}

struct catalogue *catalogue_ref(struct catalogue *catalogue)
{
	return catalogue != NULL ? g_rc_box_acquire(catalogue) : NULL;
}

void catalogue_unref(struct catalogue *catalogue)
{
	if (catalogue != NULL)
		g_rc_box_release_full(catalogue, clear_catalogue);
}
