/* SPDX-License-Identifier: GPL-2.0-only */
/* A touchscreen, multi-touch or not, read through libevdev. */
#ifndef TFTTEST_INPUT_TOUCHSCREEN_H
#define TFTTEST_INPUT_TOUCHSCREEN_H

#include <linux/input.h>
#include <stdbool.h>

#define MAX_FINGERS 10
#define TOUCHSCREEN_PATH_SIZE 256

struct touchscreen {
	char path[TOUCHSCREEN_PATH_SIZE];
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

/* Open the first touchscreen, and say nothing if there is none. */
bool touchscreen_find(struct touchscreen *screen);

const char *touchscreen_name(const struct touchscreen *screen);

/* Read to the end of the next report, without waiting. @complete says whether there was one. */
int touchscreen_read(struct touchscreen *screen, bool *complete);

bool touchscreen_is_down(const struct touchscreen *screen, int slot);

/* The range of X (0) or Y (1), and a finger's value as of the last report. */
struct input_absinfo touchscreen_axis(const struct touchscreen *screen, int slot, int axis);

/* A finger as of the last report, scaled to glass of @width by @height pixels. */
struct finger touchscreen_finger(const struct touchscreen *screen, int slot, int width, int height);

#endif
