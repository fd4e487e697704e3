#include "drivers/peer.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "drivers/command.h"
#include "drivers/linux/realtime.h"

#define LINE_SIZE_MAX (1U << 20)
#define FAREWELL_US 2000000
#define FAREWELL_POLL_US 200

struct peer {
	char *name;
	pid_t pid; /* 0 once it has ended */
	int input;
	int output;
	GString *unsent;
	GString *unread;
	size_t given; /* how much of `unread` the last line was */
};

struct peer *peer_start(char *const *arguments, const char *folder, struct trouble *trouble)
{
	struct peer started = { .name = NULL };
	g_autoptr(GError) error = NULL;

	if (!g_spawn_async_with_pipes(folder, (char **)arguments, NULL,
				      G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD,
				      command_prepare_child, NULL, &started.pid, &started.input,
				      &started.output, NULL, &error)) {
		trouble_set(trouble, "the target %s cannot be started: %s", arguments[0],
			    error->message);
		return NULL;
	}
	/* A peer that has ended must show as an error of the write. */
	sigaction(SIGPIPE, &(struct sigaction){ .sa_handler = SIG_IGN }, NULL);
	fcntl(started.input, F_SETFL, O_NONBLOCK);
	started.name = g_path_get_basename(arguments[0]);
	started.unsent = g_string_new(NULL);
	started.unread = g_string_new(NULL);
	return g_memdup2(&started, sizeof(started));
}

static int reap(struct peer *peer)
{
	int status = 0;

	for (int waited_us = 0; waitpid(peer->pid, &status, WNOHANG) == 0;
	     waited_us += FAREWELL_POLL_US) {
		if (waited_us == FAREWELL_US)
			kill(-peer->pid, SIGKILL);
		g_usleep(FAREWELL_POLL_US);
	}
	peer->pid = 0;
	return status;
}

void peer_free(struct peer *peer)
{
	if (peer == NULL)
		return;
	close(peer->input);
	close(peer->output);
	if (peer->pid != 0)
		reap(peer);
	g_string_free(peer->unsent, TRUE);
	g_string_free(peer->unread, TRUE);
	g_free(peer->name);
	g_free(peer);
}

const char *peer_name(const struct peer *peer)
{
	return peer->name;
}

void peer_print(struct peer *peer, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	g_string_append_vprintf(peer->unsent, format, arguments);
	va_end(arguments);
}

static void send_some(struct peer *peer)
{
	const ssize_t size = write(peer->input, peer->unsent->str, peer->unsent->len);

	/* If it has closed its input, its output tells why. */
	if (size > 0 || errno == EPIPE)
		g_string_erase(peer->unsent, 0, size > 0 ? size : -1);
}

static bool exchange(struct peer *peer, int64_t deadline_ns, struct trouble *trouble)
{
	char block[4096];

	if (peer->unsent->len > 0)
		send_some(peer);

	struct pollfd watched[] = { { peer->output, POLLIN, 0 },
				    { peer->unsent->len > 0 ? peer->input : -1, POLLOUT, 0 } };
	const int64_t left_ms = (deadline_ns - realtime_now_ns()) / 1000000;

	if (left_ms <= 0 || poll(watched, G_N_ELEMENTS(watched), (int)left_ms) == 0)
		return trouble_set(
			trouble,
			"the target %s has said nothing for %d s; does it flush its output?",
			peer->name, PEER_PATIENCE_S);
	if (watched[0].revents == 0)
		return true;

	const ssize_t size = read(peer->output, block, sizeof(block));

	if (size > 0) {
		g_string_append_len(peer->unread, block, size);
		return peer->unread->len <= LINE_SIZE_MAX ||
		       trouble_set(trouble, "the target %s sent a line with no end", peer->name);
	}

	g_autofree char *how = command_describe_end(peer->pid != 0 ? reap(peer) : 0);

	return trouble_set(trouble, "the target %s %s", peer->name, how);
}

char *peer_read_line(struct peer *peer, struct trouble *trouble)
{
	const int64_t deadline_ns = realtime_now_ns() + PEER_PATIENCE_S * INT64_C(1000000000);
	char *end = NULL;

	g_string_erase(peer->unread, 0, (gssize)peer->given);
	peer->given = 0;
	while ((end = memchr(peer->unread->str, '\n', peer->unread->len)) == NULL)
		if (!exchange(peer, deadline_ns, trouble))
			return NULL;
	*end = '\0';
	peer->given = (size_t)(end - peer->unread->str) + 1;
	return g_strchomp(peer->unread->str);
}
