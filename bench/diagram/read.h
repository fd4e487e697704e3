/* Reads a file of PlantUML, of Mermaid, or of Markdown with Mermaid in it. */
#pragma once

#include "bench/diagram/document.h"

/* How the reader gets at files. */
struct diagram_files {
	/* An interned name that is the same for every path to a file, or NULL if there is none. */
	const char *(*identify)(const char *path);
	/* As source_read(). */
	char *(*read)(const char *path, struct problems *problems);
};

extern const struct diagram_files diagram_files_on_disk;

/* By its name alone. Markdown is among them. */
bool diagram_is_named(const char *path);

/* The same for a file that was only come by: Markdown must have a sequence diagram. */
bool diagram_is_in(const char *path);

/* Unless it adds an error, the document has at least one diagram. The caller frees it. */
struct document *diagram_read(const char *path, const struct diagram_files *files,
			      struct problems *problems);
