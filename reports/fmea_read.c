#include "reports/fmea_read.h"

#include "reports/json_value.h"

static bool read_number(const json_t *object, const char *key, uint32_t *number)
{
	const json_t *value = json_object_get(object, key);

	*number = (uint32_t)json_integer_value(value);
	return json_is_integer(value) && json_integer_value(value) == *number;
}

static bool read_verdict(const json_t *item, struct fmea_verdict *verdict)
{
	const char *word = json_string_value(json_object_get(item, "outcome"));
	unsigned int outcome = 0;

	while (outcome < OUTCOME_COUNT && g_strcmp0(word, outcome_words[outcome]) != 0)
		outcome++;
	*verdict = (struct fmea_verdict){ (enum outcome)outcome,
					  json_time_of(json_object_get(item, "injected_s")),
					  json_time_of(json_object_get(item, "latency_s")),
					  json_interned_in(item, "report"),
					  json_interned_in(item, "hazard"),
					  json_interned_in(item, "text"),
					  json_is_true(json_object_get(item, "cut_short")),
					  json_interned_in(item, "also") };
	return outcome < OUTCOME_COUNT && (outcome < OUTCOME_ERROR || verdict->text != NULL);
}

static bool read_case(const json_t *item, const struct fmea_fault *fault, GArray *cases)
{
	struct fmea_case it = { *fault,
				json_interned_in(item, "scenario"),
				json_interned_in(item, "file"),
				json_interned_in(item, "phase"),
				.accepted = json_interned_in(item, "accepted"),
				.reproducer = json_interned_in(item, "reproducer"),
				.novelty = json_interned_in(item, "new"),
				.had_effect = json_is_true(json_object_get(item, "had_effect")) };

	if (it.scenario == NULL || it.file == NULL || it.phase == NULL ||
	    !read_number(item, "number", &it.number) || !read_verdict(item, &it.verdict) ||
	    (it.novelty != NULL && it.verdict.outcome != OUTCOME_HAZARDOUS))
		return false;
	g_array_append_vals(cases, &it, 1);
	return true;
}

static enum fmea_side read_side(const json_t *item)
{
	const json_t *is_wrong = json_object_get(item, "wrong_side");

	if (!json_is_true(is_wrong))
		return json_is_false(is_wrong) ? SIDE_RIGHT : SIDE_UNKNOWN;
	return json_is_true(json_object_get(item, "drives_field")) ? SIDE_WRONG_DRIVING
								   : SIDE_WRONG_READING;
}

static bool read_fault(const json_t *item, GArray *cases)
{
	const json_t *items = json_object_get(item, "cases");
	struct fmea_fault fault = { json_interned_in(item, "site"),
				    json_interned_in(item, "target"),
				    json_interned_in(item, "fault"),
				    json_interned_in(item, "variant"),
				    .second = json_interned_in(item, "second"),
				    .side = read_side(item) };
	bool is_read = fault.site != NULL && fault.target != NULL && fault.kind != NULL &&
		       fault.variant != NULL && read_number(item, "number", &fault.number) &&
		       json_is_array(items);

	for (size_t i = 0; i < json_array_size(items) && is_read; i++)
		is_read = read_case(json_array_get(items, i), &fault, cases);
	return is_read;
}

struct fmea *fmea_read(const json_t *object)
{
	const json_t *faults = json_object_get(object, "faults");
	struct fmea *fmea = fmea_new();
	bool is_read =
		json_is_array(faults) && read_number(object, "planned", &fmea->planned_count);

	fmea->is_quick = json_is_true(json_object_get(object, "quick"));
	fmea->baseline = json_interned_in(object, "baseline");
	for (size_t i = 0; i < json_array_size(faults) && is_read; i++)
		is_read = read_fault(json_array_get(faults, i), fmea->cases);
	if (is_read && (json_is_true(json_object_get(object, "complete"))
				? fmea->cases->len == fmea->planned_count
				: fmea->cases->len <= fmea->planned_count))
		return fmea;
	fmea_free(fmea);
	return NULL;
}
