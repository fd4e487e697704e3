#include "drivers/gpio/guard.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "drivers/gpio/idle.h"

/* A dying worker may close its end of the pipe a moment before its lines. */
#define SAFE_ATTEMPTS 3
#define SAFE_RETRY_US 50000

struct guard {
	pid_t pid;
	int lifeline;
	int lock;
};

static char *lock_path(const char *rig_name)
{
	g_autofree char *escaped = g_uri_escape_string(rig_name, NULL, TRUE);

	return g_strdup_printf("%s/railbench-%s.lock",
			       g_file_test("/run/lock", G_FILE_TEST_IS_DIR) ? "/run/lock" : "/tmp",
			       escaped);
}

/* Any user may run the rig, and in a shared folder O_CREAT is refused on another's file. */
static int open_lock(const char *path)
{
	const int flags = O_RDWR | O_CLOEXEC | O_NOFOLLOW;
	const int created = open(path, flags | O_CREAT | O_EXCL, 0666);

	if (created < 0)
		return errno == EEXIST ? open(path, flags) : -1;
	fchmod(created, 0666);
	return created;
}

static int take_lock(const char *rig_name, const char *holder, bool *is_held,
		     struct trouble *trouble)
{
	g_autofree char *path = lock_path(rig_name);
	const int lock = open_lock(path);
	char other[1024] = "";

	if (lock >= 0 && flock(lock, LOCK_EX | LOCK_NB) == 0 && ftruncate(lock, 0) == 0 &&
	    write(lock, holder, strlen(holder)) >= 0)
		return lock;
	*is_held = errno == EWOULDBLOCK;
	if (*is_held)
		trouble_set(trouble, "rig \"%s\" is held by %s", rig_name,
			    read(lock, other, sizeof(other) - 1) > 0 ? other : "another run");
	else
		trouble_set(trouble, "%s cannot be locked: %s", path, g_strerror(errno));
	if (lock >= 0)
		close(lock);
	return -1;
}

static void make_safe(const struct gpio_setup *setup)
{
	struct trouble trouble;

	for (int attempt = 0; attempt < SAFE_ATTEMPTS; attempt++) {
		if (gpio_make_safe(setup, &trouble))
			return;
		g_usleep(SAFE_RETRY_US);
	}
	/* Where there is no GPIO at all, nothing was driven. */
	if (access("/dev/gpiochip0", W_OK) == 0)
		fprintf(stderr, "warning: the rig may not be safe: %.*s\n",
			(int)strcspn(trouble.text, "\n"), trouble.text);
}

G_GNUC_NORETURN static void be_guard(int lifeline, const struct gpio_setup *const *setups)
{
	static const int ignored[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE };
	char byte = 0;

	/* What is meant for the run, such as Ctrl-C or a kill of its group, must miss the guard. */
	setsid();
	prctl(PR_SET_NAME, "rig guard");
	for (size_t i = 0; i < G_N_ELEMENTS(ignored); i++)
		sigaction(ignored[i], &(struct sigaction){ .sa_handler = SIG_IGN }, NULL);
	while (read(lifeline, &byte, 1) < 0 && errno == EINTR)
		continue;
	for (; *setups != NULL; setups++)
		make_safe(*setups);
	_exit(EXIT_SUCCESS);
}

struct guard *guard_take(const char *rig_name, const char *holder,
			 const struct gpio_setup *const *setups, bool *is_held,
			 struct trouble *trouble)
{
	struct guard guard = { .pid = -1 };
	int ends[2] = { -1, -1 };

	*is_held = false;
	guard.lock = take_lock(rig_name, holder, is_held, trouble);
	if (guard.lock < 0)
		return NULL;
	fflush(NULL);
	if (pipe2(ends, O_CLOEXEC) == 0)
		guard.pid = fork();
	if (guard.pid < 0)
		trouble_set(trouble, "the rig's guard cannot be started: %s", g_strerror(errno));
	if (guard.pid == 0) {
		close(ends[1]);
		be_guard(ends[0], setups);
	}
	close(ends[0]);
	guard.lifeline = ends[1];
	if (guard.pid > 0)
		return g_memdup2(&guard, sizeof(guard));
	close(guard.lifeline);
	close(guard.lock);
	return NULL;
}

void guard_release(struct guard *guard)
{
	if (guard == NULL)
		return;
	close(guard->lifeline);
	waitpid(guard->pid, NULL, 0);
	close(guard->lock);
	g_free(guard);
}
