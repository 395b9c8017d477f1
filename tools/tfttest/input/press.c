// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "base/util.h"
#include "base/wait.h"
#include "input/press.h"

#define MAX_READINGS 2048
/* The kernel reports only changes, so a finger that rests is read this often. */
#define READING_SECONDS 0.01
/* A sheet that bounces for less than this makes one press. */
#define LIFTED_SECONDS 0.15
/* How far the middle half of the readings may spread: a part of the axis, but not less than this */
#define STEADY_PART 0.015
#define STEADY_UNITS 3

struct readings {
	int values[2][MAX_READINGS];
	int count;
	bool down, crowded;
	double last_down;
};

static void take_reading(struct readings *readings, const struct touchscreen *screen)
{
	int fingers = 0;

	for (int slot = 0; slot < MAX_FINGERS; slot++) {
		if (!touchscreen_is_down(screen, slot))
			continue;
		fingers++;
		readings->last_down = now();
		if (readings->count == MAX_READINGS)
			continue;
		for (int axis = 0; axis < 2; axis++)
			readings->values[axis][readings->count] =
				touchscreen_axis(screen, slot, axis).value;
		readings->count++;
	}
	readings->down = fingers > 0;
	readings->crowded |= fingers > 1;
}

/* Take a reading of each report that waits, and then one of the present. */
static int take_readings(struct readings *readings, struct touchscreen *screen)
{
	bool complete;

	do {
		int status = touchscreen_read(screen, &complete);

		if (status)
			return status;
		take_reading(readings, screen);
	} while (complete);
	return STATUS_OK;
}

static int compare_ints(const void *a, const void *b)
{
	return *(const int *)a - *(const int *)b;
}

/* Only the middle half counts: a resistive sheet reads wildly as it closes and opens. */
static void summarize(struct press *press, struct readings *readings,
		      const struct touchscreen *screen)
{
	int first = readings->count / 4, last = readings->count - 1 - first;

	press->kind = readings->crowded ? PRESS_SHAKY : PRESS_STEADY;
	for (int axis = 0; axis < 2; axis++) {
		struct input_absinfo range = touchscreen_axis(screen, 0, axis);
		int *values = readings->values[axis], spread;
		double sum = 0;

		qsort(values, readings->count, sizeof(*values), compare_ints);
		for (int i = first; i <= last; i++)
			sum += values[i];
		press->value[axis] = sum / (last - first + 1);

		spread = values[last] - values[first];
		if (spread > STEADY_UNITS && spread > STEADY_PART * (range.maximum - range.minimum))
			press->kind = PRESS_SHAKY;
	}
}

int press_await(struct press *press, struct touchscreen *screen, double seconds)
{
	struct readings readings = { 0 };
	double deadline = now() + seconds;

	for (;;) {
		double next = readings.count ? now() + READING_SECONDS : deadline;
		int status;

		if (wait_for(screen->fd, next) == WAKE_SIGNAL)
			return wait_signal_status();
		status = take_readings(&readings, screen);
		if (status)
			return status;

		if (readings.count && !readings.down) {
			if (now() - readings.last_down > LIFTED_SECONDS)
				break;
		} else if (now() >= deadline) {
			press->kind = readings.count ? PRESS_ENDLESS : PRESS_NONE;
			return STATUS_OK;
		}
	}
	summarize(press, &readings, screen);
	return STATUS_OK;
}
