/* SPDX-License-Identifier: GPL-2.0-only */
/* The command line. */
#ifndef TFTTEST_COMMANDS_OPTIONS_H
#define TFTTEST_COMMANDS_OPTIONS_H

#include <stdbool.h>

#include "kms/request.h"
#include "paint/fit.h"

struct options {
	/* NULL if the command line was only a request for help, which has been given. */
	const struct command *command;
	char **operands;
	int operand_count;

	struct display_request display;
	const char *input, *output, *save, *screenshot;
	enum fit fit;
	int width, height; /* 0 unless painting without a device */
	int frames; /* 0 if not given */
	double seconds; /* INFINITY if not given */
	bool json, report, apply;
};

struct command {
	const char *name;
	const char *operands, *summary;
	int min_operands, max_operands;
	/* The letters, in options.c, of the options that it takes. */
	const char *takes;
	int (*run)(const struct options *options);
	/* Prints the names that an operand can be. May be NULL. */
	void (*list_operands)(void);
};

/* @commands ends with one that has no name. */
int options_parse(struct options *options, const struct command *commands, int argc, char **argv);

#endif
