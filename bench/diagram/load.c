#include "bench/diagram/load.h"

#include "bench/diagram/calls.h"
#include "bench/diagram/player.h"
#include "bench/diagram/read.h"

static void free_loaded(void *data)
{
	struct loaded_diagrams *loaded = data;

	g_ptr_array_unref(loaded->programs);
	vocabulary_free(loaded->vocabulary);
	document_free(loaded->document);
	g_free(loaded);
}

static void play(struct script *script, guint index)
{
	const struct loaded_diagrams *loaded = script->extension;

	player_run(script, loaded->programs->pdata[index]);
}

/* Titles need not differ, but the names of a file's scenarios must. */
static const char *name_for(const struct script *script, const struct diagram *diagram)
{
	g_autofree char *file = g_path_get_basename(script->file);
	const char *title = diagram->title != NULL ? diagram->title : file;
	g_autofree char *longer = g_strdup_printf("%s (line %u)", title, diagram->place.line);
	const char *name = g_intern_string(title);

	return g_hash_table_add(script->line_by_name, (void *)name) ? name
								    : g_intern_string(longer);
}

static void add_scenario(struct script *script, const struct program *program)
{
	const struct scenario scenario = { .name = name_for(script, program->diagram),
					   .place = program->diagram->place,
					   .is_cold = program->is_cold,
					   .limit_ns = program->limit_ns,
					   .tags = g_ptr_array_ref(program->tags),
					   .error = program_errors(program) };

	g_array_append_vals(script->scenarios, &scenario, 1);
}

struct script *diagram_load(const char *path, const struct site *site, uint32_t seed)
{
	struct script *script = script_new(path, site, seed);
	struct loaded_diagrams *loaded = g_new0(struct loaded_diagrams, 1);

	script->extension = loaded;
	script->free_extension = free_loaded;
	script->play = play;
	calls_open(script);
	loaded->programs = g_ptr_array_new_with_free_func((GDestroyNotify)program_free);
	loaded->document = diagram_read(path, &diagram_files_on_disk, script->problems);
	if (problems_error_count(script->problems) == 0)
		loaded->vocabulary = vocabulary_load(script);
	if (problems_error_count(script->problems) == 0 && script->scenarios->len > 0)
		problems_error(script->problems,
			       g_array_index(script->scenarios, struct scenario, 0).place,
			       "bindings cannot declare a scenario");
	if (problems_error_count(script->problems) > 0)
		return script;

	struct world *world = site != NULL ? calls_dummy_world(site) : NULL;

	for (guint i = 0; i < loaded->document->diagrams->len; i++) {
		struct program *program = program_new(loaded->document->diagrams->pdata[i],
						      loaded->vocabulary, world);

		if (world != NULL)
			calls_rehearse(script, program, world);
		g_ptr_array_add(loaded->programs, program);
		add_scenario(script, program);
	}
	world_free(world);
	return script;
}

struct script *diagram_load_any(const char *path, const struct site *site, uint32_t seed)
{
	return (diagram_is_named(path) ? diagram_load : script_load)(path, site, seed);
}
