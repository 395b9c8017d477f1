/* SPDX-License-Identifier: GPL-2.0-only */
/* Why a device cannot be opened, and what to do about it. */
#ifndef TFTTEST_BASE_ACCESS_H
#define TFTTEST_BASE_ACCESS_H

#include <stddef.h>

/* Report that open() failed with @error. */
int access_refused(const char *path, int error);

/* How to get the permission to open @path. Returns @text. */
char *access_remedy(const char *path, char *text, size_t size);

#endif
