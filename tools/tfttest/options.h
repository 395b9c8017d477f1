/* SPDX-License-Identifier: GPL-2.0-only */
/* The command line. */
#ifndef TFTTEST_OPTIONS_H
#define TFTTEST_OPTIONS_H

#include <stdbool.h>
#include <stdint.h>

#include "fit.h"

#define ROTATION_FROM_CONNECTOR (-1)

struct format {
	const char *name;
	uint32_t fourcc;
	uint32_t bits;
};

struct options {
	/* NULL if the command line was only a request for help, which has been given. */
	const struct command *command;
	char **operands;
	int operand_count;

	const char *device, *connector, *input, *save;
	const struct format *format;
	enum fit fit;
	int rotation;
	int width, height; /* 0 unless painting without a device */
	int frames; /* 0 if not given */
	double seconds; /* INFINITY if not given */
	bool json, damage, report;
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
