#include "bench/trial/checks.h"

#include "bench/link/words.h"

char *window_describe(const struct window *window)
{
	GString *text = g_string_new(NULL);

	if (window->after_ns != RESULT_NO_TIME)
		g_string_append_printf(text, " after %s", duration_format(window->after_ns).text);
	if (window->within_ns != RESULT_NO_TIME)
		g_string_append_printf(text, "%s within %s", text->len > 0 ? " and" : "",
				       duration_format(window->within_ns).text);
	if (window->since != NULL)
		g_string_append_printf(text, " from the mark at %s",
				       duration_format_clock(window->since->time_ns).text);
	return g_string_free(text, FALSE);
}

/*
 * A value that the probe had at the mark counts only if it still stands. One that has gone since is
 * what came before the stimulus, not the answer to it.
 */
static int64_t past_arrival_ns(const struct trial *trial, const struct probe *probe,
			       unsigned int value, const struct trace_mark *since)
{
	const int64_t arrival_ns =
		since != NULL ? trace_first_arrival(trial->world->trace, *since, probe, value)
			      : NEVER;

	if (arrival_ns != NEVER || probe->value != value)
		return arrival_ns;
	return since != NULL ? since->time_ns : trial_now_ns(trial);
}

static char *describe_miss(const struct probe *probe, int64_t start_ns, int64_t taken_ns,
			   bool has_waited)
{
	if (taken_ns == RESULT_NO_TIME)
		return g_strdup_printf("it %s \"%s\" (since %s)", has_waited ? "stayed" : "is",
				       probe_text(probe),
				       duration_format_clock(probe->since_ns).text);
	if (taken_ns == 0 && probe->since_ns <= start_ns)
		return g_strdup_printf("it already was (since %s)",
				       duration_format_clock(probe->since_ns).text);
	return g_strdup_printf("it became so after %s", duration_format(taken_ns).text);
}

static int64_t patience_of(const struct window *window)
{
	if (window->within_ns != RESULT_NO_TIME)
		return window->within_ns;
	return window->after_ns != RESULT_NO_TIME ? window->after_ns + CHECK_PATIENCE_NS : 0;
}

struct check_result window_judge(const char *kind, const struct window *window, int64_t start_ns,
				 int64_t taken_ns)
{
	return (struct check_result){
		.kind = kind,
		.passed = taken_ns != RESULT_NO_TIME && taken_ns >= window->after_ns &&
			  taken_ns <= patience_of(window),
		.start_ns = start_ns,
		.after_ns = window->after_ns,
		.within_ns = window->within_ns,
		.measured_ns = taken_ns,
	};
}

static int64_t start_of(const struct trial *trial, const struct window *window)
{
	return window->since != NULL ? window->since->time_ns : trial_now_ns(trial);
}

bool check_expect(struct trial *trial, const struct probe *probe, unsigned int value,
		  const struct window *window, int64_t *taken_ns)
{
	const int64_t start_ns = start_of(trial, window);
	const int64_t patience_ns = patience_of(window);
	int64_t arrival_ns = past_arrival_ns(trial, probe, value, window->since);

	while (arrival_ns == NEVER &&
	       trial_now_ns(trial) < MIN(start_ns + patience_ns, trial->give_up_ns)) {
		if (!trial_step(trial, MIN(start_ns + patience_ns, trial->give_up_ns)))
			return false;
		if (probe->value == value)
			arrival_ns = probe->since_ns;
	}
	*taken_ns = arrival_ns != NEVER ? arrival_ns - start_ns : RESULT_NO_TIME;

	struct check_result check = window_judge("expect", window, start_ns, *taken_ns);

	check.probe = probe->name;
	trial_record(trial, check, "%s is %s", probe->name, probe->values[value]);
	if (check.passed)
		return true;

	g_autofree char *when = window_describe(window);
	g_autofree char *miss = describe_miss(probe, start_ns, *taken_ns, patience_ns > 0);

	return trial_conclude(trial, VERDICT_FAIL, "expected %s to be \"%s\"%s; %s", probe->name,
			      probe->values[value], when, miss);
}

bool check_hold(struct trial *trial, const struct probe *probe, unsigned int value,
		int64_t duration_ns)
{
	const int64_t start_ns = trial_now_ns(trial);
	const uint64_t changes = probe->change_count;
	const bool held_at_start = probe->value == value;

	while (held_at_start && probe->change_count == changes &&
	       trial_now_ns(trial) < start_ns + duration_ns)
		if (!trial_step(trial, start_ns + duration_ns))
			return false;

	struct check_result check =
		check_untimed("hold", held_at_start && probe->change_count == changes);

	check.measured_ns = trial_now_ns(trial) - start_ns;
	check.probe = probe->name;
	trial_record(trial, check, "%s stays %s for %s", probe->name, probe->values[value],
		     duration_format(duration_ns).text);
	if (check.passed)
		return true;

	g_autofree char *miss =
		held_at_start ? g_strdup_printf(
					"it %s \"%s\" after %s",
					probe->value == value ? "left and came back to" : "became",
					probe_text(probe), duration_format(check.measured_ns).text)
			      : describe_miss(probe, start_ns, RESULT_NO_TIME, false);

	return trial_conclude(trial, VERDICT_FAIL, "expected %s to stay \"%s\" for %s; %s",
			      probe->name, probe->values[value], duration_format(duration_ns).text,
			      miss);
}

bool check_serial(struct trial *trial, const struct site_board *board, const uint8_t *bytes,
		  size_t size, const struct window *window, int64_t *taken_ns)
{
	struct raw_serial *raw = trial->world->raw_serials[board->element.index];
	const int64_t start_ns = start_of(trial, window);
	const int64_t deadline_ns = start_ns + patience_of(window);
	int64_t arrival_ns = NEVER;

	raw_serial_drop_before(raw, start_ns);
	while (!raw_serial_take(raw, bytes, size, &arrival_ns) && trial_now_ns(trial) < deadline_ns)
		if (!trial_step(trial, deadline_ns))
			return false;
	*taken_ns = arrival_ns != NEVER ? arrival_ns - start_ns : RESULT_NO_TIME;

	const struct check_result check =
		window_judge("serial_expect", window, start_ns, *taken_ns);
	g_autofree char *wanted = raw_serial_quote(bytes, size);

	trial_record(trial, check, "the target sends %s", wanted);
	if (check.passed)
		return true;

	g_autofree char *when = window_describe(window);
	g_autofree char *rest = raw_serial_quote_rest(raw);

	return trial_conclude(trial, VERDICT_FAIL, "expected the target to send %s%s; it %s %s",
			      wanted, when, arrival_ns != NEVER ? "did so after" : "sent",
			      arrival_ns != NEVER ? duration_format(*taken_ns).text : rest);
}

bool check_telegram(struct trial *trial, struct channel channel, uint8_t kind,
		    const struct window *window, int64_t *taken_ns)
{
	const struct world *world = trial->world;
	const int64_t start_ns = start_of(trial, window);
	const int64_t deadline_ns = start_ns + patience_of(window);
	int64_t sent_ns = NEVER;

	while ((sent_ns = network_take(world->network, channel, kind, start_ns)) == NEVER &&
	       trial_now_ns(trial) < deadline_ns)
		if (!trial_step(trial, deadline_ns))
			return false;
	*taken_ns = sent_ns != NEVER ? sent_ns - start_ns : RESULT_NO_TIME;

	const struct check_result check =
		window_judge("expect_telegram", window, start_ns, *taken_ns);
	const char *from = network_end_name(world->site, channel.from);
	const char *to = network_end_name(world->site, channel.to);

	trial_record(trial, check, "%s sends %s to %s", from, telegram_kind_word(kind), to);
	if (check.passed)
		return true;

	g_autofree char *when = window_describe(window);

	return trial_conclude(
		trial, VERDICT_FAIL, "expected %s to send \"%s\" to %s%s; it did %s%s", from,
		telegram_kind_word(kind), to, when, sent_ns != NEVER ? "so after " : "not",
		sent_ns != NEVER ? duration_format(*taken_ns).text : "");
}

bool check_accept_hazard(struct trial *trial, enum hazard_kind kind)
{
	for (guint i = 0; i < trial->open_hazards->len; i++) {
		if (((const struct hazard *)trial->open_hazards->pdata[i])->kind == kind) {
			trial_accept_hazard(trial, i);
			return true;
		}
	}
	return false;
}

bool check_hazard(struct trial *trial, enum hazard_kind kind, int64_t within_ns, int64_t *taken_ns)
{
	const int64_t start_ns = trial_now_ns(trial);
	struct check_result check =
		check_untimed("expect_hazard", check_accept_hazard(trial, kind));

	while (!check.passed && trial_now_ns(trial) < start_ns + within_ns) {
		if (!trial_step(trial, start_ns + within_ns))
			return false;
		check.passed = check_accept_hazard(trial, kind);
	}
	*taken_ns = trial_now_ns(trial) - start_ns;
	check.within_ns = within_ns;
	check.measured_ns = check.passed ? *taken_ns : RESULT_NO_TIME;
	trial_record(trial, check, "hazard %s arises", hazard_words[kind]);
	return check.passed ||
	       trial_conclude(trial, VERDICT_FAIL, "expected hazard %s within %s; none arose",
			      hazard_words[kind], duration_format(within_ns).text);
}

bool check_no_hazard(struct trial *trial, int64_t duration_ns)
{
	const int64_t start_ns = trial_now_ns(trial);
	const bool goes_on = trial_wait(trial, duration_ns);
	struct check_result check =
		check_untimed("expect_no_hazard", goes_on && !trial_has_pressing_hazard(trial));

	check.measured_ns = trial_now_ns(trial) - start_ns;
	trial_record(trial, check, "no hazard arises for %s", duration_format(duration_ns).text);
	return goes_on;
}
