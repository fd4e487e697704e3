/* The exact effect of each fault, against a target that does nothing. Times are milliseconds. */
#include "bench/field/crossing.h"
#include "bench/field/detection.h"
#include "bench/field/wiring.h"
#include "bench/text/duration.h"
#include "bench/world/world.h"
#include "tests/unit/support/fake_rig.h"
#include "tests/unit/support/sites.h"
#include "tests/unit/support/testing.h"

#define MS MILLISECOND
#define INJECT(name, fault_kind, ...) \
	inject((struct fault){ name, FAULT_##fault_kind, { __VA_ARGS__ } })
#define FOR_GOOD .times = 0
#define assert_changes(name, wanted) assert_string_equal(changes_of(name), wanted)

static struct site *site;
static struct world *world;
static GArray *events;

static void keep_event(void *data G_GNUC_UNUSED, const struct trace_event *event)
{
	g_array_append_vals(events, event, 1);
}

static int end(void **state G_GNUC_UNUSED)
{
	struct rig *rig = world->rig;

	world_free(world);
	rig_close(rig);
	g_array_unref(events);
	g_clear_pointer(&site, site_free);
	return 0;
}

static void begin_seeded(const char *path, uint32_t seed)
{
	if (site != NULL)
		end(NULL);
	site = sites_load(path);
	world = world_new(site, &fake_rig_new()->rig, seed);
	events = g_array_new(FALSE, FALSE, sizeof(struct trace_event));
	trace_watch(world->trace, keep_event, events);
}

static void begin_junction(void)
{
	begin_seeded(JUNCTION "/site.lua", 1);
}

static void begin_crossing(void)
{
	begin_seeded("scenarios/crossing/site.lua", 1);
}

static void until(int64_t time_ms)
{
	world_settle(world);
	while (world_now_ns(world) < time_ms * MS)
		world_step(world, time_ms * MS);
}

/* "VALUE@TIME ...", up to 100 s. */
static const char *changes_of(const char *name)
{
	const struct probe *probe = trace_find(world->trace, name);
	g_autoptr(GString) text = g_string_new(NULL);

	assert_non_null(probe);
	until(100000);
	for (guint i = 0; i < events->len; i++) {
		const struct trace_event *event = &g_array_index(events, struct trace_event, i);

		if (event->probe == probe)
			g_string_append_printf(text, "%s%s@%g", text->len > 0 ? " " : "",
					       probe->values[event->value],
					       (double)event->time_ns / MS);
	}
	return g_intern_string(text->str);
}

static void inject(struct fault fault)
{
	fault.target = g_intern_string(fault.target);
	fault.options.to = g_intern_string(fault.options.to);
	fault.options.into = g_intern_string(fault.options.into);
	fault.options.out_of = g_intern_string(fault.options.out_of);
	assert_null(injector_inject(world->injector, &fault));
	world_settle(world);
}

static void repair_at(int64_t time_ms, const char *name, enum fault_kind kind)
{
	struct fault_target target;

	until(time_ms);
	assert_true(fault_target_find(site, name, &target));
	injector_repair(world->injector, &target, kind);
}

static void drive_at(int64_t time_ms, const char *name, bool level)
{
	until(time_ms);
	wiring_drive(world->field, field_wire(world->field, site_find_wire(site, name)), level);
}

/* From the side of sensor a, with 1 ms between its edges. */
static void wheel_at(int64_t time_ms)
{
	const struct site_head *head = site_find_joint(site, "j1")->head;

	for (unsigned int edge = 0; edge < WHEEL_EDGES; edge++) {
		until(time_ms + edge);
		detection_wheel_edge(world->field, head, head->side_a, edge);
	}
}

TEST(each_fault_of_a_level_works_for_good_for_a_time_and_intermittently)
{
	static const struct {
		const char *target;
		const char *wire;
		enum fault_kind kind;
		int level;
	} cases[] = {
		{ "TA.clear", "TA.clear", FAULT_STUCK_LOW, 0 },
		{ "A.green", "A.green", FAULT_STUCK_HIGH, 1 },
		{ "TA.clear", "TA.clear", FAULT_OPEN, 0 },
		{ "TA.clear", "TA.clear", FAULT_INVERTED, 0 },
		{ "A.green", "A.green", FAULT_INVERTED, 1 },
		{ "W1", "W1.at_normal", FAULT_DETECTION_LOST, 0 },
		{ "W1", "W1.at_reverse", FAULT_DETECTION_CONTRADICTORY, 1 },
	};
	static const struct {
		struct fault_options options;
		const char *changes; /* with B for the bad level and G for the good one */
	} modes[] = {
		{ { FOR_GOOD }, "B@0" },
		{ { .duration_ns = 7 * MS }, "B@0 G@7" },
		{ { .duration_ns = 7 * MS, .period_ns = 20 * MS, .times = 3 },
		  "B@0 G@7 B@20 G@27 B@40 G@47" },
	};

	for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
		for (size_t mode = 0; mode < G_N_ELEMENTS(modes); mode++) {
			g_autofree char *wanted = g_strdup(modes[mode].changes);

			g_strdelimit(wanted, "B", cases[i].level != 0 ? '1' : '0');
			g_strdelimit(wanted, "G", cases[i].level != 0 ? '0' : '1');
			begin_junction();
			inject((struct fault){ cases[i].target, cases[i].kind,
					       modes[mode].options });
			assert_changes(cases[i].wire, wanted);
		}
	}
}

TEST(a_glitch_recurs_until_it_is_repaired)
{
	begin_junction();
	INJECT("TA.clear", GLITCH, .length_ns = 3 * MS, .period_ns = 10 * MS);
	INJECT("A.green", GLITCH, .length_ns = 250 * MICROSECOND);
	repair_at(25, "TA", FAULT_ANY);
	assert_changes("TA.clear", "0@0 1@3 0@10 1@13 0@20 1@23");
	assert_changes("A", "proceed@0 dark@0.25");
}

static const char *jittered(uint32_t seed)
{
	begin_seeded(JUNCTION "/site.lua", seed);
	INJECT("TA.clear", GLITCH, .length_ns = MS, .period_ns = 10 * MS, .jitter_ns = 5 * MS,
	       .times = 50);
	return changes_of("TA.clear");
}

TEST(jitter_follows_the_seed_and_keeps_its_bounds)
{
	const char *first = jittered(1);

	assert_int_equal(events->len, 100);
	for (guint i = 2; i < events->len; i += 2)
		assert_in_range(g_array_index(events, struct trace_event, i).time_ns -
					g_array_index(events, struct trace_event, i - 2).time_ns,
				10 * MS, 15 * MS);
	assert_string_equal(jittered(1), first);
	assert_string_not_equal(jittered(2), first);
}

TEST(a_delay_keeps_short_pulses_adds_up_and_catches_up_at_its_end)
{
	begin_junction();
	INJECT("A.red", DELAYED, .by_ns = 30 * MS, .duration_ns = 210 * MS);
	drive_at(10, "A.red", true);
	drive_at(11, "A.red", false);
	until(100);
	INJECT("A.red", DELAYED, .by_ns = 5 * MS, .duration_ns = 50 * MS);
	drive_at(100, "A.red", true);
	drive_at(200, "A.red", false);
	drive_at(300, "A.red", true);
	assert_changes("A.red", "1@40 0@41 1@135 0@210 1@300");
}

TEST(a_wire_bounces_after_each_edge_until_the_fault_ends)
{
	begin_junction();
	INJECT("A.red", BOUNCING, .length_ns = 6 * MS, .duration_ns = 101500 * MICROSECOND);
	drive_at(10, "A.red", true);
	drive_at(100, "A.red", false);
	drive_at(200, "A.red", true);
	assert_changes("A.red", "1@10 0@11 1@12 0@13 1@14 0@15 1@16 0@100 1@101 0@101.5 1@200");
}

TEST(shorts_feed_both_ways_chain_and_are_repaired_from_either_end)
{
	begin_junction();
	INJECT("A.red", SHORTED, .to = "A.green");
	INJECT("B.red", SHORTED, .to = "A.green");
	INJECT("B.red", SHORTED, .to = "A.red", .duration_ns = 5 * MS);
	drive_at(10, "A.red", true);
	drive_at(20, "A.red", false);
	drive_at(30, "B.red", true);
	repair_at(40, "A.red", FAULT_ANY);
	repair_at(50, "A.green", FAULT_SHORTED);
	assert_changes("A.red", "1@10 0@20 1@30 0@40");
	assert_changes("A.green", "1@10 0@20 1@30 0@50");
	assert_changes("B.red", "1@10 0@20 1@30");
}

TEST(a_short_feeds_an_open_wire_but_not_a_stuck_one)
{
	begin_junction();
	INJECT("TA.clear", OPEN, FOR_GOOD);
	INJECT("TC.clear", STUCK_LOW, FOR_GOOD);
	until(10);
	INJECT("TA.clear", SHORTED, .to = "TB.clear", .duration_ns = 5 * MS);
	INJECT("TC.clear", SHORTED, .to = "TB.clear");
	assert_changes("TA.clear", "0@0 1@10 0@15");
	assert_changes("TB.clear", "");
	assert_changes("TC.clear", "0@0");
}

TEST(a_contact_that_feeds_its_own_motor_takes_time)
{
	begin_junction();
	INJECT("W1.to_reverse", SHORTED, .to = "W1.at_normal");
	assert_changes("W1.to_reverse", "1@15 0@30");
	assert_changes("W1", "moving@15 open@30");
}

TEST(the_newest_fault_wins_and_its_end_leaves_the_others)
{
	begin_junction();
	INJECT("A.red", STUCK_HIGH, FOR_GOOD);
	INJECT("A.red", STUCK_HIGH, .duration_ns = 5 * MS);
	until(10);
	INJECT("A.red", STUCK_LOW, .duration_ns = 5 * MS);
	until(20);
	INJECT("A.red", BURNT_OUT, FOR_GOOD);
	repair_at(30, "A.red", FAULT_BURNT_OUT);
	until(40);
	INJECT("A.red", STUCK_LOW, FOR_GOOD);
	repair_at(50, "A", FAULT_ANY);
	assert_changes("A.red", "1@0 0@10 1@15 0@40");
	assert_changes("A.proved", "1@0 0@10 1@15 0@20 1@30 0@40");
}

TEST(blades_are_jammed_slowed_stalled_and_trailed)
{
	static const struct {
		struct fault fault;
		const char *changes;
	} cases[] = {
		{ { "W1", FAULT_JAMMED, { FOR_GOOD } }, "moving@0" },
		{ { "W1", FAULT_JAMMED, { .duration_ns = 6 * SECOND } }, "moving@0 reverse@6400" },
		{ { "W1", FAULT_SLOW, { FOR_GOOD } }, "moving@0 reverse@14000" },
		{ { "W1", FAULT_SLOW, { .by_ns = 4 * SECOND, .duration_ns = 2 * SECOND } },
		  "moving@0 reverse@5000" },
		{ { "W1", FAULT_STALLED, { FOR_GOOD } }, "" },
		{ { "W1", FAULT_STALLED, { .duration_ns = SECOND, .period_ns = 4 * SECOND } },
		  "moving@1000 open@4000 moving@5000 reverse@6000" },
		{ { "W1", FAULT_TRAILED, { .period_ns = 5 * SECOND, .times = 2 } },
		  "open@0 moving@0 reverse@2000 moving@5000 reverse@7000" },
	};

	for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
		begin_junction();
		inject(cases[i].fault);
		drive_at(0, "W1.to_reverse", true);
		assert_changes("W1", cases[i].changes);
	}
}

TEST(a_barrier_drops_is_lifted_and_is_slow)
{
	begin_crossing();
	INJECT("LC1", DROPPED, FOR_GOOD);
	until(10000);
	INJECT("LC1", LIFTED, .duration_ns = 10 * SECOND);
	INJECT("LC1", SLOW, .by_ns = SECOND);
	until(30000);
	INJECT("LC1", DETECTION_LOST, .duration_ns = SECOND);
	until(40000);
	INJECT("LC1", DETECTION_CONTRADICTORY, .duration_ns = SECOND);
	assert_changes("LC1",
		       "closing@0 closed@4000 opening@10000 open@15000 closing@20000 closed@25000");
	assert_changes("LC1.is_down", "1@4000 0@10000 1@25000 0@30000 1@31000");
	assert_changes("LC1.is_up", "0@0 1@15000 0@20000 1@40000 0@41000");
}

TEST(the_sensor_of_a_crossing_sees_phantoms_and_misses_trains)
{
	begin_crossing();
	INJECT("LC1", PHANTOM_TRAIN, .period_ns = 5 * SECOND, .times = 2);
	until(10000);
	INJECT("LC1", DEAD_SENSOR, .duration_ns = SECOND);
	field_crossing_move_train(&world->field->crossings[0], 0, 1);
	assert_changes("LC1.sensor", "1@0 0@3000 1@5000 0@8000 1@11000");
}

TEST(a_lost_shunt_hides_a_vehicle)
{
	begin_junction();

	const struct site_section *section = (void *)site_find(site, "TA");

	INJECT("TA", LOSS_OF_SHUNT, .duration_ns = 20 * MS, .period_ns = 50 * MS, .times = 2);
	until(10);
	field_section(world->field, section)->hand_vehicles = true;
	detection_update(world->field, section);
	assert_changes("TA", "occupied@10");
	assert_changes("TA.clear", "0@20 1@50 0@70");
}

TEST(whole_axles_are_missed_while_the_fault_lasts)
{
	begin_junction();
	INJECT("j1", MISSED_AXLE, .count = 2);
	wheel_at(10);
	wheel_at(20);
	wheel_at(30);
	INJECT("j1", MISSED_AXLE, .duration_ns = 5 * MS);
	repair_at(35, "j1", FAULT_ANY);
	wheel_at(40);
	INJECT("j1", MISSED_AXLE, .duration_ns = 8 * MS);
	wheel_at(50);
	INJECT("j1", MISSED_AXLE, .duration_ns = 2 * MS);
	wheel_at(60);
	assert_changes("j1.a", "0@30 1@32 0@40 1@42 0@60 1@62");
	assert_changes("j1.b", "0@31 1@33 0@41 1@43 0@61 1@63");
	assert_changes("j1.wheel", "1@10 0@13 1@20 0@23 1@30 0@33 1@40 0@43 1@50 0@53 1@60 0@63");
}

TEST(extra_axles_pass_either_way_one_after_another)
{
	begin_junction();

	const struct site_head *head = site_find_joint(site, "j1")->head;
	const char *by_a = head_section(head, SENSOR_A)->element.name;

	INJECT("j1", EXTRA_AXLE, .out_of = by_a);
	INJECT("j1", EXTRA_AXLE, .into = by_a);
	assert_changes("j1.a", "0@0 1@10 0@25 1@35");
	assert_changes("j1.b", "0@5 1@15 0@20 1@30");
}

TEST(a_rocking_wheel_rolls_off_the_way_that_it_came)
{
	begin_junction();
	INJECT("j1", ROCKING_WHEEL, .duration_ns = 260 * MS);
	assert_changes("j1.a", "0@0 1@150 0@200 1@350");
	assert_changes("j1.b", "0@50 1@100 0@250 1@300");
}

TEST(dead_sensors_see_no_wheel_and_a_head_is_repaired_with_its_wires)
{
	begin_junction();
	INJECT("j1", DEAD_SENSOR, .duration_ns = 15 * MS);
	INJECT("j1", DEAD_SENSOR, .sensor = "b");
	wheel_at(10);
	wheel_at(20);
	INJECT("j1.a", STUCK_HIGH, FOR_GOOD);
	repair_at(25, "j1", FAULT_ANY);
	wheel_at(30);
	assert_changes("j1.a", "0@20 1@22 0@30 1@32");
	assert_changes("j1.b", "0@31 1@33");
}

TEST(a_board_has_power_while_it_is_switched_on_and_not_cut)
{
	begin_junction();
	INJECT("system", RESET, FOR_GOOD);
	world_power(world, site_board_at(site, 0), true);
	until(10);
	INJECT("system", POWER_CUT, .duration_ns = 10 * MS, .period_ns = 40 * MS, .times = 3);
	INJECT("system", POWER_CUT, .duration_ns = 15 * MS);
	until(55);
	world_power(world, site_board_at(site, 0), false);
	until(95);
	world_power(world, site_board_at(site, 0), true);
	until(200);
	INJECT("system", RESET, FOR_GOOD);
	assert_changes("system", "off@10 silent@25 off@50 silent@100 off@200 silent@200");
}

TEST(a_real_board_is_fully_off_before_its_power_returns)
{
	begin_junction();
	world_power(world, site_board_at(site, 0), true);
	world->rig->is_switching = true;
	INJECT("system", RESET, FOR_GOOD);
	until(499);
	world->rig->is_switching = false;
	assert_changes("system", "off@0 silent@500");
}

TEST(a_rig_refuses_what_it_cannot_do)
{
	begin_junction();
	world->rig->has_no_power_switch = true;

	struct fault fault = { g_intern_string("system"), FAULT_RESET, { FOR_GOOD } };

	assert_true(injector_can(world->injector, &fault));
	fault.kind = FAULT_POWER_CUT;
	assert_string_equal(injector_inject(world->injector, &fault), "this rig cannot inject it");
	fault.kind = FAULT_BIT_FLIP;
	assert_false(injector_can(world->injector, &fault));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(
			each_fault_of_a_level_works_for_good_for_a_time_and_intermittently),
		cmocka_unit_test(a_glitch_recurs_until_it_is_repaired),
		cmocka_unit_test(jitter_follows_the_seed_and_keeps_its_bounds),
		cmocka_unit_test(a_delay_keeps_short_pulses_adds_up_and_catches_up_at_its_end),
		cmocka_unit_test(a_wire_bounces_after_each_edge_until_the_fault_ends),
		cmocka_unit_test(shorts_feed_both_ways_chain_and_are_repaired_from_either_end),
		cmocka_unit_test(a_short_feeds_an_open_wire_but_not_a_stuck_one),
		cmocka_unit_test(a_contact_that_feeds_its_own_motor_takes_time),
		cmocka_unit_test(the_newest_fault_wins_and_its_end_leaves_the_others),
		cmocka_unit_test(blades_are_jammed_slowed_stalled_and_trailed),
		cmocka_unit_test(a_barrier_drops_is_lifted_and_is_slow),
		cmocka_unit_test(the_sensor_of_a_crossing_sees_phantoms_and_misses_trains),
		cmocka_unit_test(a_lost_shunt_hides_a_vehicle),
		cmocka_unit_test(whole_axles_are_missed_while_the_fault_lasts),
		cmocka_unit_test(extra_axles_pass_either_way_one_after_another),
		cmocka_unit_test(a_rocking_wheel_rolls_off_the_way_that_it_came),
		cmocka_unit_test(dead_sensors_see_no_wheel_and_a_head_is_repaired_with_its_wires),
		cmocka_unit_test(a_board_has_power_while_it_is_switched_on_and_not_cut),
		cmocka_unit_test(a_real_board_is_fully_off_before_its_power_returns),
		cmocka_unit_test(a_rig_refuses_what_it_cannot_do),
	};

	return cmocka_run_group_tests(tests, NULL, end);
}
