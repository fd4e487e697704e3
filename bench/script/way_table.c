#include "bench/script/way_table.h"

#include <math.h>

#include "bench/field/lamps.h"
#include "bench/field/point_machine.h"

/* How long a driver may run on before a command that is given now takes effect. */
#define DELAY_S 2.0

struct walk {
	const struct field *field;
	const struct site_port *in; /* of the next piece; NULL at an end */
	const struct site_joint *joint;
	double distance_m;
	uint32_t pieces_left; /* for a ring */
	bool is_passing;
	bool is_set;
};

static void set_number(lua_State *lua, const char *key, double value)
{
	lua_pushnumber(lua, value);
	lua_setfield(lua, -2, key);
}

static void set_flag(lua_State *lua, const char *key, bool value)
{
	lua_pushboolean(lua, value);
	lua_setfield(lua, -2, key);
}

static void add_section(lua_State *lua, const struct site_port *port)
{
	set_flag(lua, port->piece->section->element.name, true);
}

static struct walk walk_from(const struct field *field, const struct leg *leg, double front_m)
{
	return (struct walk){ field,
			      leg_next_port(leg),
			      leg->exit,
			      leg->end_m - front_m,
			      2 * field->site->pieces->len,
			      .is_set = true };
}

static bool can_go_on(const struct walk *walk)
{
	return walk->in != NULL && walk->pieces_left > 0;
}

static const struct site_signal *signal_met(const struct walk *walk)
{
	return walk->in != NULL && !walk->is_passing ? walk->in->signal : NULL;
}

static void cross_piece(lua_State *lua, struct walk *walk)
{
	const struct site_port *out =
		port_through(walk->in, field_blades(walk->field, walk->in->piece));

	add_section(lua, walk->in);
	walk->is_set &= field_blades_admit(walk->field, walk->in);
	walk->distance_m += walk->in->piece->length_m;
	walk->joint = out->joint;
	walk->in = out->opposite;
	walk->is_passing = false;
	walk->pieces_left--;
}

static void set_ahead(lua_State *lua, struct walk walk)
{
	lua_newtable(lua);
	while (can_go_on(&walk) && signal_met(&walk) == NULL)
		cross_piece(lua, &walk);
	lua_setfield(lua, -2, "ahead");
	if (signal_met(&walk) != NULL)
		lua_pushstring(lua, signal_met(&walk)->element.name);
	else
		lua_pushstring(lua,
			       walk.in == NULL && walk.joint != NULL ? walk.joint->name : NULL);
	lua_setfield(lua, -2, signal_met(&walk) != NULL ? "signal" : "ending");
	if (walk.joint != NULL)
		set_number(lua, "distance", walk.distance_m);
	set_flag(lua, "is_set", walk.is_set);
}

/* A driver who sees a signal at stop is braking for it already. */
static bool can_stop_at_signal(const struct train *train, const struct walk *walk)
{
	const double now = train_speed(train);
	const double soon =
		fmax(now, fmin(train->spec.speed, now + train->spec.acceleration * DELAY_S));

	if (signal_met(walk) == NULL || !train->spec.obeys_signals)
		return false;
	if (!lamps_permit(field_signal(train->field, signal_met(walk))))
		return walk->distance_m - TRAIN_PASSING_M > train_braking_m(train, now);
	return walk->distance_m - TRAIN_PASSING_M > soon * DELAY_S + train_braking_m(train, soon);
}

static void set_bound_for(lua_State *lua, const struct train *train, struct walk walk)
{
	const double rest_m =
		train->spec.speed > 0 ? INFINITY : train_braking_m(train, train_speed(train));

	lua_newtable(lua);
	while (can_go_on(&walk) && walk.distance_m <= rest_m && !can_stop_at_signal(train, &walk))
		cross_piece(lua, &walk);
	lua_setfield(lua, -2, "bound_for");
}

static void set_under(lua_State *lua, const struct train *train)
{
	bool is_inside = true;

	lua_newtable(lua);
	for (guint i = 0; i < train->legs->len; i++) {
		const struct leg *leg = leg_at(train->legs, i);

		if (leg->is_under_train && leg->in != NULL)
			add_section(lua, leg->in);
		is_inside &= leg->in != NULL;
	}
	lua_setfield(lua, -2, "under");
	set_flag(lua, "is_inside", is_inside);
}

void way_table_push_train(lua_State *lua, const struct train *train)
{
	struct walk walk = walk_from(train->field, train_front_leg(train), train_front_m(train));

	if (train->probe->value == TRAIN_GONE) {
		lua_pushnil(lua);
		return;
	}
	walk.is_passing = train->is_passing;
	lua_createtable(lua, 0, 12);
	set_under(lua, train);
	set_ahead(lua, walk);
	set_bound_for(lua, train, walk);
	set_number(lua, "speed", train_speed(train) / KMH);
	set_flag(lua, "is_held", train->spec.speed == 0);
	set_flag(lua, "can_reverse", train_why_not_reverse(train) == NULL);
}

void way_table_push_end(lua_State *lua, const struct field *field, const struct site_joint *end)
{
	lua_newtable(lua);
	set_ahead(lua, walk_from(field, &(struct leg){ .exit = end }, 0));
}
