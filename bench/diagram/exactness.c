#include "bench/diagram/exactness.h"

#include "bench/link/words.h"

static bool is_stray(const struct event *event)
{
	return !event->is_claimed &&
	       (event->is.probe != NULL ? !event->is.probe->is_wire
					: !telegram_kind_is_routine(event->is.value));
}

static char *describe_event(const struct site *site, const struct trace_event *event)
{
	if (event->probe != NULL)
		return g_strdup_printf("%s became \"%s\"", event->probe->name,
				       event->probe->values[event->value]);
	return g_strdup_printf("%s sent %s to %s", network_end_name(site, event->from),
			       telegram_kind_word(event->value), network_end_name(site, event->to));
}

void exactness_judge(struct history *history)
{
	struct trial *trial = history->trial;
	guint index = 0;

	while (index < history->events->len && !is_stray(history_at(history, index)))
		index++;
	if (index == history->events->len) {
		/* If nothing else is checked, that nothing happened is no reason to pass. */
		if (trial->result->check_count > 0)
			trial_record(trial, check_untimed("exact", true), "nothing else happens");
		return;
	}

	const struct event *stray = history_at(history, index);
	g_autofree char *what = describe_event(trial->world->site, &stray->is);

	trial->place = stray->place;
	trial_record(trial, check_untimed("exact", false), "nothing else happens");
	trial_conclude(trial, VERDICT_FAIL,
		       "%s at %s, and this exact diagram has no message for it", what,
		       duration_format_clock(stray->is.time_ns).text);
}
