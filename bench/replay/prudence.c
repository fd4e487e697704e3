#include "bench/replay/prudence.h"

#include "bench/field/point_machine.h"
#include "bench/field/train.h"

struct survey {
	const struct field *field;
	const struct train **users; /* of each section: the last that is on it or bound for it */
	uint32_t exposure;
};

static bool is_under_way(const struct train *train)
{
	return train->spec.speed > 0 || train_speed(train) > 0;
}

/* Its driver can see the other only once that is on the plan. */
static bool follows_on_sight(const struct train *train, const struct train *other)
{
	return train->is_on_sight && train->entry != NULL && train->entry == other->entry &&
	       train_front_leg(other)->in != NULL;
}

static void use(struct survey *survey, const struct train *train, const struct site_piece *piece)
{
	const struct train **user = &survey->users[piece->section->element.index];

	if (*user == train)
		return;
	if (*user != NULL && (is_under_way(train) || is_under_way(*user)) &&
	    !follows_on_sight(train, *user))
		survey->exposure++;
	if (is_under_way(train) && field_section(survey->field, piece->section)->hand_vehicles > 0)
		survey->exposure++;
	*user = train;
}

/* Up to the first signal at which it could still stop. */
static void survey_way(struct survey *survey, const struct train *train)
{
	const double stop_m = train_front_m(train) + train_braking_m(train, train_speed(train));
	const struct site_port *in = leg_next_port(train_front_leg(train));
	double reached_m = train_front_leg(train)->end_m;

	for (guint i = 0; i < 2 * survey->field->site->pieces->len && in != NULL; i++) {
		if (in->signal != NULL && reached_m >= stop_m && !(i == 0 && train->is_passing))
			return;
		use(survey, train, in->piece);
		if (!field_blades_admit(survey->field, in)) {
			survey->exposure++;
			return;
		}
		reached_m += in->piece->length_m;
		in = port_through(in, field_blades(survey->field, in->piece))->opposite;
	}
}

/* The caller frees `users`. */
static struct survey survey_trains(const struct field *field)
{
	struct survey survey = {
		field, g_new0(const struct train *, site_count(field->site, ELEMENT_SECTION)), 0
	};

	for (guint i = 0; i < field->running_trains->len; i++) {
		const struct train *train = field->running_trains->pdata[i];

		for (guint j = 0; j < train->legs->len; j++)
			if (leg_at(train->legs, j)->is_under_train &&
			    leg_at(train->legs, j)->in != NULL)
				use(&survey, train, leg_at(train->legs, j)->in->piece);
		if (is_under_way(train))
			survey_way(&survey, train);
	}
	return survey;
}

uint32_t prudence_exposure(const struct field *field)
{
	if (field->running_trains->len == 0)
		return 0;

	const struct survey survey = survey_trains(field);

	g_free(survey.users);
	return survey.exposure;
}

static bool is_in_use(const struct field *field, const struct site_section *section)
{
	const struct survey survey = survey_trains(field);
	const bool has_train = survey.users[section->element.index] != NULL;

	g_free(survey.users);
	return has_train || field_section(field, section)->hand_vehicles > 0;
}

bool prudence_forbids(const struct field *field, const char *verb,
		      const struct site_element *element, bool overrides)
{
	const bool resets = g_str_equal(verb, "reset");

	switch (element->kind) {
	case ELEMENT_SECTION:
		return resets && is_in_use(field, (const struct site_section *)element);
	case ELEMENT_POINT:
		return overrides &&
		       is_in_use(field, ((const struct site_point *)element)->piece->section);
	case ELEMENT_CROSSING:
		return resets &&
		       is_in_use(field, ((const struct site_crossing *)element)->piece->section);
	case ELEMENT_ROUTE:
		return overrides && field->running_trains->len > 0;
	case ELEMENT_BOARD:
		return resets && field->running_trains->len > 0;
	default:
		return false;
	}
}

bool prudence_forbids_reversal(const struct train *train)
{
	for (guint i = 0; i < train->legs->len; i++)
		if (leg_at(train->legs, i)->in != NULL &&
		    leg_at(train->legs, i)->in->piece->line_element != NULL)
			return true;
	return false;
}
