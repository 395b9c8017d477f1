// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <libevdev/libevdev.h>
#include <string.h>
#include <unistd.h>

#include "base/access.h"
#include "base/sysfs.h"
#include "base/util.h"
#include "input/touchscreen.h"

static bool has_axes(const struct libevdev *evdev, unsigned int x, unsigned int y)
{
	return libevdev_has_event_code(evdev, EV_ABS, x) &&
	       libevdev_has_event_code(evdev, EV_ABS, y);
}

/* Returns 0, -ENOTTY for what is no touchscreen, or the error of open(). */
static int try_open(struct touchscreen *screen, const char *path)
{
	*screen = (struct touchscreen){ .fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC) };
	if (screen->fd < 0)
		return -errno;
	print_to(screen->path, sizeof(screen->path), "%s", path);

	/* Not all touchscreens say INPUT_PROP_DIRECT, but touchpads say INPUT_PROP_POINTER. */
	if (!libevdev_new_from_fd(screen->fd, &screen->evdev) &&
	    !libevdev_has_property(screen->evdev, INPUT_PROP_POINTER)) {
		screen->multitouch = libevdev_get_num_slots(screen->evdev) > 0 &&
				     has_axes(screen->evdev, ABS_MT_POSITION_X, ABS_MT_POSITION_Y);
		if (screen->multitouch ||
		    (has_axes(screen->evdev, ABS_X, ABS_Y) &&
		     libevdev_has_event_code(screen->evdev, EV_KEY, BTN_TOUCH)))
			return 0;
	}
	touchscreen_close(screen);
	return -ENOTTY;
}

/* On failure, @forbidden is the first device that we may not read, if there is one. */
static bool try_each(struct touchscreen *screen, char forbidden[TOUCHSCREEN_PATH_SIZE])
{
	int error = -ENOTTY;
	glob_t nodes;

	forbidden[0] = '\0';
	sysfs_find("/dev/input", "event*", &nodes);
	for (size_t i = 0; error && i < nodes.gl_pathc; i++) {
		error = try_open(screen, nodes.gl_pathv[i]);
		if (error == -EACCES && !forbidden[0])
			print_to(forbidden, TOUCHSCREEN_PATH_SIZE, "%s", nodes.gl_pathv[i]);
	}
	globfree(&nodes);
	return !error;
}

bool touchscreen_find(struct touchscreen *screen)
{
	char forbidden[TOUCHSCREEN_PATH_SIZE];

	return try_each(screen, forbidden);
}

static int open_first(struct touchscreen *screen)
{
	char forbidden[TOUCHSCREEN_PATH_SIZE];

	if (try_each(screen, forbidden))
		return STATUS_OK;
	if (forbidden[0])
		return access_refused(forbidden, EACCES);
	return fail(STATUS_NO_DEVICE,
		    "there is no touchscreen; check its overlay (touch=), its wiring and dmesg");
}

int touchscreen_open(struct touchscreen *screen, const char *path)
{
	int error;

	if (!path)
		return open_first(screen);
	error = try_open(screen, path);
	if (error == -ENOTTY)
		return fail(STATUS_NO_DEVICE,
			    "%s is not a touchscreen; see /proc/bus/input/devices", path);
	return error ? access_refused(path, -error) : STATUS_OK;
}

void touchscreen_close(struct touchscreen *screen)
{
	libevdev_free(screen->evdev);
	close(screen->fd);
}

const char *touchscreen_name(const struct touchscreen *screen)
{
	return libevdev_get_name(screen->evdev);
}

int touchscreen_read(struct touchscreen *screen, bool *complete)
{
	struct input_event event;

	*complete = false;
	while (!*complete) {
		int mode = screen->resyncing ? LIBEVDEV_READ_FLAG_SYNC : LIBEVDEV_READ_FLAG_NORMAL;
		int result = libevdev_next_event(screen->evdev, mode, &event);

		if (result == -EAGAIN && !screen->resyncing)
			return STATUS_OK;
		if (result < 0 && result != -EAGAIN)
			return fail(STATUS_NO_DEVICE, "cannot read %s: %s", screen->path,
				    strerror(-result));

		/* A slow flip can overflow the kernel's queue; libevdev then fetches the state. */
		screen->resyncing = result == LIBEVDEV_READ_STATUS_SYNC;
		*complete = result >= 0 && event.type == EV_SYN && event.code == SYN_REPORT;
	}
	return STATUS_OK;
}

bool touchscreen_is_down(const struct touchscreen *screen, int slot)
{
	if (!screen->multitouch)
		return !slot && libevdev_get_event_value(screen->evdev, EV_KEY, BTN_TOUCH);
	return slot < libevdev_get_num_slots(screen->evdev) &&
	       libevdev_get_slot_value(screen->evdev, slot, ABS_MT_TRACKING_ID) >= 0;
}

struct input_absinfo touchscreen_axis(const struct touchscreen *screen, int slot, int axis)
{
	unsigned int code = (screen->multitouch ? ABS_MT_POSITION_X : ABS_X) + axis;
	struct input_absinfo info = *libevdev_get_abs_info(screen->evdev, code);

	if (screen->multitouch)
		info.value = libevdev_get_slot_value(screen->evdev, slot, code);
	return info;
}

static int to_pixel(struct input_absinfo axis, int pixels)
{
	long long steps = (long long)axis.maximum - axis.minimum + 1, value = axis.value;

	if (value <= axis.minimum)
		return 0;
	if (value >= axis.maximum)
		return pixels - 1;
	return (int)((value - axis.minimum) * pixels / steps);
}

struct finger touchscreen_finger(const struct touchscreen *screen, int slot, int width, int height)
{
	struct finger finger = { .down = touchscreen_is_down(screen, slot) };

	if (!finger.down)
		return finger;
	if (screen->multitouch)
		finger.contact = libevdev_get_slot_value(screen->evdev, slot, ABS_MT_TRACKING_ID);
	finger.x = to_pixel(touchscreen_axis(screen, slot, 0), width);
	finger.y = to_pixel(touchscreen_axis(screen, slot, 1), height);
	return finger;
}
