/*
 * SY-2: the constant tables that tell the core what exists. `railbench compile` writes them.
 *
 * No row has padding, so the checksum of their bytes is the same on every little-endian machine.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "interlocking/protocol/vocabulary.h"

#define CYCLE_MS 10
#define ELEMENT_NONE UINT16_MAX

enum detection {
	DETECTION_TRACK_CIRCUIT,
	DETECTION_AXLE_COUNTER,
};

enum route_kind {
	ROUTE_KIND_TRAIN,
	ROUTE_KIND_SHUNT,
};

enum route_exit {
	EXIT_MAIN_SIGNAL,
	EXIT_SHUNT_SIGNAL,
	EXIT_BUFFER,
	EXIT_OPEN_END,
};

enum need_kind {
	NEED_PATH_SECTION,
	NEED_OVERLAP_SECTION,
	NEED_APPROACH_SECTION,
	NEED_PATH_POINT,
	NEED_OVERLAP_POINT,
	NEED_FLANK_POINT,
	NEED_PATH_SIGNAL, /* the entry signal, and each shunt signal that the route passes */
	NEED_FLANK_SIGNAL,
	NEED_LOCK,
};

struct site_counts {
	uint32_t needs;
	uint16_t sections;
	uint16_t heads;
	uint16_t points;
	uint16_t signals;
	uint16_t locks;
	uint16_t routes;
};

struct site_cycles {
	uint16_t clearance;        /* SE-1 */
	uint16_t lamp_proving;     /* SG-4 */
	uint16_t approach_release; /* RT-5 */
	uint16_t overlap_release;  /* RT-6 */
	uint16_t rear_doubt;       /* RT-7 */
	uint16_t lock_release;     /* LK-2 */
};

struct section_row {
	uint16_t detection; /* enum detection */
};

/* The counted sections on the side of each sensor, or ELEMENT_NONE. */
struct head_row {
	uint16_t side_a;
	uint16_t side_b;
};

struct point_row {
	uint16_t section;
	uint16_t timeout_cycles;
};

/* A route's needs begin with its path sections, in running order. Each of those is one step. */
struct route_row {
	uint32_t first_need;
	uint16_t need_count;
	uint16_t steps;
	uint16_t entry_signal;
	uint16_t exit_signal; /* ELEMENT_NONE at an end */
	uint16_t kind;        /* enum route_kind */
	uint16_t exit;        /* enum route_exit */
};

struct need_row {
	uint16_t element;
	uint16_t step;    /* released with this step; the route's `steps` for "last of all" */
	uint8_t kind;     /* enum need_kind */
	uint8_t position; /* enum position; POSITION_NONE for all but points */
};

struct site_tables {
	struct site_counts counts;
	struct site_cycles cycles;
	uint32_t checksum;
	const struct section_row *sections;
	const struct head_row *heads;
	const struct point_row *points;
	const struct route_row *routes;
	const struct need_row *needs;
};

/* The CRC-32 of the counts, the times and all rows. It identifies a site to the bench. */
uint32_t site_tables_checksum(const struct site_tables *tables);

/* A sum over the same bytes that is cheap enough for every cycle. Any one changed bit changes it.
 */
uint32_t site_tables_seal(const struct site_tables *tables);

/* How many elements a subject has. */
uint16_t site_counts_of(const struct site_counts *counts, enum subject subject);
