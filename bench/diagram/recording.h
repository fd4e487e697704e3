/* Writes what a recorder has noted as PlantUML. */
#pragma once

#include "bench/diagram/recorder.h"

/* Whether a run has written this folder. A copy of it elsewhere is a folder like any other. */
bool recording_is_folder(const char *path);

/* Names the file in the result. If it cannot be written, a pass becomes an error. */
void recording_write(const struct recorder *recorder, struct scenario_result *result,
		     const char *out_folder);
