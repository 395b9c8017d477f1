/* SPDX-License-Identifier: GPL-2.0-only */
/* Holding one picture on the screen, for pattern and show. */
#ifndef TFTTEST_COMMANDS_STILL_H
#define TFTTEST_COMMANDS_STILL_H

#include "commands/options.h"
#include "paint/pattern.h"

struct still {
	const struct options *options;
	const char *name;
	const struct pattern *pattern; /* NULL for an image */
	struct picture image;
};

/* With --size there is no screen, and the picture is only saved. */
int still_show(struct still *still);

#endif
