/* Brings the boards from power-off to where a scenario begins. */
#include <inttypes.h>

#include "bench/trial/operator.h"
#include "reports/plain_text.h"

#define BASIC_STATE_NS (5 * SECOND)

/* "the target", or where there are several, `board "A"`. The caller frees it. */
static char *title_of(const struct trial *trial, const struct link *link)
{
	return site_count(trial->world->site, ELEMENT_BOARD) > 1
		       ? g_strdup_printf("board \"%s\"", link->board->element.name)
		       : g_strdup("the target");
}

static bool confirm_identity(struct trial *trial, const struct link *link)
{
	const uint32_t checksum = link->board->tables.checksum;
	const char *const *identities = trial->profile->identities;
	const char *identity = identities != NULL ? identities[link->board->element.index] : NULL;
	g_autofree char *title = title_of(trial, link);
	g_autofree char *cause = NULL;

	if (!link_is_up(link))
		cause = g_strdup_printf("%s did not report within %s of power-on", title,
					duration_format(trial->profile->boot_ns).text);
	else if (link->identity.protocol != PROTOCOL_VERSION)
		cause = g_strdup_printf("%s speaks protocol %u, not %u", title,
					link->identity.protocol, PROTOCOL_VERSION);
	else if (link->identity.site_checksum != checksum)
		cause = g_strdup_printf("%s holds site tables %08" PRIx32 ", not %08" PRIx32, title,
					link->identity.site_checksum, checksum);
	else if (identity != NULL && !g_str_equal(identity, link->identity.firmware))
		cause = g_strdup_printf("%s holds firmware \"%s\", not \"%s\"", title,
					link->identity.firmware, identity);
	if (cause != NULL)
		trial->wrong_board = link->board;
	return cause == NULL || trial_rig_failed(trial, cause);
}

/* A board that still runs from the scenario before could pass on what that one set up. */
static bool confirm_restart(struct trial *trial, const struct link *link)
{
	const struct probe *system = link_system_probe(link);

	/* Its very first telegram proves the restart, and its state is then its own affair. */
	if (link->has_seen_start || system->value == SYSTEM_INITIAL)
		return true;

	g_autofree char *title = title_of(trial, link);
	g_autofree char *cause = g_strdup_printf(
		"%s was not reset: it reports \"%s\"; check the rig's reset and power", title,
		probe_text(system));

	return trial_rig_failed(trial, cause);
}

static void record_firmware(struct trial *trial, const struct link *link)
{
	char **record = &trial->result->firmware;

	if (!link->has_identity || g_strcmp0(*record, link->identity.firmware) == 0)
		return;

	g_autofree char *all = *record != NULL
				       ? g_strjoin(", ", *record, link->identity.firmware, NULL)
				       : g_strdup(link->identity.firmware);

	g_free(*record);
	*record = plain_text(all);
}

static bool greet(struct trial *trial, struct link *link)
{
	if (!operator_await_link(trial, link))
		return false;
	record_firmware(trial, link);
	return confirm_identity(trial, link) && confirm_restart(trial, link);
}

static bool start_board(struct trial *trial, const struct site_board *board)
{
	for (uint16_t i = 0; i < board->tables.counts.sections; i++)
		if (section_counts_axles(site_board_element(board, ELEMENT_SECTION, i)) &&
		    !operator_prepare(
			    trial, board,
			    &(struct command){ VERB_RESET, SUBJECT_SECTION, .element = i }))
			return false;
	return operator_prepare(trial, board,
				&(struct command){ VERB_START, SUBJECT_SYSTEM, .element = 0 });
}

/* The first status that is not what the basic state has, or NULL. */
static const struct probe *first_not_basic(const struct world *world)
{
	for (uint32_t board = 0; board < site_count(world->site, ELEMENT_BOARD); board++) {
		const struct link *link = world->links[board];

		for (uint16_t i = 0; i < link->board->tables.counts.sections; i++)
			if (link->probes[SUBJECT_SECTION][i]->value != SECTION_CLEAR)
				return link->probes[SUBJECT_SECTION][i];
		if (link_system_probe(link)->value != SYSTEM_BASIC)
			return link_system_probe(link);
	}
	return NULL;
}

static bool bring_to_basic(struct trial *trial)
{
	const struct site *site = trial->world->site;
	const struct probe *odd = NULL;

	for (uint32_t i = 0; i < site_count(site, ELEMENT_BOARD); i++)
		if (!start_board(trial, site_board_at(site, i)))
			return false;

	const int64_t deadline_ns = trial_now_ns(trial) + site->timing.clearance_ns +
				    site->timing.link_silence_ns + BASIC_STATE_NS;

	while ((odd = first_not_basic(trial->world)) != NULL && trial_now_ns(trial) < deadline_ns)
		if (!trial_step(trial, deadline_ns))
			return false;
	if (odd != NULL)
		return trial_conclude(
			trial, VERDICT_FAIL,
			"the target did not come to its basic state: %s stayed \"%s\"", odd->name,
			probe_text(odd));
	/* LN-12: a line counts as clear only after two silences, and the news must then travel. */
	return site_count(site, ELEMENT_LINE) == 0 ||
	       trial_wait(trial, 5 * site->timing.link_silence_ns / 2);
}

bool operator_begin(struct trial *trial, bool cold)
{
	if (!trial_power(trial, NULL, true))
		return false;
	if (trial->profile->is_foreign)
		return trial_wait(trial, trial->profile->boot_ns);
	for (uint32_t i = 0; i < site_count(trial->world->site, ELEMENT_BOARD); i++)
		if (!greet(trial, trial->world->links[i]))
			return false;
	return cold || bring_to_basic(trial);
}
