#include "bench/diagram/preprocess.h"

#include <string.h>

#include "bench/diagram/macros.h"
#include "bench/diagram/plantuml_source.h"
#include "bench/diagram/scan.h"

#define EXPANSION_SIZE_MAX (10 * (size_t)DIAGRAM_LINE_SIZE_MAX)

/* A file, or what a line's macros have turned into. */
struct frame {
	GArray *lines;
	guint next;
	const char *identity; /* of a file, with the part that was asked for; else NULL */
};

enum branch_state {
	BRANCH_TAKEN,
	BRANCH_AWAITED,
	BRANCH_PAST,
};

struct preprocessor {
	struct diagram *diagram;
	struct document *document;
	const struct diagram_files *files;
	GHashTable *macros;
	GHashTable *included;
	GArray *output;
	struct frame frames[INCLUDE_DEPTH_MAX + 1];
	guint depth;
	enum branch_state branches[DIAGRAM_DEPTH_MAX];
	guint branch_depth;
	struct place branch_place; /* of the outermost */
	struct place place;
	bool has_failed;
};

static void fail(struct preprocessor *self, const char *cause)
{
	problems_error(self->document->problems, self->place, "%s", cause);
	self->has_failed = true;
}

static void give_up_on(struct preprocessor *self, const char *text)
{
	diagram_add_gap(self->diagram, self->place,
			"the bench cannot follow \"%.100s\"; write out what it stands for", text);
}

static void push(struct preprocessor *self, GArray *lines, const char *identity)
{
	if (self->depth < G_N_ELEMENTS(self->frames)) {
		self->frames[self->depth++] = (struct frame){ lines, 0, identity };
		return;
	}
	g_array_unref(lines);
	fail(self, "includes and macros are nested deeper than the limit of " G_STRINGIFY(
			   INCLUDE_DEPTH_MAX));
}

static bool is_being_read(const struct preprocessor *self, const char *identity)
{
	for (guint i = 0; i < self->depth; i++)
		if (g_strcmp0(self->frames[i].identity, identity) == 0)
			return true;
	return false;
}

static void push_file(struct preprocessor *self, const char *path, const char *part,
		      const char *identity, bool is_sub)
{
	g_autofree char *text = self->files->read(path, self->document->problems);

	if (text == NULL) {
		self->has_failed = true;
		return;
	}

	g_autoptr(GArray) lines = document_split(self->document, g_intern_string(path), text);

	if (plantuml_select_part(lines, part, is_sub))
		push(self, plantuml_clean(self->document, lines, 0, lines->len), identity);
	else
		diagram_add_gap(self->diagram, self->place, "\"%.200s\" has no part \"%.100s\"",
				path, part != NULL ? part : "");
}

/* As in PlantUML, a plain !include takes a file only the first time. */
static void include(struct preprocessor *self, const char *operand, bool repeats, bool is_sub)
{
	g_autofree char *expanded =
		macros_expand(self->macros, operand, EXPANSION_SIZE_MAX, &(bool){ false });
	const char *at = expanded != NULL ? expanded : operand;
	g_autofree char *quoted = scan_quoted(&at);
	g_auto(GStrv) pieces = g_strsplit(quoted != NULL ? quoted : at, "!", 2);
	const char *part = pieces[0] != NULL ? pieces[1] : NULL;
	const char *name = pieces[0] != NULL ? g_strdelimit(pieces[0], "\\", '/') : "";
	g_autofree char *folder = g_path_get_dirname(self->place.file);
	g_autofree char *path = g_path_is_absolute(name) || strcmp(folder, ".") == 0
					? g_strdup(name)
					: g_build_filename(folder, name, NULL);
	const char *file = self->files->identify(path);

	if (file == NULL) {
		diagram_add_gap(self->diagram, self->place, "the include \"%.200s\" is not there%s",
				name,
				*name == '<' || strstr(name, "://") != NULL
					? "; the bench reads only local files"
					: "");
		return;
	}

	g_autofree char *key = g_strjoin("!", file, part, NULL);
	const char *identity = document_keep(self->document, key);

	if (is_being_read(self, identity)) {
		g_autofree char *cause =
			g_strdup_printf("the includes form a loop: \"%s\" includes itself", name);

		fail(self, cause);
	} else if (g_hash_table_add(self->included, (void *)identity) || repeats) {
		push_file(self, path, part, identity, is_sub);
	}
}

static enum branch_state decide(struct preprocessor *self, const char *line, const char *at)
{
	const int truth = macros_test(self->macros, at);

	if (truth < 0)
		give_up_on(self, line);
	return truth != 0 ? BRANCH_TAKEN : BRANCH_AWAITED;
}

static bool is_skipping(const struct preprocessor *self)
{
	return self->branch_depth > 0 && self->branches[self->branch_depth - 1] != BRANCH_TAKEN;
}

static void open_branch(struct preprocessor *self, const char *line, int word, const char *at)
{
	enum branch_state state = BRANCH_PAST;

	if (self->branch_depth == DIAGRAM_DEPTH_MAX) {
		fail(self,
		     "!if is nested deeper than the limit of " G_STRINGIFY(DIAGRAM_DEPTH_MAX));
		return;
	}
	if (!is_skipping(self) && word == 0)
		state = decide(self, line, at);
	else if (!is_skipping(self) && strpbrk(at, "&|!(") != NULL)
		state = decide(self, line, "");
	else if (!is_skipping(self))
		state = g_hash_table_contains(self->macros, at) == (word == 1) ? BRANCH_TAKEN
									       : BRANCH_AWAITED;
	if (self->branch_depth == 0)
		self->branch_place = self->place;
	self->branches[self->branch_depth++] = state;
}

static bool read_branching(struct preprocessor *self, const char *line)
{
	const char *at = line;
	const int word = scan_any_keyword(
		&at, WORDS("!if", "!ifdef", "!ifndef", "!elseif", "!else", "!endif"));

	if (word < 0)
		return false;
	if (word <= 2) {
		open_branch(self, line, word, at);
	} else if (self->branch_depth == 0) {
		fail(self, "there is no !if before this line");
	} else if (word == 5) {
		self->branch_depth--;
	} else {
		enum branch_state *state = &self->branches[self->branch_depth - 1];

		if (*state != BRANCH_AWAITED)
			*state = BRANCH_PAST;
		else
			*state = word == 4 ? BRANCH_TAKEN : decide(self, line, at);
	}
	return true;
}

/* The lines up to the end of a definition. */
static char *take_body(struct preprocessor *self)
{
	struct frame *frame = &self->frames[self->depth - 1];
	GString *body = g_string_new(NULL);

	while (frame->next < frame->lines->len) {
		const char *text = line_at(frame->lines, frame->next++)->text;
		const char *at = text;

		if (scan_any_text(&at, WORDS("!end ", "!end")) >= 0 &&
		    scan_any_keyword(&at, WORDS("definelong", "procedure", "function")) >= 0)
			return g_string_free(body, FALSE);
		g_string_append_printf(body, "%s%s", body->len > 0 ? "\n" : "", text);
	}
	fail(self, "this definition has no end");
	return g_string_free(body, FALSE);
}

static bool read_definition(struct preprocessor *self, const char *line)
{
	const char *at = line + 1;

	while (scan_any_keyword(&at, WORDS("unquoted", "final")) >= 0)
		continue;

	const int word =
		scan_any_keyword(&at, WORDS("define", "definelong", "procedure", "function"));
	const char *name = at;
	struct macro *macro = word >= 0 ? macros_define(self->macros, &at) : NULL;

	if (macro == NULL)
		return false;

	char *body = NULL;

	/* A word gets its value now, as a variable does. */
	if (word == 0 && macro->parameters == NULL)
		body = macros_expand_word(self->macros, name, at);
	else
		body = word == 0 || *at != '\0' ? g_strdup(at) : take_body(self);
	if (body == NULL) {
		fail(self, LINE_TOO_LONG);
		return true;
	}
	g_free(macro->body);
	macro->body = body;
	/* A function computes its value, which the bench does not. */
	if (word == 3 && (*at != '\0' || strstr(macro->body, "!return") != NULL)) {
		give_up_on(self, line);
		*macro->body = '\0';
	}
	return true;
}

static bool read_assignment(struct preprocessor *self, const char *at)
{
	scan_space(&at);
	scan_any_keyword(&at, WORDS("global", "local"));

	g_autofree char *name = macros_scan_name(&at);
	const char *head = name;

	scan_space(&at);

	const int form = name != NULL ? scan_any_text(&at, WORDS("=", "?=")) : -1;
	g_autofree char *value = form >= 0 ? macros_evaluate(self->macros, &at) : NULL;

	if (value == NULL || *at != '\0')
		return false;
	if (form == 0 || !g_hash_table_contains(self->macros, name)) {
		struct macro *macro = macros_define(self->macros, &head);

		g_free(macro->body);
		macro->body = g_steal_pointer(&value);
	}
	return true;
}

static void read_directive(struct preprocessor *self, const char *line)
{
	const char *at = line + 1;
	const int word = scan_any_keyword(
		&at, WORDS("include", "include_once", "includeurl", "include_many", "includesub"));

	if (word >= 0)
		include(self, at, word >= 3, word == 4);
	else if (scan_keyword(&at, "undef"))
		g_hash_table_remove(self->macros, at);
	else if (scan_any_keyword(&at, WORDS("pragma", "theme", "startsub", "endsub", "log",
					     "option")) < 0 &&
		 !read_definition(self, line) && !read_assignment(self, at))
		give_up_on(self, line);
}

/* What a call gives is read again, since it may hold macros and directives. */
static void read_text(struct preprocessor *self, const struct line *line)
{
	bool has_call = false;
	g_autofree char *expanded =
		macros_expand(self->macros, line->text, EXPANSION_SIZE_MAX, &has_call);

	if (expanded == NULL) {
		fail(self, LINE_TOO_LONG);
	} else if (strcmp(expanded, line->text) == 0) {
		g_array_append_vals(self->output, line, 1);
	} else {
		GArray *lines = document_split(self->document, line->place.file, expanded);

		for (guint i = 0; i < lines->len; i++)
			g_array_index(lines, struct line, i).place = line->place;
		if (has_call) {
			push(self, lines, NULL);
			return;
		}
		g_array_append_vals(self->output, lines->data, lines->len);
		g_array_unref(lines);
	}
}

static void read_line(struct preprocessor *self, const struct line *line)
{
	self->place = line->place;
	if (strlen(line->text) > DIAGRAM_LINE_SIZE_MAX)
		fail(self, LINE_TOO_LONG);
	else if (read_branching(self, line->text) || is_skipping(self))
		return;
	else if (*line->text != '!')
		read_text(self, line);
	/* A variable can make a short line into a long value. */
	else if (document_admit(self->document, line->place, DIAGRAM_LINE_SIZE_MAX / 10))
		read_directive(self, line->text);
}

GArray *preprocess(struct diagram *diagram, const GArray *lines, guint start, guint end,
		   const struct diagram_files *files)
{
	g_autoptr(GHashTable) macros = macros_new();
	g_autoptr(GHashTable) included = g_hash_table_new(g_str_hash, g_str_equal);
	g_autoptr(GArray) output = g_array_new(FALSE, FALSE, sizeof(struct line));
	struct preprocessor self = { diagram, diagram->document, files,
				     macros,  included,          .output = output };

	push(&self, plantuml_clean(self.document, lines, start, end),
	     files->identify(diagram->place.file));
	while (self.depth > 0) {
		struct frame *frame = &self.frames[self.depth - 1];

		self.has_failed |= self.document->line_count > DIAGRAM_LINES_MAX;
		if (frame->next < frame->lines->len && !self.has_failed)
			read_line(&self, line_at(frame->lines, frame->next++));
		else
			g_array_unref(self.frames[--self.depth].lines);
	}
	self.place = self.branch_place;
	if (self.branch_depth > 0 && !self.has_failed)
		fail(&self, "this has no !endif");
	return self.has_failed ? NULL : g_steal_pointer(&output);
}
