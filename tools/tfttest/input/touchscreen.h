/* SPDX-License-Identifier: GPL-2.0-only */
/* A touchscreen, multi-touch or not, read through libevdev. */
#ifndef TFTTEST_INPUT_TOUCHSCREEN_H
#define TFTTEST_INPUT_TOUCHSCREEN_H

#include <stdbool.h>

#define MAX_FINGERS 10

struct touchscreen {
	char path[256];
	int fd;
	struct libevdev *evdev;
	bool multitouch, resyncing;
};

struct finger {
	bool down;
	/* Changes if the finger was lifted and put down again between two reports. */
	int contact;
	int x, y;
};

/* With a NULL @path, the first touchscreen. */
int touchscreen_open(struct touchscreen *screen, const char *path);
void touchscreen_close(struct touchscreen *screen);

const char *touchscreen_name(const struct touchscreen *screen);

/* Read to the end of the next report, without waiting. @complete says whether there was one. */
int touchscreen_read(struct touchscreen *screen, bool *complete);

/* A finger as of the last report, scaled to glass of @width by @height pixels. */
struct finger touchscreen_finger(const struct touchscreen *screen, int slot, int width, int height);

#endif
