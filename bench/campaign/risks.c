#include "bench/campaign/risks.h"

#include <string.h>

#include "bench/lua/reader.h"
#include "bench/monitors/hazard.h"
#include "bench/replay/supervisor.h"
#include "bench/text/suggest.h"
#include "reports/plain_text.h"

#define RISKS_MAX 10000

struct risk {
	struct place place;
	GPtrArray *targets; /* these four hold interned words */
	GPtrArray *faults;
	GPtrArray *hazards; /* these two are empty for any */
	GPtrArray *scenarios;
	const char *reason;
	bool is_used;
};

struct risks {
	const struct site *site;
	GArray *targets; /* all that the site has */
	GArray *entries;
	struct problems *problems; /* only while it loads */
};

static void clear_risk(void *data)
{
	const struct risk *risk = data;

	g_ptr_array_unref(risk->targets);
	g_ptr_array_unref(risk->faults);
	g_ptr_array_unref(risk->hazards);
	g_ptr_array_unref(risk->scenarios);
}

static bool any_matches(const GPtrArray *patterns, const char *name)
{
	for (guint i = 0; i < patterns->len && name != NULL; i++)
		if (g_pattern_match_simple(patterns->pdata[i], name))
			return true;
	return false;
}

static void check_target(struct reader *reader, const struct risks *risks, const char *pattern)
{
	for (guint i = 0; i < risks->targets->len; i++)
		if (g_pattern_match_simple(
			    pattern, g_array_index(risks->targets, struct fault_target, i).name))
			return;
	reader_complain(reader, "site \"%s\" has no target \"%s\"%s", risks->site->name, pattern,
			fault_target_nearest(risks->site, pattern, G_MAXUINT));
}

static void check_words(struct reader *reader, const GPtrArray *words, const char *what,
			const char *const *known)
{
	for (guint i = 0; i < words->len; i++)
		if (word_index(known, words->pdata[i]) < 0)
			reader_complain(reader, "there is no %s \"%s\"%s", what,
					(const char *)words->pdata[i],
					suggest_among(words->pdata[i], known));
}

static void check_risk(struct reader *reader, const struct risks *risks, const struct risk *risk)
{
	g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

	g_strv_builder_addv(builder, (const char **)hazard_words);
	g_strv_builder_add(builder, FINDING_INVARIANT);

	g_auto(GStrv) hazards = g_strv_builder_end(builder);

	for (guint i = 0; i < risk->targets->len; i++)
		check_target(reader, risks, risk->targets->pdata[i]);
	check_words(reader, risk->faults, "fault", fault_names());
	check_words(reader, risk->hazards, "hazard", (const char *const *)hazards);
}

/* A long string may run over several lines, and stands in one cell of the table. */
static const char *one_line(const char *text)
{
	g_auto(GStrv) words = g_strsplit_set(text, " \t\r\n", -1);
	g_autoptr(GString) line = g_string_new(NULL);

	for (size_t i = 0; words[i] != NULL; i++)
		if (*words[i] != '\0')
			g_string_append_printf(line, "%s%s", line->len > 0 ? " " : "", words[i]);

	return plain_text_interned(line->str);
}

static void read_list(struct reader *reader, int index, const char *label, GPtrArray *names)
{
	if (index != 0 && reader_names(reader, index, label, names) && names->len == 0)
		reader_complain(reader, "its list must have %s", label);
}

static int run_accept(lua_State *lua)
{
	struct risks *risks = sandbox_owner(lua);
	struct reader reader = reader_start(lua, "accept");
	struct risk risk = { reader.place,      g_ptr_array_new(), g_ptr_array_new(),
			     g_ptr_array_new(), g_ptr_array_new(), .reason = "" };
	const uint32_t error_count = problems_error_count(risks->problems);
	int targets = 0, faults = 0, hazards = 0, scenarios = 0;
	const struct option options[] = {
		{ "target", true, .value = &targets },    { "fault", true, .value = &faults },
		{ "hazard", .value = &hazards },          { "scenario", .value = &scenarios },
		{ "reason", true, .text = &risk.reason },
	};

	if (reader_no_more_than(&reader, 1) &&
	    reader_options(&reader, 1, options, G_N_ELEMENTS(options), 0)) {
		read_list(&reader, targets, "a target", risk.targets);
		read_list(&reader, faults, "a fault", risk.faults);
		read_list(&reader, hazards, "a hazard", risk.hazards);
		read_list(&reader, scenarios, "a scenario", risk.scenarios);
		check_risk(&reader, risks, &risk);
		risk.reason = one_line(risk.reason);
		if (*risk.reason == '\0')
			reader_complain(&reader, "the reason is empty; say why this risk is borne");
		if (hazards == 0 && problems_error_count(risks->problems) == error_count)
			problems_warning(
				risks->problems, risk.place,
				"this risk names no hazard, so it accepts every kind and can hide "
				"a new bug; give it hazard = { ... }");
	}
	g_array_append_vals(risks->entries, &risk, 1);
	if (risks->entries->len > RISKS_MAX) {
		reader_complain(&reader, "a file may have %d at most", RISKS_MAX);
		sandbox_stop(sandbox_of(lua));
	}
	sandbox_unwind_if_stopped(lua);
	return 0;
}

struct risks *risks_load(const char *path, const struct site *site, struct problems *problems)
{
	g_autofree char *folder = g_path_get_dirname(site->file);
	g_autofree char *beside = g_str_equal(folder, ".")
					  ? g_strdup(RISKS_FILE)
					  : g_build_filename(folder, RISKS_FILE, NULL);
	struct risks *risks = g_new(struct risks, 1);

	*risks = (struct risks){ site, fault_targets(site),
				 g_array_new(FALSE, FALSE, sizeof(struct risk)), NULL };
	g_array_set_clear_func(risks->entries, clear_risk);
	if (path == NULL && !g_file_test(beside, G_FILE_TEST_EXISTS))
		return risks;

	struct sandbox *sandbox = sandbox_new(problems, risks);
	lua_State *lua = sandbox_lua(sandbox);

	risks->problems = problems;
	lua_register(lua, "accept", run_accept);
	if (sandbox_load(lua, path != NULL ? path : beside))
		sandbox_call(lua);
	sandbox_free(sandbox);
	risks->problems = NULL;
	return risks;
}

void risks_free(struct risks *risks)
{
	if (risks == NULL)
		return;
	g_array_unref(risks->targets);
	g_array_unref(risks->entries);
	g_free(risks);
}

const char *risks_reason(struct risks *risks, const struct fault *fault, const char *hazard,
			 const char *scenario)
{
	const char *other_wire = fault->kind == FAULT_SHORTED ? fault->options.to : NULL;

	for (guint i = 0; i < risks->entries->len; i++) {
		struct risk *risk = &g_array_index(risks->entries, struct risk, i);

		if (any_matches(risk->faults, fault_descriptions[fault->kind].name) &&
		    (risk->hazards->len == 0 || any_matches(risk->hazards, hazard)) &&
		    (risk->scenarios->len == 0 || any_matches(risk->scenarios, scenario)) &&
		    (any_matches(risk->targets, fault->target) ||
		     any_matches(risk->targets, other_wire))) {
			risk->is_used = true;
			return risk->reason;
		}
	}
	return NULL;
}

static bool concerns_any(const struct risk *risk, const GPtrArray *scenarios)
{
	for (guint i = 0; i < scenarios->len; i++)
		if (any_matches(risk->scenarios, scenarios->pdata[i]))
			return true;
	return risk->scenarios->len == 0;
}

void risks_warn_of_unused(const struct risks *risks, const GPtrArray *scenarios,
			  struct problems *problems)
{
	for (guint i = 0; i < risks->entries->len; i++) {
		const struct risk *risk = &g_array_index(risks->entries, struct risk, i);

		if (!risk->is_used && concerns_any(risk, scenarios))
			problems_warning(problems, risk->place,
					 "no case of this campaign showed this risk");
	}
}
