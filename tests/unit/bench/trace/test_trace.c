#include <inttypes.h>

#include "bench/trace/trace.h"
#include "tests/unit/support/testing.h"

enum {
	STOP,
	CAUTION,
	PROCEED,
};

static const char *const aspects[] = { "stop", "caution", "proceed", NULL };

struct scene {
	struct agenda agenda;
	struct trace *trace;
	struct probe *signal;
	struct probe *wire;
};

static void scene_init(struct scene *scene)
{
	*scene = (struct scene){ .trace = trace_new(&scene->agenda) };
	scene->signal = trace_add(scene->trace, "A", NULL, aspects, STOP);
	scene->wire = trace_add_wire(scene->trace, "A.red");
}

static bool set_at(struct scene *scene, int64_t time_ns, struct probe *probe, unsigned int value)
{
	scene->agenda.now_ns = time_ns;
	return trace_set(scene->trace, probe, value);
}

TEST(a_probe_is_found_by_its_name_or_alias_and_suggested_for_a_slip)
{
	struct scene scene;

	scene_init(&scene);
	trace_add_alias(scene.trace, scene.signal, "status");
	assert_ptr_equal(trace_find(scene.trace, "A"), scene.signal);
	assert_ptr_equal(trace_find(scene.trace, "A.status"), scene.signal);
	assert_null(trace_find(scene.trace, "A.rde"));
	assert_string_equal(trace_nearest(scene.trace, "A.rde"), "; did you mean \"A.red\"?");
	trace_free(scene.trace);
}

TEST(setting_the_value_that_a_probe_has_is_no_change)
{
	struct scene scene;

	scene_init(&scene);
	assert_true(set_at(&scene, 10, scene.signal, CAUTION));
	assert_false(set_at(&scene, 20, scene.signal, CAUTION));
	assert_string_equal(probe_text(scene.signal), "caution");
	assert_int_equal(scene.signal->since_ns, 10);
	assert_int_equal(scene.signal->change_count, 1);
	assert_int_equal(trace_change_count(scene.trace), 1);
	trace_free(scene.trace);
}

TEST(an_arrival_counts_only_after_the_mark_even_within_one_instant)
{
	struct scene scene;

	scene_init(&scene);
	trace_mark(scene.trace);
	set_at(&scene, 10, scene.signal, CAUTION);

	const struct trace_mark mark = trace_mark(scene.trace);

	set_at(&scene, 10, scene.signal, PROCEED);
	set_at(&scene, 15, scene.wire, 1);
	set_at(&scene, 20, scene.signal, STOP);
	set_at(&scene, 30, scene.signal, PROCEED);
	assert_int_equal(trace_first_arrival(scene.trace, mark, scene.signal, CAUTION), NEVER);
	assert_int_equal(trace_first_arrival(scene.trace, mark, scene.signal, PROCEED), 10);
	assert_int_equal(trace_first_arrival(scene.trace, mark, scene.signal, STOP), 20);
	trace_free(scene.trace);
}

static void add_line(void *lines, int64_t time_ns, const char *text)
{
	g_ptr_array_add(lines, g_strdup_printf("%" PRId64 ": %s", time_ns, text));
}

TEST(recent_events_are_the_last_notes_and_changes_without_wires)
{
	g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(g_free);
	struct scene scene;

	scene_init(&scene);
	for (int i = 0; i < TRACE_RECENT_MAX + 2; i++)
		trace_note(scene.trace, "note %d", i);
	set_at(&scene, 5, scene.signal, PROCEED);
	set_at(&scene, 6, scene.wire, 1);
	trace_visit_recent(scene.trace, add_line, lines);
	assert_int_equal(lines->len, TRACE_RECENT_MAX);
	assert_string_equal(lines->pdata[0], "0: note 3");
	assert_string_equal(lines->pdata[TRACE_RECENT_MAX - 1], "5: A is proceed");
	trace_free(scene.trace);
}

static uint64_t digest_of_change(int64_t time_ns, const char *probe, unsigned int value)
{
	struct scene scene;

	scene_init(&scene);
	set_at(&scene, time_ns, trace_find(scene.trace, probe), value);

	const uint64_t digest = trace_digest(scene.trace);

	trace_free(scene.trace);
	return digest;
}

TEST(the_digest_tells_time_probe_and_value_apart)
{
	const uint64_t digest = digest_of_change(10, "A", 1);

	assert_int_equal(digest_of_change(10, "A", 1), digest);
	assert_int_not_equal(digest_of_change(11, "A", 1), digest);
	assert_int_not_equal(digest_of_change(10, "A.red", 1), digest);
	assert_int_not_equal(digest_of_change(10, "A", 2), digest);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_probe_is_found_by_its_name_or_alias_and_suggested_for_a_slip),
		cmocka_unit_test(setting_the_value_that_a_probe_has_is_no_change),
		cmocka_unit_test(an_arrival_counts_only_after_the_mark_even_within_one_instant),
		cmocka_unit_test(recent_events_are_the_last_notes_and_changes_without_wires),
		cmocka_unit_test(the_digest_tells_time_probe_and_value_apart),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
