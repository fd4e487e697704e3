/* The two files that are written for a board: site.c for its compiler, and its pin table. */
#pragma once

#include <stdio.h>

#include "bench/rigs/pinout.h"

struct board_files {
	const struct site *site;
	const struct site_board *board;
	const char *identity;
	const struct mega_pin *mega_pins; /* NULL for a Linux board */
};

/* These take a struct board_files, as atomic_file_write() passes it. */
bool board_files_write_source(const void *data, FILE *stream);
bool board_files_write_pin_table(const void *data, FILE *stream);
