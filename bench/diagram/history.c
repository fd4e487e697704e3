#include "bench/diagram/history.h"

#include "bench/link/words.h"

static void add_event(void *data, const struct trace_event *event)
{
	struct history *history = data;

	if (event->probe == NULL && telegram_kind_is_routine(event->value) &&
	    !history->keeps_routine)
		return;
	g_array_append_vals(history->events,
			    &(struct event){ *event, history->trial->place, false }, 1);
	g_hash_table_insert(history->latest, (void *)event->probe,
			    GUINT_TO_POINTER(history->events->len));
}

void history_start(struct history *history, struct trial *trial, bool keeps_routine)
{
	*history = (struct history){ trial, g_array_new(FALSE, FALSE, sizeof(struct event)),
				     g_hash_table_new(NULL, NULL), keeps_routine };
	trace_watch(trial->world->trace, add_event, history);
}

void history_stop(struct history *history)
{
	trace_unwatch(history->trial->world->trace, history);
	g_array_unref(history->events);
	g_hash_table_unref(history->latest);
}

guint history_first_in_turn(const struct history *history, const struct turn *turn)
{
	guint index = history->events->len;

	while (index > turn->first && history_at(history, index - 1)->is.time_ns >= turn->time_ns)
		index--;
	return index;
}

struct event *history_latest(const struct history *history, const struct probe *probe)
{
	const guint count = GPOINTER_TO_UINT(g_hash_table_lookup(history->latest, probe));

	return count > 0 ? history_at(history, count - 1) : NULL;
}
