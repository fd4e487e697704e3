/* Runs one scenario on its rig, and flashes the board first if it holds the wrong firmware. */
#pragma once

#include "bench/rigs/mount.h"
#include "bench/run/selection.h"

/*
 * `flash_failure` is shared by a run's workers, and empty at first. Once it is set no worker tries
 * again, since that would only wear the board. The caller frees the result.
 */
struct scenario_result *attempt_scenario(const struct entry *entry, const struct mount *mount,
					 const struct run_options *options,
					 struct trouble *flash_failure);
