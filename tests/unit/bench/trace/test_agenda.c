#include "bench/trace/agenda.h"
#include "tests/unit/support/testing.h"

/* Three timers, which write their letters into `expired`. */
struct diary {
	struct agenda agenda;
	char expired[8];
	struct entry {
		struct timer timer;
		struct diary *diary;
		struct timer *follower; /* is set for at once when this one expires */
	} entries[3];
};

static void expire(void *owner)
{
	const struct entry *entry = owner;
	struct diary *diary = entry->diary;

	diary->expired[strlen(diary->expired)] = (char)('a' + (entry - diary->entries));
	if (entry->follower != NULL)
		agenda_set(&diary->agenda, entry->follower, diary->agenda.now_ns);
}

static void diary_init(struct diary *diary, int64_t a_ns, int64_t b_ns, int64_t c_ns)
{
	const int64_t due_ns[] = { a_ns, b_ns, c_ns };

	*diary = (struct diary){ .expired = "" };
	for (size_t i = 0; i < G_N_ELEMENTS(due_ns); i++) {
		diary->entries[i].diary = diary;
		timer_init(&diary->entries[i].timer, expire, &diary->entries[i]);
		agenda_set(&diary->agenda, &diary->entries[i].timer, due_ns[i]);
	}
}

static const char *expired_by(struct diary *diary, int64_t time_ns)
{
	diary->agenda.now_ns = time_ns;
	agenda_run_due(&diary->agenda);
	return diary->expired;
}

TEST(timers_expire_once_when_due_and_together_in_the_order_set)
{
	struct diary diary;

	diary_init(&diary, 20, 10, 20);
	assert_int_equal(agenda_next_ns(&diary.agenda), 10);
	assert_string_equal(expired_by(&diary, 9), "");
	assert_string_equal(expired_by(&diary, 10), "b");
	assert_string_equal(expired_by(&diary, 20), "bac");
	assert_int_equal(agenda_next_ns(&diary.agenda), NEVER);
}

TEST(a_timer_can_be_moved_or_stopped)
{
	struct diary diary;

	diary_init(&diary, 10, 20, 30);
	agenda_set(&diary.agenda, &diary.entries[0].timer, 40);
	agenda_set(&diary.agenda, &diary.entries[1].timer, NEVER);
	assert_false(timer_is_set(&diary.entries[1].timer));
	assert_string_equal(expired_by(&diary, 100), "ca");
}

TEST(a_timer_set_for_the_past_is_due_now)
{
	struct diary diary;

	diary_init(&diary, NEVER, NEVER, NEVER);
	diary.agenda.now_ns = 50;
	agenda_set(&diary.agenda, &diary.entries[0].timer, 10);
	assert_int_equal(agenda_next_ns(&diary.agenda), 50);
}

TEST(a_timer_that_another_sets_for_now_expires_at_the_same_instant)
{
	struct diary diary;

	diary_init(&diary, 10, NEVER, 10);
	diary.entries[0].follower = &diary.entries[1].timer;
	assert_string_equal(expired_by(&diary, 10), "acb");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(timers_expire_once_when_due_and_together_in_the_order_set),
		cmocka_unit_test(a_timer_can_be_moved_or_stopped),
		cmocka_unit_test(a_timer_set_for_the_past_is_due_now),
		cmocka_unit_test(a_timer_that_another_sets_for_now_expires_at_the_same_instant),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
