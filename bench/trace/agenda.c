#include "bench/trace/agenda.h"

void timer_init(struct timer *timer, void (*expire)(void *owner), void *owner)
{
	*timer = (struct timer){ .due_ns = NEVER, .expire = expire, .owner = owner };
}

/* A sorted list is enough: only what moves has a timer set. */
void agenda_set(struct agenda *agenda, struct timer *timer, int64_t due_ns)
{
	if (timer_is_set(timer))
		g_queue_unlink(&agenda->timers, &timer->link);
	timer->link.data = due_ns != NEVER ? timer : NULL;
	timer->due_ns = MAX(due_ns, agenda->now_ns);
	if (due_ns == NEVER)
		return;

	GList *later = agenda->timers.head;

	while (later != NULL && ((struct timer *)later->data)->due_ns <= timer->due_ns)
		later = later->next;
	g_queue_insert_before_link(&agenda->timers, later, &timer->link);
}

int64_t agenda_next_ns(const struct agenda *agenda)
{
	const GList *first = agenda->timers.head;

	return first != NULL ? ((const struct timer *)first->data)->due_ns : NEVER;
}

void agenda_run_due(struct agenda *agenda)
{
	while (agenda->timers.head != NULL && agenda_next_ns(agenda) <= agenda->now_ns) {
		struct timer *timer = agenda->timers.head->data;

		agenda_set(agenda, timer, NEVER);
		timer->expire(timer->owner);
	}
}
