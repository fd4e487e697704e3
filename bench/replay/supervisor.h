/*
 * Watches a run that is a search for hazards. It notes each stimulus so that the run can be
 * replayed, stops before the tester does something reckless, and keeps the first hazard.
 */
#pragma once

#include "bench/script/binding.h"

/* What stands for the kind of hazard when an invariant breaks. */
#define FINDING_INVARIANT "invariant"

enum step_role {
	ROLE_ACT,
	ROLE_FAULT,     /* the one under trial, which the scenario itself does not have */
	ROLE_INVARIANT, /* the one that broke */
};

struct replay_step {
	enum step_role role;
	const char *lua;
	int64_t start_ns;
	int64_t end_ns;
	uint32_t number; /* in its script */
	uint32_t train;  /* the one that it starts or steers, counted from 1; or 0 */
	bool starts_train;
};

struct finding {
	const char *kind; /* a hazard's word or FINDING_INVARIANT; NULL if there is none */
	int64_t time_ns;
	char *text;
	bool is_precursor;
};

struct supervision {
	bool is_forgiving; /* see struct trial */
	bool keeps_steps;
	bool stops_at_precursor; /* or else the hazard that follows one is the finding */
	int64_t run_out_ns;      /* how long the field runs on after the scenario */
	/* The reckless steps that may be taken, as in `reckless` below; or NULL for any. */
	const GPtrArray *tolerated;
	const struct script_witness *witness; /* is told of all too; or NULL */
	void *witness_data;
};

struct supervisor {
	struct supervision rules;
	struct script *script; /* these two only while it runs */
	struct trial *trial;
	const char *name;
	bool is_cold;
	int64_t start_ns;
	GArray *steps;
	GPtrArray *reckless; /* the interned Lua of those that were taken */
	bool was_stopped;    /* at one that is not tolerated */
	struct finding finding;
	GArray *others; /* findings of other kinds that came no later, each kind once */
	struct supervisor_notes *notes;
};

/* It watches the script's next run, and must outlive that. */
struct supervisor *supervisor_attach(struct script *script, const struct supervision *rules);
void supervisor_free(struct supervisor *supervisor);

/* For a fault that is injected now, from outside the scenario. */
void supervisor_note_fault(struct supervisor *supervisor, const char *lua);
