/* SPDX-License-Identifier: GPL-2.0-only */
/* What main.c can run. */
#ifndef TFTTEST_COMMANDS_H
#define TFTTEST_COMMANDS_H

#include "commands/options.h"

/* The "schema" of the JSON. It rises only if a key goes or changes its meaning. */
#define JSON_SCHEMA 1

int run_list(const struct options *options);
int run_pattern(const struct options *options);
int run_show(const struct options *options);
int run_bench(const struct options *options);
int run_touch(const struct options *options);
int run_calibrate(const struct options *options);
int run_screenshot(const struct options *options);
int run_doctor(const struct options *options);
int run_check(const struct options *options);

int save_screenshot(const struct display_request *request, const char *path);

/* Whether run_calibrate() would find a touchscreen by itself. */
bool can_calibrate(void);

void list_patterns(void);
void list_workloads(void);

#endif
