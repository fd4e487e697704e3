#include "bench/rigs/home.h"

#include <glib.h>
#include <string.h>

static const char *parent_of(const char *path)
{
	g_autofree char *parent = g_path_get_dirname(path);

	return g_intern_string(parent);
}

static const char *join(const char *folder, const char *relative)
{
	g_autofree char *path = g_build_filename(folder, relative, NULL);

	return g_intern_string(path);
}

const char *home_programs(void)
{
	g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);

	return parent_of(program != NULL ? program : "/");
}

const char *home_path(const char *relative)
{
	for (const char *top = home_programs(); strcmp(top, "/") != 0; top = parent_of(top))
		if (g_file_test(join(top, "scenarios/generic"), G_FILE_TEST_IS_DIR))
			return join(top, relative);
	return join(parent_of(home_programs()), relative);
}
