/*
 * One scenario being run: its world, its record, and the rules by which it gets its verdict.
 *
 * The first verdict is final. Every function here and in checks.h and stimuli.h that returns a bool
 * returns whether the trial goes on.
 */
#pragma once

#include "bench/text/duration.h"
#include "bench/text/problems.h"
#include "bench/world/world.h"
#include "reports/result.h"

#define TRIAL_LIMIT_DEFAULT_NS (48 * HOUR)

/* What is known of the target before it starts. */
struct target_profile {
	bool is_foreign;     /* it does not speak our telegrams, so there is no handshake */
	bool can_die_unseen; /* so it must still answer when a scenario ends */
	int64_t boot_ns; /* how long it may take to report; or, if foreign, how long to wait for it
			  */
	const char *const *identities; /* one for each board, or NULL for any; or NULL as a whole */
};

struct trial {
	struct world *world;
	const struct target_profile *profile;
	struct scenario_result *result;
	struct place place; /* of the step that is running */
	int64_t limit_ns;
	bool is_over;
	const struct site_board
		*wrong_board; /* it ended on this one's firmware, which flashing may mend */
	const struct link *answering_link; /* that of the last command */

	/* A failure may be retried or excused, so it must not hide a hazard that is on its way. */
	bool outwaits_danger;

	/* Under a campaign's fault a failed check is only counted, and the trial goes on. */
	bool is_forgiving;
	uint32_t miss_count;
	int64_t give_up_ns;  /* from then on an expectation is taken to wait in vain; or NEVER */
	GPtrArray *evidence; /* if not NULL, the probes that the latest invariant has read */

	/* Called after every instant at which a probe changed. It may end the trial. */
	void (*judge_invariants)(void *data);
	void *judge_data;
	uint64_t judged_change_count;

	guint hazards_seen;
	GPtrArray *open_hazards; /* just raised, and not announced yet */
	bool stops_at_precursor; /* or else those are judged when the trial ends */
};

void trial_init(struct trial *trial, struct world *world, const struct target_profile *profile,
		struct scenario_result *result);

/* Gives a trial that is not over its verdict, completes the record, and frees what it holds. */
void trial_finish(struct trial *trial);

/*
 * Ends the trial, unless it forgives this. An open hazard overrides the verdict, since it is the
 * likely cause.
 */
bool trial_conclude(struct trial *trial, enum verdict verdict, const char *format, ...)
	G_GNUC_PRINTF(3, 4);

/* The same for an error whose message already has its place. */
bool trial_abort(struct trial *trial, const char *message);

/* It is still a failure if a danger that stands now turns into a hazard. */
bool trial_skip(struct trial *trial, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The same for a fault of the rig. */
bool trial_rig_failed(struct trial *trial, const char *cause);

/* Moves to the next instant, or to the deadline. Time moves only while no hazard is open. */
bool trial_step(struct trial *trial, int64_t deadline_ns);

/* Call after a stimulus. */
bool trial_settle(struct trial *trial);

bool trial_wait(struct trial *trial, int64_t duration_ns);

/* Call before a stimulus: a real rig's clock has run on while the scenario computed. */
bool trial_catch_up(struct trial *trial);

/* In real time, lets what is about to be due happen first, since Lua would make it late. */
bool trial_give_way(struct trial *trial);

/* Returns when the rig has switched, which takes time on a real one. NULL is every board. */
bool trial_power(struct trial *trial, const struct site_board *board, bool on);

/*
 * Records a check at the trial's place. Times that do not apply are RESULT_NO_TIME. With no start,
 * it has just taken its measured time, or else all of its window.
 */
void trial_record(struct trial *trial, struct check_result check, const char *format, ...)
	G_GNUC_PRINTF(3, 4);

/* Whether a hazard is open that must be announced before time moves on. */
bool trial_has_pressing_hazard(const struct trial *trial);

/* Records an open hazard as announced. */
void trial_accept_hazard(struct trial *trial, guint index);

static inline void trial_add_evidence(const struct trial *trial, const struct probe *probe)
{
	if (trial->evidence != NULL && !g_ptr_array_find(trial->evidence, probe, NULL))
		g_ptr_array_add(trial->evidence, (void *)probe);
}

static inline int64_t trial_now_ns(const struct trial *trial)
{
	return world_now_ns(trial->world);
}

static inline struct check_result check_untimed(const char *kind, bool passed)
{
	return (struct check_result){ .kind = kind,
				      .passed = passed,
				      .start_ns = RESULT_NO_TIME,
				      .after_ns = RESULT_NO_TIME,
				      .within_ns = RESULT_NO_TIME,
				      .measured_ns = RESULT_NO_TIME };
}
