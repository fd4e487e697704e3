#include "bench/monitors/hazard.h"

const char *const hazard_words[] = { "collision",           "moved_under_train",
				     "open_blades",         "trailing",
				     "occupied_way",        "unsecured_way",
				     "conflicting_signals", "open_crossing",
				     "barrier_unwarned",    "false_safe",
				     "opposing_movements",  "moved_ahead_of_train",
				     "unwarned_stop",       NULL };

static void free_hazard(void *hazard)
{
	g_free(((struct hazard *)hazard)->text);
	g_ptr_array_unref(((struct hazard *)hazard)->parties);
	g_free(hazard);
}

void hazard_log_init(struct hazard_log *log, const struct agenda *agenda, struct trace *trace)
{
	*log = (struct hazard_log){ agenda, trace, g_ptr_array_new_with_free_func(free_hazard) };
}

void hazard_log_clear(struct hazard_log *log)
{
	g_ptr_array_unref(log->hazards);
}

struct hazard *hazard_raise(struct hazard_log *log, enum hazard_kind kind, const char *format, ...)
{
	struct hazard *hazard = g_new(struct hazard, 1);
	va_list arguments;

	va_start(arguments, format);
	*hazard = (struct hazard){ kind, log->agenda->now_ns, g_strdup_vprintf(format, arguments),
				   .parties = g_ptr_array_new_with_free_func(g_free) };
	va_end(arguments);
	g_ptr_array_add(log->hazards, hazard);
	trace_note(log->trace, "hazard %s: %s", hazard_words[kind], hazard->text);
	return hazard;
}

void hazard_add_party(struct hazard *hazard, const char *name)
{
	g_ptr_array_add(hazard->parties, g_strdup(name));
}

bool hazards_share_party(const struct hazard *one, const struct hazard *other)
{
	for (guint i = 0; i < one->parties->len; i++)
		if (g_ptr_array_find_with_equal_func(other->parties, one->parties->pdata[i],
						     g_str_equal, NULL))
			return true;
	return false;
}
