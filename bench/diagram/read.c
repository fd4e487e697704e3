#include "bench/diagram/read.h"

#include <stdlib.h>
#include <string.h>

#include "bench/diagram/mermaid.h"
#include "bench/diagram/plantuml.h"
#include "bench/diagram/scan.h"
#include "bench/text/source.h"

enum language {
	LANGUAGE_UNKNOWN,
	LANGUAGE_PLANTUML,
	LANGUAGE_MERMAID,
	LANGUAGE_MARKDOWN,
};

static const char *identify_on_disk(const char *path)
{
	/* A pipe or a device might never end. */
	char *real = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? realpath(path, NULL) : NULL;
	const char *identity = g_intern_string(real);

	free(real);
	return identity;
}

const struct diagram_files diagram_files_on_disk = { identify_on_disk, source_read };

static enum language language_of(const char *path)
{
	const char *dot = strrchr(path, '.');
	const char *suffix = dot != NULL ? dot + 1 : "";
	enum language language = LANGUAGE_UNKNOWN;

	if (scan_any_keyword(&suffix, WORDS("puml", "plantuml", "pu", "wsd")) >= 0)
		language = LANGUAGE_PLANTUML;
	else if (scan_any_keyword(&suffix, WORDS("mmd", "mermaid")) >= 0)
		language = LANGUAGE_MERMAID;
	else if (scan_any_keyword(&suffix, WORDS("md", "markdown")) >= 0)
		language = LANGUAGE_MARKDOWN;
	return *suffix == '\0' ? language : LANGUAGE_UNKNOWN;
}

bool diagram_is_named(const char *path)
{
	return language_of(path) != LANGUAGE_UNKNOWN;
}

/* A block may stand in a quotation or a list. */
static const char *past_margin(const char *text, const char *marks)
{
	return text + strspn(text, marks);
}

/* The length of the fence that the text begins with, or 0. */
static size_t fence_size(const char *text)
{
	const size_t size = strspn(text, (const char[]){ *text, '\0' });

	if (size < 3 || strchr("`~:", *text) == NULL)
		return 0;
	return *text == '`' && strchr(text + size, '`') != NULL ? 0 : size;
}

static bool is_mermaid_fence(const char *fence)
{
	const char *info = past_margin(fence + fence_size(fence), " \t{.");

	return scan_keyword(&info, "mermaid") && *info != '-';
}

/* Returns the index of the line that ends the block. */
static guint read_block(struct document *document, const GArray *lines, guint start,
			const char *fence)
{
	g_autoptr(GArray) block = g_array_new(FALSE, FALSE, sizeof(struct line));
	guint end = start + 1;

	for (; end < lines->len; end++) {
		struct line line = *line_at(lines, end);

		line.text = past_margin(line.text, "> \t");
		if (*line.text == *fence && fence_size(line.text) >= fence_size(fence) &&
		    line.text[fence_size(line.text)] == '\0')
			break;
		g_array_append_vals(block, &line, 1);
	}
	if (is_mermaid_fence(fence) && mermaid_read(document, block) && end == lines->len)
		problems_error(document->problems, line_at(lines, start)->place,
			       "this block has no closing fence; is the file cut short?");
	return end;
}

static void read_markdown(struct document *document, const GArray *lines)
{
	for (guint i = 0; i < lines->len; i++) {
		const char *fence = past_margin(line_at(lines, i)->text, "> \t-*+.0123456789");

		/* Other blocks between colons hold Markdown. */
		if (fence_size(fence) > 0 && (*fence != ':' || is_mermaid_fence(fence)))
			i = read_block(document, lines, i, fence);
	}
}

static void read_text(struct document *document, const char *path, const char *text,
		      const struct diagram_files *files)
{
	g_autoptr(GArray) lines = document_split(document, path, text);
	const enum language language = language_of(path);

	if (language == LANGUAGE_PLANTUML ||
	    (language == LANGUAGE_UNKNOWN && strstr(text, "@startuml") != NULL))
		plantuml_read(document, lines, files);
	else if (language == LANGUAGE_MARKDOWN || !mermaid_read(document, lines))
		read_markdown(document, lines);
}

struct document *diagram_read(const char *path, const struct diagram_files *files,
			      struct problems *problems)
{
	struct document *document = document_new(problems);
	const struct place place = { g_intern_string(path), 0 };
	const uint32_t errors = problems_error_count(problems);
	g_autofree char *text = files->read(path, problems);

	if (text != NULL)
		read_text(document, place.file, text, files);
	if (document->diagrams->len == 0 && problems_error_count(problems) == errors)
		problems_error(problems, place,
			       "holds no sequence diagram; one begins with @startuml in PlantUML, "
			       "and with sequenceDiagram in Mermaid");
	return document;
}

bool diagram_is_in(const char *path)
{
	if (language_of(path) != LANGUAGE_MARKDOWN)
		return diagram_is_named(path);

	struct problems *problems = problems_new();
	struct document *document = document_new(problems);
	g_autofree char *text = identify_on_disk(path) != NULL ? source_read(path, problems) : NULL;

	if (text != NULL && strcasestr(text, "sequenceDiagram") != NULL)
		read_text(document, g_intern_string(path), text, &diagram_files_on_disk);

	/* What cannot be read may hold one, and must not be passed over in silence. */
	const bool has_one = document->diagrams->len > 0 || problems_error_count(problems) > 0;

	document_free(document);
	problems_free(problems);
	return has_one;
}
