#include "reports/atomic_file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <sys/stat.h>
#include <unistd.h>

/* Returns 0 or an errno. It closes the descriptor. */
static int write_and_close(int descriptor, file_writer *write, const void *data)
{
	FILE *stream = descriptor >= 0 ? fdopen(descriptor, "w") : NULL;
	int error = 0;

	if (stream == NULL)
		return errno;
	errno = 0;
	if (!write(data, stream) || fflush(stream) != 0 || ferror(stream) ||
	    (fsync(descriptor) != 0 && errno != EINVAL))
		error = errno != 0 ? errno : EIO;
	if (fclose(stream) != 0 && error == 0)
		error = errno;
	return error;
}

static int replace(const char *path, file_writer *write, const void *data)
{
	g_autofree char *temporary = g_strconcat(path, ".XXXXXX", NULL);
	const int descriptor = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, 0666);
	int error = write_and_close(descriptor, write, data);

	if (error == 0 && rename(temporary, path) != 0)
		error = errno;
	if (error != 0 && descriptor >= 0)
		unlink(temporary);
	return error;
}

char *atomic_file_write(const char *path, file_writer *write, const void *data)
{
	struct stat status;
	/* A device or a pipe, such as /dev/stdout, must be written and not replaced. */
	const bool is_special = stat(path, &status) == 0 && !S_ISREG(status.st_mode);
	const int error = is_special
				  ? write_and_close(open(path, O_WRONLY | O_CLOEXEC), write, data)
				  : replace(path, write, data);

	return error != 0 ? g_strdup_printf("%s: cannot be written: %s", path, g_strerror(error))
			  : NULL;
}
