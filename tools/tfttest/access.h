/* SPDX-License-Identifier: GPL-2.0-only */
/* Why a device cannot be used, and what to do about it. */
#ifndef TFTTEST_ACCESS_H
#define TFTTEST_ACCESS_H

#include <stddef.h>

#include "card.h"

#define MASTER_REMEDY "stop it, or switch to a text console (Ctrl-Alt-F3)"

/* Report that open() failed with @error. */
int access_refused(const char *path, int error);

/* How to get the permission to open @path. Returns @text. */
char *access_remedy(const char *path, char *text, size_t size);

/* Who is DRM master, as exactly as this user can find out. Returns @text. */
char *access_master(const struct card *card, char *text, size_t size);

#endif
