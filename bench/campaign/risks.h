/* A site's accepted risks: the single faults that no logic can make safe, each with its reason. */
#pragma once

#include "bench/faults/fault.h"
#include "bench/text/problems.h"

#define RISKS_FILE "risks.lua"

struct risks;

/*
 * With a NULL path: RISKS_FILE beside the site's file, or none if that is not there. It warns of an
 * entry that names no hazard.
 */
struct risks *risks_load(const char *path, const struct site *site, struct problems *problems);
void risks_free(struct risks *risks);

/* The interned reason for which this hazard of this fault is accepted, or NULL. */
const char *risks_reason(struct risks *risks, const struct fault *fault, const char *hazard,
			 const char *scenario);

/* Warns of each entry that risks_reason() has never given, unless it is only for other scenarios.
 */
void risks_warn_of_unused(const struct risks *risks, const GPtrArray *scenarios,
			  struct problems *problems);
