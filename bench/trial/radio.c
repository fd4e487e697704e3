#include "bench/trial/radio.h"

#include "bench/trial/operator.h"

bool radio_by_hand(struct trial *trial, const struct site_crossing *crossing, bool activates,
		   uint16_t train, struct radio_answer *answer)
{
	struct world *world = trial->world;
	const char *message = activates ? "activate" : "status";
	const int64_t start_ns = trial_now_ns(trial);

	if (!operator_needs_telegrams(trial, "radio"))
		return false;

	const uint16_t sequence = world_radio_call(
		world, crossing,
		&(struct radio_call){ crossing->element.number, train, activates });
	struct check_result check = check_untimed("radio", false);

	while (!check.passed && trial_now_ns(trial) < start_ns + OPERATOR_ANSWER_NS) {
		if (!trial_step(trial, start_ns + OPERATOR_ANSWER_NS))
			return false;
		*answer = world->hand_answer;
		check.passed = answer->train == train && answer->call_sequence == sequence;
	}
	check.within_ns = OPERATOR_ANSWER_NS;
	check.measured_ns = check.passed ? trial_now_ns(trial) - start_ns : RESULT_NO_TIME;
	trial_record(trial, check, "%s answers %s", crossing->element.name, message);
	return check.passed ||
	       trial_conclude(trial, VERDICT_FAIL,
			      "expected %s to answer \"%s\" by radio within %s; it did not",
			      crossing->element.name, message,
			      duration_format(OPERATOR_ANSWER_NS).text);
}
