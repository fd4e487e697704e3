#include "bench/trial/operator.h"

#include <inttypes.h>

#include "bench/link/words.h"
#include "reports/plain_text.h"

#define BASIC_STATE_NS (5 * SECOND)

/* Returns whether the trial goes on; the link may still be down. */
static bool await_link(struct trial *trial)
{
	struct link *link = trial->world->link;
	const int64_t deadline_ns = trial_now_ns(trial) + trial->profile->boot_ns;
	/* Not sooner, since bytes can hold an Arduino in its bootloader. */
	int64_t ask_ns = trial_now_ns(trial) + trial->profile->boot_ns / 2;

	/* A board says who it is when it starts, but that may have been before anyone listened. */
	while (link->is_powered && !link_is_up(link) && trial_now_ns(trial) < deadline_ns) {
		if (trial_now_ns(trial) == ask_ns) {
			if (!link->has_identity)
				link_identify(link);
			ask_ns += trial->profile->boot_ns / 5 + 1;
		}
		if (!trial_step(trial, MIN(ask_ns, deadline_ns)))
			return false;
	}
	return true;
}

bool operator_needs_telegrams(struct trial *trial, const char *what)
{
	return !trial->profile->is_foreign ||
	       trial_skip(trial, "%s needs telegrams, and this rig's board has handshake = false",
			  what);
}

static bool exchange(struct trial *trial, const struct command *command, int64_t *taken_ns)
{
	struct link *link = trial->world->link;

	if (!await_link(trial))
		return false;

	const int64_t start_ns = trial_now_ns(trial);

	link_command(link, command);
	while (!link->has_answer && trial_now_ns(trial) < start_ns + OPERATOR_ANSWER_NS)
		if (!trial_step(trial, start_ns + OPERATOR_ANSWER_NS))
			return false;
	*taken_ns = link->has_answer ? trial_now_ns(trial) - start_ns : RESULT_NO_TIME;
	return true;
}

static enum reply reply_of(const struct link *link)
{
	if (!link->has_answer)
		return REPLY_NONE;
	return link->answer.refusal == REFUSAL_NONE ? REPLY_ACCEPTED : REPLY_REFUSED;
}

enum reply operator_reply(const struct trial *trial)
{
	return reply_of(trial->world->link);
}

const char *operator_reason(const struct trial *trial)
{
	const uint8_t refusal = trial->world->link->answer.refusal;

	return refusal < REFUSAL_COUNT ? refusal_words[refusal] : "unknown";
}

const char *operator_element(const struct trial *trial)
{
	const struct answer *answer = &trial->world->link->answer;
	const char *name = subject_name(trial->world->site, answer->subject, answer->element);

	return name != NULL ? name : "unknown";
}

static char *describe_reply(const struct trial *trial)
{
	const struct link *link = trial->world->link;

	if (reply_of(link) == REPLY_NONE)
		return g_strdup_printf("it got no answer within %s%s",
				       duration_format(OPERATOR_ANSWER_NS).text,
				       link->is_powered ? "" : ", since the power is off");
	if (reply_of(link) == REPLY_ACCEPTED)
		return g_strdup("it was accepted");
	return g_strdup_printf("it was refused: %s (%s)", operator_reason(trial),
			       operator_element(trial));
}

static char *describe_expected(const struct expected_reply *expected)
{
	static const char *const words[] = { "accepted", "refused", "unanswered" };
	GString *text = g_string_new(words[expected->reply]);

	if (expected->reason != REFUSAL_NONE)
		g_string_append_printf(text, ": %s", refusal_words[expected->reason]);
	if (expected->element != NULL)
		g_string_append_printf(text, " (%s)", expected->element);
	return g_string_free(text, FALSE);
}

static bool is_as_expected(const struct trial *trial, const struct expected_reply *expected)
{
	const struct link *link = trial->world->link;

	return reply_of(link) == expected->reply &&
	       (expected->reason == REFUSAL_NONE || expected->reason == link->answer.refusal) &&
	       (expected->element == NULL ||
		g_str_equal(expected->element, operator_element(trial)));
}

bool operator_command(struct trial *trial, const struct command *command,
		      const struct expected_reply *expected)
{
	static const char *const kinds[] = { "operator", "refused", "unanswered" };
	g_autofree char *text = command_text(trial->world->site, command);
	g_autofree char *wanted = describe_expected(expected);
	struct check_result check = check_untimed(kinds[expected->reply], false);

	if (!operator_needs_telegrams(trial, text))
		return false;
	trace_note(trial->world->trace, "operator: %s", text);
	if (!exchange(trial, command, &check.measured_ns))
		return false;
	check.passed = is_as_expected(trial, expected);
	check.within_ns = expected->reply != REPLY_NONE ? OPERATOR_ANSWER_NS : RESULT_NO_TIME;
	trial_record(trial, check, "%s is %s", text, wanted);
	if (check.passed)
		return true;

	g_autofree char *reply = describe_reply(trial);

	return trial_conclude(trial, VERDICT_FAIL, "expected \"%s\" to be %s; %s", text, wanted,
			      reply);
}

static bool confirm_identity(struct trial *trial)
{
	const struct link *link = trial->world->link;
	const uint32_t checksum = trial->world->site->tables.checksum;
	const char *identity = trial->profile->identity;
	g_autofree char *cause = NULL;

	if (!link_is_up(link))
		cause = g_strdup_printf("the target did not report within %s of power-on",
					duration_format(trial->profile->boot_ns).text);
	else if (link->identity.protocol != PROTOCOL_VERSION)
		cause = g_strdup_printf("the target speaks protocol %u, not %u",
					link->identity.protocol, PROTOCOL_VERSION);
	else if (link->identity.site_checksum != checksum)
		cause = g_strdup_printf("the target holds site tables %08" PRIx32
					", not %08" PRIx32,
					link->identity.site_checksum, checksum);
	else if (identity != NULL && !g_str_equal(identity, link->identity.firmware))
		cause = g_strdup_printf("the target holds firmware \"%s\", not \"%s\"",
					link->identity.firmware, identity);
	if (link->has_identity)
		trial->result->firmware = plain_text(link->identity.firmware);
	trial->has_wrong_firmware = cause != NULL;
	return cause == NULL || trial_rig_failed(trial, cause);
}

/* A board that still runs from the scenario before could pass on what that one set up. */
static bool confirm_restart(struct trial *trial)
{
	const struct probe *system = link_system_probe(trial->world->link);
	const struct link *link = trial->world->link;

	/* Its very first telegram proves the restart, and its state is then its own affair. */
	if (link->has_seen_start || system->value == SYSTEM_INITIAL)
		return true;

	g_autofree char *cause = g_strdup_printf(
		"the target was not reset: it reports \"%s\"; check the rig's reset and power",
		probe_text(system));

	return trial_rig_failed(trial, cause);
}

/* Not a check: the scenario has not begun, and must still make one of its own. */
static bool prepare(struct trial *trial, const struct command *command)
{
	int64_t taken_ns = 0;

	if (!exchange(trial, command, &taken_ns))
		return false;
	if (reply_of(trial->world->link) == REPLY_ACCEPTED)
		return true;

	g_autofree char *text = command_text(trial->world->site, command);
	g_autofree char *reply = describe_reply(trial);

	return trial_conclude(trial, VERDICT_FAIL,
			      "the target did not come to its basic state: \"%s\" was sent, and %s",
			      text, reply);
}

/* The first status that is not what the basic state has, or NULL. */
static const struct probe *first_not_basic(const struct link *link)
{
	for (uint16_t i = 0; i < link->site->tables.counts.sections; i++)
		if (link->probes[SUBJECT_SECTION][i]->value != SECTION_CLEAR)
			return link->probes[SUBJECT_SECTION][i];
	return link_system_probe(link)->value != SYSTEM_BASIC ? link_system_probe(link) : NULL;
}

static bool bring_to_basic(struct trial *trial)
{
	const struct site *site = trial->world->site;
	const struct probe *odd = NULL;

	for (uint16_t i = 0; i < site->tables.counts.sections; i++)
		if (section_counts_axles(site_at(site, ELEMENT_SECTION, i)) &&
		    !prepare(trial, &(struct command){ VERB_RESET, SUBJECT_SECTION, .element = i }))
			return false;
	if (!prepare(trial, &(struct command){ VERB_START, SUBJECT_SYSTEM, .element = 0 }))
		return false;

	const int64_t deadline_ns =
		trial_now_ns(trial) + site->timing.clearance_ns + BASIC_STATE_NS;

	while ((odd = first_not_basic(trial->world->link)) != NULL &&
	       trial_now_ns(trial) < deadline_ns)
		if (!trial_step(trial, deadline_ns))
			return false;
	return odd == NULL ||
	       trial_conclude(trial, VERDICT_FAIL,
			      "the target did not come to its basic state: %s stayed \"%s\"",
			      odd->name, probe_text(odd));
}

bool operator_begin(struct trial *trial, bool cold)
{
	if (!trial_power(trial, true))
		return false;
	if (trial->profile->is_foreign)
		return trial_wait(trial, trial->profile->boot_ns);
	return await_link(trial) && confirm_identity(trial) && confirm_restart(trial) &&
	       (cold || bring_to_basic(trial));
}
