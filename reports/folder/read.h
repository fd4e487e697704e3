/* Reads a record back from the reports that were made of it. */
#pragma once

#include "reports/result.h"

/* Takes results.json, and a campaign's fmea.json. Returns NULL after setting `error`, which the
 * caller frees. */
struct run_result *report_folder_read(const char *folder, char **error);

/* The same for a campaign's table alone, from a file of any name. */
struct fmea *report_folder_read_fmea(const char *path, bool *is_complete, char **error);
