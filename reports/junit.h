/* junit.xml, within what both Jenkins' schema and GitLab take. */
#pragma once

#include <stdio.h>

#include "reports/result.h"

bool junit_write(const struct run_result *run, FILE *stream);
