/* Runs another program. Its arguments are passed as they are, and no shell reads them. */
#pragma once

#include <stdint.h>

#include "drivers/linux/trouble.h"

enum command_state {
	COMMAND_RUNNING,
	COMMAND_SUCCEEDED,
	COMMAND_FAILED,
};

struct running_command;

/* `purpose` begins messages: "the flash command". Returns NULL if it cannot start. */
struct running_command *command_start(const char *purpose, char *const *arguments,
				      const char *folder, int64_t limit_ns,
				      struct trouble *trouble);

/* Never blocks. A failure's message holds the end of the command's output. */
enum command_state command_poll(struct running_command *command, struct trouble *trouble);

/* Kills it, with all that it started, if it is still running. */
void command_free(struct running_command *command);

/* All three in one. */
bool command_run_to_end(const char *purpose, char *const *arguments, const char *folder,
			int64_t limit_ns, struct trouble *trouble);

/* For g_spawn: the child gets default signals and a process group, and dies with its parent. */
void command_prepare_child(void *unused);

/* "ended with status 1", or "died: Segmentation fault". The caller frees it. */
char *command_describe_end(int wait_status);
