/* What the functions of the scenario API share. */
#pragma once

#include "bench/lua/reader.h"
#include "bench/script/script.h"
#include "bench/trial/checks.h"

/* With the rig's clock almost free, this is what ends a loop of short waits. */
#define SCRIPT_STEPS_MAX 2000000
#define SCRIPT_SCENARIOS_MAX 100000

struct scenario {
	const char *name;
	struct place place;
	int body; /* in Lua's registry */
	bool is_cold;
	int64_t limit_ns;
	GPtrArray *tags;
	char *error; /* in its declaration, or NULL */
};

struct invariant {
	const char *name;
	struct place place;
	int test; /* in Lua's registry */
	guint check_index;
	uint32_t step_number; /* of its declaration */
	int64_t since_ns;
};

struct call;

/* Is told of a scenario's body and of each stimulus in it. */
struct script_witness {
	void (*begin)(void *data, struct trial *trial, const struct scenario *scenario);
	void (*before_stimulus)(void *data, const struct call *call);
	void (*after_stimulus)(void *data, const struct call *call);
	void (*end)(void *data);
	void (*invariant_breaks)(void *data, const struct invariant *invariant); /* may be NULL */
};

struct script {
	const char *file;
	const struct site *site;
	uint32_t seed;
	struct problems *problems;
	struct sandbox *sandbox;
	GArray *scenarios;
	GHashTable *line_by_name;

	struct trial *trial; /* NULL while the file loads */
	lua_State *thread;   /* the one whose step is running */
	GArray *invariants;
	bool is_judging;
	uint32_t step_count;
	int64_t stimulus_ns; /* when the last step began, if it was a stimulus; else NEVER */
	bool is_rehearsing;  /* calls are only tried, so a wrong one stops nothing */

	const struct script_witness *witness; /* or NULL */
	void *witness_data;
	const char *capture_folder; /* or NULL */
	bool outwaits_danger;
	const struct catalogue *catalogue; /* of the site's clauses, or NULL */

	/* For a file that is not Lua: what runs a scenario's body, and the data that it needs. */
	void (*play)(struct script *script, guint index);
	void *extension;
	GDestroyNotify free_extension;
};

/* A call from Lua, with its arguments on the stack. */
struct call {
	struct reader reader;
	lua_State *lua;
	struct script *script;
	struct trial *trial;
};

enum binding_use {
	USE_ANYWHERE,
	USE_TO_LOOK,      /* in a scenario or an invariant */
	USE_TO_ACT,       /* in a scenario only */
	USE_TO_STIMULATE, /* the same, and it does something to the target */
};

/*
 * `run` returns its number of results. To end the scenario it complains through the reader or
 * concludes the trial, and returns: it never raises an error while it holds anything.
 */
struct binding {
	const char *name;
	int (*run)(struct call *call);
	enum binding_use use;
	int arguments_max;
};

#define ARGUMENTS_ANY G_MAXINT

/* Each list ends with a NULL name. */
extern const struct binding declaration_bindings[];
extern const struct binding check_bindings[];
extern const struct binding operator_bindings[];
extern const struct binding train_bindings[];
extern const struct binding field_bindings[];
extern const struct binding fault_bindings[];
extern const struct binding telegram_bindings[];
extern const struct binding raw_bindings[];

/* Sets the bindings as fields of the table on top of the stack. */
void bindings_install(lua_State *lua, const struct binding *bindings);

/* Ends the trial with the script's errors, if it has any. */
void binding_pass_on_errors(struct script *script);

/* Reads a name that must be an element of one of the kinds. NULL after a complaint. */
const void *call_element(struct call *call, int index, const char *label, unsigned int kinds);

/* Reads { within, after, since }. */
bool call_window(struct call *call, int index, struct window *window);

/* Reads a board, which may be left out where there is one. NULL after a complaint. */
const struct site_board *call_board(struct call *call, int index);

/* Complains unless such a telegram can pass on the channel. */
bool call_kind_suits(struct call *call, struct channel channel, uint8_t kind);

/* Whether it sends a command of the operator's. */
bool call_is_command(const struct call *call);

/* The probe of the train at a stack index, or NULL if there is none. */
const struct probe *call_train_probe(const struct call *call, int index);

/* Takes the script. */
void invariants_judge(void *data);
