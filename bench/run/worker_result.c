#include "bench/run/worker_result.h"

#include <sys/wait.h>

#include "bench/lua/watchdog.h"
#include "reports/json.h"

bool worker_result_send(const struct scenario_result *result, FILE *output)
{
	return json_write_scenario(result, output) && fputc('\n', output) != EOF;
}

static GPtrArray *parse(const char *output)
{
	g_auto(GStrv) lines = g_strsplit_set(output, "\n", -1);
	GPtrArray *results = g_ptr_array_new_with_free_func((GDestroyNotify)scenario_result_free);

	for (size_t i = 0; lines[i] != NULL && lines[i][0] != '\0'; i++) {
		struct scenario_result *result = json_read_scenario(lines[i]);

		if (result == NULL) {
			g_ptr_array_unref(results);
			return NULL;
		}
		g_ptr_array_add(results, result);
	}
	g_ptr_array_set_free_func(results, NULL);
	return results;
}

GPtrArray *worker_results_take(const struct pool_outcome *outcome, struct scenario_result *stand_in)
{
	const int status = outcome->status;
	GPtrArray *results = status == 0 ? parse(outcome->output) : NULL;
	g_autofree char *message = NULL;

	if (results != NULL)
		return results;
	stand_in->rig_failed = !WIFEXITED(status) || WEXITSTATUS(status) != WATCHDOG_EXIT_STATUS;
	if (!stand_in->rig_failed)
		message = g_strchomp(g_strdup(outcome->output));
	else if (WIFSIGNALED(status))
		message = g_strdup_printf("%s: the bench's process for it died: %s", stand_in->file,
					  g_strsignal(WTERMSIG(status)));
	else
		message = g_strdup_printf(
			"%s: the bench's process for it failed with status %d: %.200s",
			stand_in->file, WEXITSTATUS(status), outcome->output);
	scenario_result_conclude(stand_in, VERDICT_ERROR, message);
	return NULL;
}
