/* The folder that a run's reports go to. */
#pragma once

#include "reports/result.h"

/* Makes the folder and replaces every report in it. Returns NULL, or an error for the caller to
 * free. */
char *report_folder_write(const char *folder, const struct run_result *run);
