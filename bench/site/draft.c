#include "bench/site/draft.h"

#include "bench/text/suggest.h"

/* Probes and fault targets that every site has. */
static const char *const reserved_names[] = { "system", "link", "radio", NULL };

void draft_clear(struct draft *draft)
{
	for (size_t kind = 0; kind < DECLARED_KIND_COUNT; kind++) {
		GPtrArray *declarations = draft->declarations[kind];

		for (guint i = 0; i < declarations->len; i++) {
			struct declaration *declaration = declarations->pdata[i];

			for (size_t list = 0; list < LIST_COUNT; list++)
				if (declaration->lists[list] != NULL)
					g_array_unref(declaration->lists[list]);
			g_free(declaration);
		}
		g_ptr_array_unref(declarations);
	}
	g_hash_table_unref(draft->faulty_names);
}

G_GNUC_PRINTF(4, 0)
static void report(struct draft *draft, const struct declaration *declaration, bool is_error,
		   const char *format, va_list arguments)
{
	g_autofree char *cause = g_strdup_vprintf(format, arguments);

	(is_error ? problems_error : problems_warning)(draft->problems, declaration->place,
						       "%s%s%s", declaration->owner,
						       cause[0] == ':' ? "" : " ", cause);
}

void draft_error(struct draft *draft, const struct declaration *declaration, const char *format,
		 ...)
{
	va_list arguments;

	va_start(arguments, format);
	report(draft, declaration, true, format, arguments);
	va_end(arguments);
}

void draft_mismatch(struct draft *draft, const struct declaration *declaration, const char *format,
		    ...)
{
	va_list arguments;

	va_start(arguments, format);
	report(draft, declaration, !draft->unchecked, format, arguments);
	va_end(arguments);
}

void *draft_find(struct draft *draft, const struct declaration *declaration, const char *name,
		 enum element_kind kind)
{
	struct site_element *element = site_find(draft->site, name);

	if (element != NULL && element->kind == kind)
		return element;
	/* Looking for the nearest name takes long in a large site, so only do it to show it. */
	if (!g_hash_table_contains(draft->faulty_names, name))
		draft_error(draft, declaration, ": %s",
			    problems_are_full(draft->problems)
				    ? ""
				    : site_why_not(draft->site, name, KIND_BIT(kind)));
	return NULL;
}

struct site_joint *draft_find_joint(struct draft *draft, const struct declaration *declaration,
				    const char *name, bool ends_only)
{
	struct site_joint *joint = site_find_joint(draft->site, name);

	if (joint == NULL && !g_hash_table_contains(draft->faulty_names, name))
		draft_error(draft, declaration, ": there is no joint \"%s\"%s", name,
			    problems_are_full(draft->problems)
				    ? ""
				    : site_nearest_joint(draft->site, name, ends_only));
	return joint;
}

bool draft_name_is_free(struct draft *draft, const struct declaration *declaration,
			const char *name)
{
	const struct site_element *other = site_find(draft->site, name);

	if (other != NULL)
		draft_error(draft, declaration, ": the name \"%s\" is taken by the %s at line %u",
			    name, element_kind_words[other->kind], other->line);
	else if (word_index(reserved_names, name) >= 0)
		draft_error(draft, declaration,
			    ": the name \"%s\" is the bench's own; choose another", name);
	else
		return true;
	g_hash_table_add(draft->faulty_names, (void *)name);
	return false;
}

void *draft_add(struct draft *draft, const struct declaration *declaration, const char *name,
		enum element_kind kind, size_t size)
{
	if (!draft_name_is_free(draft, declaration, name))
		return NULL;
	return site_add(draft->site, kind, name, declaration->place.line, size);
}
