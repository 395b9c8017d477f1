/* SPDX-License-Identifier: GPL-2.0-only */
/* The --save option. */
#ifndef TFTTEST_COMMANDS_SAVE_H
#define TFTTEST_COMMANDS_SAVE_H

#include "commands/options.h"
#include "paint/picture.h"

/* Write @picture as the framebuffer holds it, if that was asked for. */
int save_picture(struct picture *picture, const struct options *options);

#endif
