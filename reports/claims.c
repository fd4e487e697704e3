#include "reports/claims.h"

#include "reports/plain_text.h"

void claims_clear(struct claims *claims)
{
	g_clear_pointer(&claims->list, g_array_unref);
	g_clear_pointer(&claims->places, g_hash_table_unref);
}

void claims_add(struct claims *claims, struct claim claim)
{
	if (claims->list == NULL) {
		claims->list = g_array_new(FALSE, FALSE, sizeof(struct claim));
		claims->places =
			g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_hash_table_unref);
	}

	GHashTable *places = g_hash_table_lookup(claims->places, claim.clause);

	if (places == NULL) {
		places = g_hash_table_new(NULL, NULL);
		g_hash_table_insert(claims->places, (void *)claim.clause, places);
	}

	const guint place = GPOINTER_TO_UINT(g_hash_table_lookup(places, claim.element));

	if (place == 0) {
		g_array_append_vals(claims->list, &claim, 1);
		g_hash_table_insert(places, (void *)claim.element,
				    GUINT_TO_POINTER(claims->list->len));
	} else if (claims_at(claims, place - 1)->why_not == NULL) {
		g_array_index(claims->list, struct claim, place - 1).why_not = claim.why_not;
	}
}

const struct claim *claims_find(const struct claims *claims, const char *clause,
				const char *element)
{
	GHashTable *places =
		claims->places != NULL ? g_hash_table_lookup(claims->places, clause) : NULL;
	const guint place =
		places != NULL ? GPOINTER_TO_UINT(g_hash_table_lookup(places, element)) : 0;

	return place > 0 ? claims_at(claims, place - 1) : NULL;
}

static json_t *member(json_t *object, const char *key, json_t *(*make)(void))
{
	if (json_object_get(object, key) == NULL)
		json_object_set_new(object, key, make());
	return json_object_get(object, key);
}

void claims_write_json(const struct claims *claims, json_t *scenario)
{
	json_t *tried = json_object(), *left_out = json_object();

	for (guint i = 0; i < claims_count(claims); i++) {
		const struct claim *claim = claims_at(claims, i);
		json_t *elements = claim->why_not == NULL
					   ? member(tried, claim->clause, json_array)
					   : member(member(left_out, claim->clause, json_object),
						    claim->why_not, json_array);

		json_array_append_new(elements, json_string(claim->element));
	}
	if (json_object_size(tried) > 0)
		json_object_set(scenario, "claims", tried);
	if (json_object_size(left_out) > 0)
		json_object_set(scenario, "not_tried", left_out);
	json_decref(tried);
	json_decref(left_out);
}

static bool read_elements(const json_t *elements, const char *clause, const char *why_not,
			  struct claims *claims)
{
	struct claim claim = { plain_text_interned(clause), NULL, plain_text_interned(why_not) };

	for (size_t i = 0; i < json_array_size(elements); i++) {
		claim.element = plain_text_interned(json_string_value(json_array_get(elements, i)));
		if (claim.element == NULL)
			return false;
		claims_add(claims, claim);
	}
	return json_is_array(elements);
}

bool claims_read_json(const json_t *scenario, struct claims *claims)
{
	json_t *tried = json_object_get(scenario, "claims");
	json_t *left_out = json_object_get(scenario, "not_tried");
	json_t *elements = NULL, *reasons = NULL;
	const char *clause = NULL, *why_not = NULL;
	bool is_whole = (tried == NULL || json_is_object(tried)) &&
			(left_out == NULL || json_is_object(left_out));

	json_object_foreach(tried, clause, elements) is_whole &=
		read_elements(elements, clause, NULL, claims);
	json_object_foreach(left_out, clause, reasons)
	{
		is_whole &= json_is_object(reasons);
		json_object_foreach(reasons, why_not, elements) is_whole &=
			read_elements(elements, clause, why_not, claims);
	}
	return is_whole;
}
