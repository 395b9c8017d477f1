/* SPDX-License-Identifier: GPL-2.0-only */
/* Pictures from and to PNG files. */
#ifndef TFTTEST_PAINT_PNGFILE_H
#define TFTTEST_PAINT_PNGFILE_H

#include "paint/picture.h"

/* Transparent parts become black. Gamma and colour profiles are ignored. */
int pngfile_read(const char *path, struct picture *picture);

int pngfile_write(const char *path, const struct picture *picture);

#endif
