// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>

#include "base/util.h"
#include "guide/crosses.h"
#include "input/press.h"
#include "paint/font.h"

/* Four would do, but it takes a fifth to tell which of them has strayed. */
#define CROSSES 5
#define CROSS_ARM 10
#define TRIES 4
/* In parts of the screen's longer side: a miss that is doubted, and one that is not put up with. */
#define DOUBTED_MISS 0.012
#define WORST_MISS 0.04

/* In percent of the picture. The last is for the check. */
static const struct {
	int x, y;
} places[CROSSES + 1] = { { 12, 12 }, { 88, 12 }, { 88, 88 }, { 12, 88 }, { 50, 50 }, { 70, 68 } };

static double in_pixels(const struct crosses *crosses, double part)
{
	const struct picture *picture = &crosses->display->picture;

	return part * max_int(picture->width, picture->height);
}

static int show_cross(const struct crosses *crosses, struct rect at, const char *reason)
{
	struct picture *picture = &crosses->display->picture;
	const char *caption = reason ? "ONCE MORE" : "TOUCH THE CROSS";
	int scale = font_width(caption, 2) <= picture->width * 3 / 4 ? 2 : 1;
	int length = 2 * CROSS_ARM + 1, status;

	picture_fill(picture, picture_bounds(picture), BLACK);
	font_draw(picture, (picture->width - font_width(caption, scale)) / 2, picture->height / 4,
		  scale, reason ? YELLOW : GREEN, caption);
	picture_fill(picture, (struct rect){ at.x - CROSS_ARM, at.y, length, 1 }, WHITE);
	picture_fill(picture, (struct rect){ at.x, at.y - CROSS_ARM, 1, length }, WHITE);
	status = display_show(crosses->display);
	if (!status)
		printf("%sTouch the cross at %d,%d.\n", reason ?: "", at.x, at.y);
	return status;
}

/* Undo what the kernel has done. It moves the start of an inverted axis to 0. */
static double raw_value(const struct crosses *crosses, const struct press *press, int axis)
{
	int reported = axis ^ crosses->now.swapped;
	int maximum = touchscreen_axis(crosses->screen, 0, reported).maximum;

	if (crosses->now.inverted[axis])
		return crosses->now.min[axis] + maximum - press->value[reported];
	return press->value[reported];
}

static int await_press(const struct crosses *crosses, struct press *press)
{
	int status = press_await(press, crosses->screen, crosses->seconds);

	if (status)
		return status;
	if (press->kind == PRESS_NONE)
		return fail(STATUS_FAILED,
			    "no touch came from %s in %g s; check the touch chip's interrupt wire against touch-int-gpio, then its data wires, and run 'sudo tfttest doctor'",
			    crosses->screen->path, crosses->seconds);
	if (press->kind == PRESS_ENDLESS)
		return fail(STATUS_FAILED,
			    "the touch did not end in %g s; let go after each cross, and check that the case does not press on the screen",
			    crosses->seconds);
	return STATUS_OK;
}

/* @reason is NULL, or says why the cross is shown again. */
static int ask_for_touch(const struct crosses *crosses, int cross, const char *reason,
			 struct landing *landing)
{
	const struct picture *picture = &crosses->display->picture;
	struct rect at = { picture->width * places[cross].x / 100,
			   picture->height * places[cross].y / 100, 1, 1 };
	struct rect in_mode = turn_rect(at, picture->width, picture->height,
					crosses->display->output.rotation);
	struct press press;

	for (int tries = 0; tries < TRIES; tries++) {
		int status = show_cross(crosses, at, reason) ?: await_press(crosses, &press);

		if (status)
			return status;
		if (press.kind == PRESS_STEADY) {
			*landing = (struct landing){
				.pixel = { in_mode.x, in_mode.y },
				.raw = { raw_value(crosses, &press, 0),
					 raw_value(crosses, &press, 1) },
			};
			return STATUS_OK;
		}
		reason = "That touch was shaky; hold one finger still. ";
	}
	return fail(STATUS_FAILED,
		    "%d touches in a row were shaky; press firmly with a stylus, shorten the wires, or try a lower touch-speed",
		    TRIES);
}

/* The touch without which the others agree best, or -1 if all have been confirmed. */
static int find_stray(const struct landing landings[CROSSES], const bool confirmed[CROSSES])
{
	double least = INFINITY;
	int stray = -1;

	for (int cross = 0; cross < CROSSES; cross++) {
		struct landing others[CROSSES - 1];
		struct sheet_fit fit;
		double miss;

		for (int i = 0; i < CROSSES - 1; i++)
			others[i] = landings[i < cross ? i : i + 1];
		fit = sheet_fit(others, CROSSES - 1);
		miss = sheet_miss(&fit, others, CROSSES - 1);
		if (!confirmed[cross] && miss < least) {
			least = miss;
			stray = cross;
		}
	}
	return stray;
}

static bool is_same_place(const struct crosses *crosses, const struct sheet_fit *fit,
			  const struct landing *a, const struct landing *b)
{
	double near = in_pixels(crosses, DOUBTED_MISS);

	return fabs(fit->scale[0] * (a->raw[0] - b->raw[0])) <= near &&
	       fabs(fit->scale[1] * (a->raw[1] - b->raw[1])) <= near;
}

/* A touch that lands in the same place twice is believed: no sheet is quite straight. */
static int replace_strays(const struct crosses *crosses, struct landing landings[CROSSES])
{
	bool confirmed[CROSSES] = { 0 };

	for (int tries = 0; tries < 2 * CROSSES; tries++) {
		struct sheet_fit fit = sheet_fit(landings, CROSSES);
		int stray = find_stray(landings, confirmed), status;
		struct landing again;

		if (stray < 0 ||
		    sheet_miss(&fit, landings, CROSSES) <= in_pixels(crosses, DOUBTED_MISS))
			break;
		status = ask_for_touch(crosses, stray, "A touch did not agree with the others. ",
				       &again);
		if (status)
			return status;
		confirmed[stray] = is_same_place(crosses, &fit, &landings[stray], &again);
		landings[stray] = again;
	}
	return STATUS_OK;
}

static int check_fit(const struct crosses *crosses, const struct sheet_fit *fit)
{
	const char *reason = NULL;
	double miss = 0;

	puts("One more touch checks the result.");
	for (int tries = 0; tries < TRIES; tries++) {
		struct landing landing;
		int status = ask_for_touch(crosses, CROSSES, reason, &landing);

		if (status)
			return status;
		miss = sheet_miss(fit, &landing, 1);
		if (miss <= in_pixels(crosses, WORST_MISS)) {
			printf("It landed %.1f pixels from the cross.\n", miss);
			return STATUS_OK;
		}
		reason = "That touch missed. ";
	}
	return fail(STATUS_FAILED,
		    "the check missed its cross by %.0f pixels; calibrate again, and aim at the middle of each cross",
		    miss);
}

int crosses_measure(const struct crosses *crosses, struct sheet *sheet)
{
	const drmModeModeInfo *mode = &crosses->display->output.mode;
	struct landing landings[CROSSES];
	struct sheet_fit fit;
	int status;

	for (int cross = 0; cross < CROSSES; cross++) {
		status = ask_for_touch(crosses, cross, NULL, &landings[cross]);
		if (status)
			return status;
	}
	status = replace_strays(crosses, landings);
	if (status)
		return status;

	fit = sheet_fit(landings, CROSSES);
	if (sheet_miss(&fit, landings, CROSSES) > in_pixels(crosses, WORST_MISS))
		return fail(STATUS_FAILED,
			    "the touches do not follow the crosses; check the touch sheet's flat cable, and that %s belongs to this screen",
			    crosses->screen->path);
	status = check_fit(crosses, &fit);
	if (!status)
		*sheet = sheet_of_fit(&fit, mode->hdisplay, mode->vdisplay);
	return status;
}
