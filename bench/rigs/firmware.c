#include "bench/rigs/firmware.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "bench/rigs/board_files.h"
#include "bench/rigs/home.h"
#include "bench/text/duration.h"
#include "bench/text/order.h"
#include "drivers/command.h"
#include "interlocking/protocol/crc32.h"
#include "reports/atomic_file.h"

#define BUILD_LIMIT_NS (10 * MINUTE)
#define TOO_LARGE "the site does not fit"

const char *const board_kind_words[] = { "mega2560", "linux", NULL };

static const char *path_in(const char *folder, const char *name)
{
	g_autofree char *path = g_build_filename(folder, name, NULL);

	return g_intern_string(path);
}

static uint32_t digest_folder(uint32_t crc, const char *relative)
{
	const char *path = home_path(relative);
	g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
	g_autoptr(GPtrArray) files = g_ptr_array_new();
	const char *name = NULL;

	while (folder != NULL && (name = g_dir_read_name(folder)) != NULL)
		if (g_str_has_suffix(name, ".c") || g_str_has_suffix(name, ".h") ||
		    g_str_equal(name, "build"))
			g_ptr_array_add(files, (void *)path_in(path, name));
	g_ptr_array_sort(files, order_by_bytes);
	for (guint i = 0; i < files->len; i++) {
		g_autofree char *text = NULL;
		gsize size = 0;

		if (g_file_get_contents(files->pdata[i], &text, &size, NULL))
			crc = crc32_extend(crc, (const uint8_t *)text, size);
	}
	return crc;
}

/* Changes with the sources and the wires, so that yesterday's firmware is not tested as today's. */
static const char *identity_of(const struct site_board *board, enum board_kind kind,
			       const char *sources)
{
	uint32_t crc =
		digest_folder(digest_folder(0, "interlocking/protocol"), "interlocking/core");

	crc = digest_folder(crc, sources);
	if (kind == BOARD_LINUX)
		crc = digest_folder(crc, "drivers/linux");
	for (guint i = 0; i < board->wires->len; i++)
		crc = crc32_extend(crc, (const uint8_t *)site_board_wire(board, i)->name,
				   strlen(site_board_wire(board, i)->name));

	g_autofree char *identity = g_strdup_printf("%s %08" PRIx32, board_kind_words[kind], crc);

	return g_intern_string(identity);
}

static bool write_files(const struct board_files *files, const struct firmware *firmware,
			struct trouble *trouble)
{
	if (g_mkdir_with_parents(firmware->folder, 0777) != 0)
		return trouble_set(trouble, "%s: cannot be made a folder: %s", firmware->folder,
				   g_strerror(errno));

	g_autofree char *error = atomic_file_write(path_in(firmware->folder, "site.c"),
						   board_files_write_source, files);

	if (error == NULL)
		error = atomic_file_write(firmware->pin_table, board_files_write_pin_table, files);
	return error == NULL || trouble_set(trouble, "%s", error);
}

static enum firmware_outcome compile(const char *sources, struct firmware *firmware,
				     struct trouble *trouble)
{
	const char *const arguments[] = { "sh", path_in(home_path(sources), "build"),
					  firmware->folder, NULL };
	g_autofree char *summary = NULL;

	if (command_run_to_end("the firmware's build", (char *const *)arguments, NULL,
			       BUILD_LIMIT_NS, trouble)) {
		g_file_get_contents(path_in(firmware->folder, "summary.txt"), &summary, NULL, NULL);
		firmware->summary = g_intern_string(summary != NULL ? g_strchomp(summary) : "");
		return FIRMWARE_BUILT;
	}
	summary = g_strdup(strstr(trouble->text, TOO_LARGE));
	if (summary == NULL)
		return FIRMWARE_FAILED;
	trouble_set(trouble, "%s", summary);
	return FIRMWARE_DOES_NOT_FIT;
}

enum firmware_outcome firmware_build(const struct site *site, const struct site_board *board,
				     enum board_kind kind, const char *folder,
				     struct firmware *firmware, struct trouble *trouble)
{
	g_autofree char *absolute = g_canonicalize_filename(folder, NULL);
	g_autofree char *sources =
		g_build_filename("interlocking/boards", board_kind_words[kind], NULL);
	g_autofree struct mega_pin *pins =
		kind == BOARD_MEGA2560 ? pinout_mega(board, trouble) : NULL;

	*firmware = (struct firmware){
		.folder = g_intern_string(absolute),
		.image =
			path_in(absolute, kind == BOARD_MEGA2560 ? "firmware.hex" : "interlocking"),
		.pin_table = path_in(absolute, "pins.txt"),
		.identity = identity_of(board, kind, sources),
	};
	unlink(firmware->image);
	if (kind == BOARD_MEGA2560 && pins == NULL)
		return FIRMWARE_DOES_NOT_FIT;
	if (!write_files(&(struct board_files){ site, board, firmware->identity, pins }, firmware,
			 trouble))
		return FIRMWARE_FAILED;
	return compile(sources, firmware, trouble);
}

char *firmware_folder_name(const struct site *site, const struct site_board *board,
			   enum board_kind kind)
{
	char *name = site_count(site, ELEMENT_BOARD) > 1
			     ? g_strjoin("-", site->name, board->element.name,
					 board_kind_words[kind], NULL)
			     : g_strjoin("-", site->name, board_kind_words[kind], NULL);

	for (char *at = name; *at != '\0'; at++)
		if (g_ascii_isgraph(*at) ? !g_ascii_isalnum(*at) && *at != '-' : *at == ' ')
			*at = '_';
	return name;
}
