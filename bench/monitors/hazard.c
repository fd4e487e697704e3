#include "bench/monitors/hazard.h"

const char *const hazard_words[] = {
	"collision",        "moved_under_train", "open_blades",         "trailing",
	"occupied_way",     "unsecured_way",     "conflicting_signals", "open_crossing",
	"barrier_unwarned", "false_safe",        "opposing_movements",  NULL
};

static void free_hazard(void *hazard)
{
	g_free(((struct hazard *)hazard)->text);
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

void hazard_raise(struct hazard_log *log, enum hazard_kind kind, const char *format, ...)
{
	struct hazard *hazard = g_new(struct hazard, 1);
	va_list arguments;

	va_start(arguments, format);
	*hazard = (struct hazard){ kind, log->agenda->now_ns, g_strdup_vprintf(format, arguments) };
	va_end(arguments);
	g_ptr_array_add(log->hazards, hazard);
	trace_note(log->trace, "hazard %s: %s", hazard_words[kind], hazard->text);
}
