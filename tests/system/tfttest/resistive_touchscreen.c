// SPDX-License-Identifier: GPL-2.0-only
/*
 * resistive_touchscreen < REPORTS: a single-touch screen with 12-bit axes, made with uinput.
 * Each line is "PRESSED X Y". The device goes away at the end of the input.
 */
#include <err.h>
#include <fcntl.h>
#include <linux/uinput.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define AXIS_MAX 4095

static void emit(int fd, int type, int code, long value)
{
	struct input_event event = { .type = type, .code = code, .value = (int)value };

	if (write(fd, &event, sizeof(event)) < 0)
		err(1, "write");
}

int main(void)
{
	struct uinput_abs_setup x = { .code = ABS_X, .absinfo.maximum = AXIS_MAX };
	struct uinput_abs_setup y = { .code = ABS_Y, .absinfo.maximum = AXIS_MAX };
	struct uinput_setup device = { .name = "resistive" };
	int fd = open("/dev/uinput", O_WRONLY);
	char line[64];

	if (fd < 0 || ioctl(fd, UI_SET_EVBIT, EV_KEY) || ioctl(fd, UI_SET_KEYBIT, BTN_TOUCH) ||
	    ioctl(fd, UI_SET_EVBIT, EV_ABS) || ioctl(fd, UI_ABS_SETUP, &x) ||
	    ioctl(fd, UI_ABS_SETUP, &y) || ioctl(fd, UI_DEV_SETUP, &device) ||
	    ioctl(fd, UI_DEV_CREATE))
		err(1, "/dev/uinput");
	puts("Ready");
	fflush(stdout);

	while (fgets(line, sizeof(line), stdin)) {
		char *rest = line;

		emit(fd, EV_KEY, BTN_TOUCH, strtol(rest, &rest, 10));
		emit(fd, EV_ABS, ABS_X, strtol(rest, &rest, 10));
		emit(fd, EV_ABS, ABS_Y, strtol(rest, &rest, 10));
		emit(fd, EV_SYN, SYN_REPORT, 0);
	}
	return 0;
}
