#include "bench/diagram/program.h"

#include <string.h>

#include "bench/diagram/translate.h"
#include "bench/field/train.h"
#include "bench/text/suggest.h"

static void clear_step(void *data)
{
	struct step *step = data;

	g_free(step->meaning);
	g_clear_pointer(&step->words, g_array_unref);
	g_clear_pointer(&step->answer, g_array_unref);
	g_strfreev(step->captures);
	g_free(step->probe);
	g_free(step->value);
	condition_free(step->condition);
}

struct program *program_new(const struct diagram *diagram, const struct vocabulary *vocabulary,
			    const struct world *world)
{
	struct program *program = g_new(struct program, 1);

	*program = (struct program){ diagram,
				     vocabulary,
				     world,
				     g_array_new(FALSE, FALSE, sizeof(struct step)),
				     g_ptr_array_new_with_free_func(g_free),
				     g_ptr_array_new_with_free_func(g_free),
				     .limit_ns = TRIAL_LIMIT_DEFAULT_NS };
	g_array_set_clear_func(program->steps, clear_step);
	translate(program);
	program->world = NULL;
	return program;
}

void program_free(struct program *program)
{
	if (program == NULL)
		return;
	g_array_unref(program->steps);
	g_ptr_array_unref(program->covers);
	g_ptr_array_unref(program->tags);
	g_free(program);
}

struct step *program_add(struct program *program, enum step_kind kind, const struct item *item,
			 const char *format, ...)
{
	struct step step = { kind, item, .constraint = CONSTRAINT_NONE };
	va_list arguments;

	va_start(arguments, format);
	step.meaning = g_strdup_vprintf(format, arguments);
	va_end(arguments);
	g_array_append_vals(program->steps, &step, 1);
	return program_step(program, program->steps->len - 1);
}

void step_refuse(struct step *step, const char *format, ...)
{
	va_list arguments;

	if (step->kind == STEP_ERROR)
		return;
	step->kind = STEP_ERROR;
	g_free(step->meaning);
	va_start(arguments, format);
	step->meaning = g_strdup_vprintf(format, arguments);
	va_end(arguments);
}

/* A train has its probe only once it runs, and a function may start one by any name. */
static bool may_be_train(const struct program *program, const char *name)
{
	for (guint i = 0; i < program->steps->len; i++) {
		const struct step *step = program_step(program, i);

		if (step->kind == STEP_FUNCTION)
			return true;
		if (step->words == NULL || strcmp(word_at(step->words, 0)->text, "train") != 0)
			continue;
		if (g_str_has_prefix(name, "train "))
			return true;
		for (guint j = 1; j < step->words->len; j++)
			if (g_strcmp0(word_at(step->words, j)->key, "name") == 0 &&
			    strcmp(word_at(step->words, j)->text, name) == 0)
				return true;
	}
	return false;
}

void program_check_probe(const struct program *program, struct step *step, const char *name,
			 const char *value)
{
	if (program->world == NULL)
		return;

	const struct probe *probe = trace_find(program->world->trace, name);
	const char *const *values = probe != NULL ? probe->values : train_words;

	if (probe == NULL && (!may_be_train(program, name) || word_index(values, value) < 0))
		step_refuse(step, "there is no probe \"%s\" that can be \"%s\"%s", name, value,
			    trace_nearest(program->world->trace, name));
	else if (word_index(values, value) < 0)
		step_refuse(step, "the value of %s cannot be \"%s\"%s", name, value,
			    suggest_among(value, values));
}

char *program_errors(const struct program *program)
{
	struct problems *problems = problems_new();

	for (guint i = 0; i < program->steps->len; i++) {
		const struct step *step = program_step(program, i);

		if (step->kind == STEP_ERROR)
			problems_error(problems, step->item->place, "%s", step->meaning);
	}

	char *text = problems_error_count(problems) > 0 ? problems_text(problems) : NULL;

	problems_free(problems);
	return text;
}
