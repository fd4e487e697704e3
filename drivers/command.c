#include "drivers/command.h"

#include <errno.h>
#include <glib.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "drivers/linux/realtime.h"

#define OUTPUT_SHOWN_MAX 3000
#define POLL_US 5000

struct running_command {
	char *title;
	pid_t pid; /* 0 once it has ended */
	int output;
	int64_t start_ns;
	int64_t limit_ns;
};

void command_prepare_child(void *unused)
{
	static const int numbers[] = { SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGQUIT };

	(void)unused;
	for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++)
		sigaction(numbers[i], &(struct sigaction){ .sa_handler = SIG_DFL }, NULL);
	setpgid(0, 0);
	prctl(PR_SET_PDEATHSIG, SIGKILL);
}

char *command_describe_end(int wait_status)
{
	if (WIFSIGNALED(wait_status))
		return g_strdup_printf("died: %s", g_strsignal(WTERMSIG(wait_status)));
	return g_strdup_printf("ended with status %d", WEXITSTATUS(wait_status));
}

struct running_command *command_start(const char *purpose, char *const *arguments,
				      const char *folder, int64_t limit_ns, struct trouble *trouble)
{
	struct running_command *command = g_new0(struct running_command, 1);
	g_autofree char *line = g_strjoinv(" ", (char **)arguments);
	g_autoptr(GError) error = NULL;

	command->title = g_strdup_printf("%s (%s)", purpose, line);
	command->start_ns = realtime_now_ns();
	command->limit_ns = limit_ns;
	/* A file and not a pipe: it cannot fill up, and what the command leaves running may keep
	 * it. */
	command->output = memfd_create("command output", MFD_CLOEXEC);
	if (g_spawn_async_with_fds(folder, (char **)arguments, NULL,
				   G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD,
				   command_prepare_child, NULL, &command->pid, -1, command->output,
				   command->output, &error))
		return command;
	trouble_set(trouble, "%s cannot be started: %s", command->title, error->message);
	command_free(command);
	return NULL;
}

static enum command_state fail(const struct running_command *command, const char *how,
			       struct trouble *trouble)
{
	char output[OUTPUT_SHOWN_MAX + 1];
	const off_t end = lseek(command->output, 0, SEEK_END);
	const ssize_t size =
		pread(command->output, output, OUTPUT_SHOWN_MAX, MAX(0, end - OUTPUT_SHOWN_MAX));

	for (ssize_t i = 0; i < size; i++)
		if (output[i] == '\0' || output[i] == '\r')
			output[i] = ' ';
	output[MAX(size, 0)] = '\0';
	trouble_set(trouble, "%s %s%s%s", command->title, how, size > 0 ? "; its output:\n" : "",
		    g_strchomp(output));
	return COMMAND_FAILED;
}

enum command_state command_poll(struct running_command *command, struct trouble *trouble)
{
	g_autofree char *how = NULL;
	int status = 0;
	const pid_t ended = waitpid(command->pid, &status, WNOHANG);

	if (ended == 0 && realtime_now_ns() - command->start_ns < command->limit_ns)
		return COMMAND_RUNNING;
	if (ended != 0)
		command->pid = 0;
	if (ended > 0 && status == 0)
		return COMMAND_SUCCEEDED;
	if (ended == 0)
		how = g_strdup_printf("did not end within %g s", (double)command->limit_ns / 1e9);
	else
		how = ended > 0 ? command_describe_end(status) : g_strdup(g_strerror(errno));
	return fail(command, how, trouble);
}

void command_free(struct running_command *command)
{
	if (command == NULL)
		return;
	if (command->pid > 0) {
		kill(-command->pid, SIGKILL);
		waitpid(command->pid, NULL, 0);
	}
	close(command->output);
	g_free(command->title);
	g_free(command);
}

bool command_run_to_end(const char *purpose, char *const *arguments, const char *folder,
			int64_t limit_ns, struct trouble *trouble)
{
	struct running_command *command =
		command_start(purpose, arguments, folder, limit_ns, trouble);
	enum command_state state = COMMAND_FAILED;

	while (command != NULL && (state = command_poll(command, trouble)) == COMMAND_RUNNING)
		g_usleep(POLL_US);
	command_free(command);
	return state == COMMAND_SUCCEEDED;
}
