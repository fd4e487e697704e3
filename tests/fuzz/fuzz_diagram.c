/*
 * The diagram reader. An input is read in every language. Form feeds divide it into files, so
 * that includes have something to find: the first is the diagram, the others are "1", "2" and "3".
 */
#include <string.h>

#include "bench/diagram/condition.h"
#include "bench/diagram/markup.h"
#include "bench/diagram/phrase.h"
#include "bench/diagram/read.h"

#define FILES_MAX 4

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static GStrv texts;

static const char *text_of(const char *path)
{
	if (strcmp(path, "0.puml") == 0 || strcmp(path, "0.mmd") == 0 || strcmp(path, "0.md") == 0)
		return texts[0] != NULL ? texts[0] : "";
	if (path[0] >= '1' && path[0] < '0' + (int)g_strv_length(texts) && path[1] == '\0')
		return texts[path[0] - '0'];
	return NULL;
}

static const char *identify(const char *path)
{
	return text_of(path) != NULL ? g_intern_string(path) : NULL;
}

static char *read_text(const char *path, struct problems *problems)
{
	(void)problems;
	return g_strdup(text_of(path));
}

static void read_as_step(const struct item *item)
{
	struct constraint constraint = CONSTRAINT_NONE;
	g_autofree char *error = NULL;
	g_autofree char *rest = phrase_take_constraints(item->plain, &constraint, &error);
	g_autofree char *escaped = markup_escape(item->plain);
	g_autofree char *restored = markup_remove(escaped);
	int64_t duration_ns = 0;

	g_assert(strcmp(restored, item->plain) == 0);
	g_assert((rest == NULL) != (error == NULL));
	g_array_unref(phrase_split(item->plain));
	condition_free(condition_parse(item->plain));
	if (phrase_read_delay(item->plain, &duration_ns))
		g_assert(duration_ns >= 0 && duration_ns <= DURATION_MAX);
}

/* What the rest of the bench relies on. */
static void check_diagram(const struct diagram *diagram)
{
	int depth = 0;

	for (guint i = 0; i < diagram->items->len; i++) {
		const struct item *item = diagram_item(diagram, i);

		depth += (item->kind == ITEM_OPEN) - (item->kind == ITEM_END);
		g_assert(depth >= (item->kind == ITEM_BRANCH) && depth <= DIAGRAM_DEPTH_MAX);
		g_assert(item->place.line > 0 && g_utf8_validate(item->text, -1, NULL));
		g_assert(item->kind != ITEM_MESSAGE || (g_utf8_validate(item->from, -1, NULL) &&
							g_utf8_validate(item->to, -1, NULL)));
		read_as_step(item);
	}
	g_assert(depth == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const char *const paths[] = { "0.puml", "0.mmd", "0.md" };
	static const struct diagram_files files = { identify, read_text };
	g_autofree char *input = g_strndup((const char *)data, size);

	texts = g_strsplit(input != NULL ? input : "", "\f", FILES_MAX);
	for (size_t i = 0; i < G_N_ELEMENTS(paths); i++) {
		struct problems *problems = problems_new();
		struct document *document = diagram_read(paths[i], &files, problems);
		const bool is_read = problems_error_count(problems) == 0;

		g_assert(!is_read || document->diagrams->len > 0);
		for (guint j = 0; is_read && j < document->diagrams->len; j++)
			check_diagram(document->diagrams->pdata[j]);
		document_free(document);
		problems_free(problems);
	}
	g_strfreev(texts);
	return 0;
}
