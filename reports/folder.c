#include "reports/folder.h"

#include <errno.h>

#include "reports/atomic_file.h"
#include "reports/json.h"
#include "reports/junit.h"

static bool write_json(const void *run, FILE *stream)
{
	return json_write_run(run, stream);
}

static bool write_junit(const void *run, FILE *stream)
{
	return junit_write(run, stream);
}

char *report_folder_write(const char *folder, const struct run_result *run)
{
	g_autofree char *json_path = g_build_filename(folder, "results.json", NULL);
	g_autofree char *junit_path = g_build_filename(folder, "junit.xml", NULL);

	if (g_mkdir_with_parents(folder, 0777) != 0)
		return g_strdup_printf("%s: cannot be made a folder: %s", folder,
				       g_strerror(errno));

	/* Both, whatever becomes of the first, so that an older run's does not stay. */
	char *json_error = atomic_file_write(json_path, write_json, run);
	g_autofree char *junit_error = atomic_file_write(junit_path, write_junit, run);

	return json_error != NULL ? json_error : g_steal_pointer(&junit_error);
}
