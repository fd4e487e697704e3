/* What one command contributed to a record. Only a merged record has several parts. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define PART_SHARDS_MAX 100000

enum part_command {
	PART_RUN,
	PART_CAMPAIGN,
	PART_SOAK,
	PART_COMMAND_COUNT,
};

extern const char *const part_command_words[PART_COMMAND_COUNT];

struct run_part {
	enum part_command command;
	const char *rig; /* interned */
	uint32_t seed;
	uint64_t selection; /* a digest of all that the shards divide among them */
	uint32_t shard;     /* counted from 1 */
	uint32_t shard_count;
	bool is_complete;       /* read it with run_result_part_is_complete() */
	const char *history_id; /* interned: what a history knows it by, or NULL */
	bool is_spread; /* the user says that its other shards ran on other rigs, wired alike */
};

/* Its rig, or one name for all those that shards were spread over. Interned. */
const char *part_place(const struct run_part *part);
