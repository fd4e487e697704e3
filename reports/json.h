/* results.json. docs/results.md describes it. */
#pragma once

#include <jansson.h>
#include <stdio.h>

#include "reports/result.h"

bool json_write_run(const struct run_result *run, FILE *stream);

/* One entry of "scenarios", on one line with no line end. */
bool json_write_scenario(const struct scenario_result *result, FILE *stream);

/* Makes that line once, for a result that is written again and again and changes no more. */
void json_keep_scenario(struct scenario_result *result);
void json_forget_scenario(struct scenario_result *result);

json_t *json_of_parts(const struct run_result *run);

/* Like a scenario, one of "sites", with only what is needed to draw it. */
bool json_write_site(const struct site_result *site, FILE *stream);

/* Takes "clock", "sites" and "idle_sites" from results.json. Returns false if they are damaged. */
bool json_read_sites(const json_t *object, struct run_result *run);

bool json_read_words(const json_t *object, const char *key, GPtrArray *words);

/* Reads a scenario back. Returns NULL if it is not one. */
struct scenario_result *json_read_scenario(const char *text);
struct scenario_result *json_scenario_of(const json_t *object);
