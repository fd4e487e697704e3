/* An earlier campaign's table, which says what hazards are known. */
#pragma once

#include "reports/fmea.h"

struct baseline;

/*
 * If this is the table that a campaign with this --out replaces, returns the interned path of a
 * copy. Otherwise returns NULL, and may set `error`, which the caller frees.
 */
const char *baseline_set_aside(const char *path, const char *out, char **error);

/* For a campaign on this rig. Returns NULL after setting `error`. */
struct baseline *baseline_load(const char *path, const char *rig, char **error);
void baseline_free(struct baseline *baseline);

/* Its file, interned. */
const char *baseline_name(const struct baseline *baseline);

/* Of its cases, whatever its file is called. */
uint64_t baseline_digest(const struct baseline *baseline);

/* Whether it may lack the cases that --quick leaves out, as format 1 did by default. */
bool baseline_is_quick(const struct baseline *baseline);

bool baseline_has_site(const struct baseline *baseline, const char *site);

/* NULL if it has this hazardous case with all its kinds. Otherwise what it has instead, interned.
 */
const char *baseline_novelty(const struct baseline *baseline, const struct fmea_case *it);
