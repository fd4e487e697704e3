/* Notes what the bench does and what follows, to write it as a diagram that can be run again. */
#pragma once

#include "bench/script/binding.h"

/* A day of traffic would make a diagram that nobody can draw or read. */
#define RECORDING_ENTRIES_MAX 2000

enum recorded_kind {
	RECORDED_ACT,
	RECORDED_CHANGE,
	RECORDED_HAZARD,
};

struct recorded {
	enum recorded_kind kind;
	int64_t time_ns;
	const char *strand; /* entries that share it keep their order, however close they come */
	const char *line;   /* PlantUML, without a window */
};

struct recorder {
	struct trial *trial; /* while the scenario's body runs */
	GArray *entries;
	GStringChunk *texts;
	GHashTable *own_wires; /* the probes of those that the site declares by themselves */
	bool has_begun;
	bool is_cold;
	int64_t start_ns;
	int64_t end_ns;
	int64_t limit_ns;
	guint hazard_count;
	guint last_act;
	const char *flaw; /* why the entries do not tell the whole run, or NULL */
};

/* It records the script's next run, and must outlive that. */
struct recorder *recorder_attach(struct script *script);
void recorder_free(struct recorder *recorder);
