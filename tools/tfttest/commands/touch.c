// SPDX-License-Identifier: GPL-2.0-only
/* The touch command. */
#include <stdlib.h>
#include <string.h>

#include "base/util.h"
#include "base/wait.h"
#include "commands/commands.h"
#include "commands/save.h"
#include "input/touchscreen.h"
#include "kms/display.h"
#include "paint/font.h"
#include "paint/pattern.h"

/* Wide enough to show around a fingertip. */
#define MARKER_RADIUS 24
#define MARKER_THICKNESS 4

struct touch {
	const struct options *options;
	struct touchscreen screen;
	struct finger fingers[MAX_FINGERS];
	/* The background and where fingers have been. Markers go on a copy. */
	struct picture trails;
};

static const uint32_t finger_colors[MAX_FINGERS] = {
	RED, GREEN, YELLOW, CYAN, MAGENTA, 0xff8000, 0x4080ff, 0x80ff80, 0xff80c0, 0xc0c0c0,
};

/* The kernel gives touches along the glass's own axes, so undo the picture's turn. */
static struct finger upright_finger(const struct touch *touch, const struct output *output,
				    int slot)
{
	int width = output->mode.hdisplay, height = output->mode.vdisplay;
	struct finger finger = touchscreen_finger(&touch->screen, slot, width, height);
	struct rect point = turn_rect((struct rect){ finger.x, finger.y, 1, 1 }, width, height,
				      360 - output->rotation);

	finger.x = point.x;
	finger.y = point.y;
	return finger;
}

static void report(const struct touch *touch, const char *event, int slot,
		   const struct finger *finger)
{
	if (touch->options->json)
		printf("{\"event\":\"%s\",\"finger\":%d,\"x\":%d,\"y\":%d}\n", event, slot,
		       finger->x, finger->y);
	else
		printf("finger %d %-4s %4d,%d\n", slot, event, finger->x, finger->y);
}

static void draw_trail(struct picture *picture, const struct finger *from, const struct finger *to,
		       uint32_t color)
{
	int steps = max_int(max_int(abs(to->x - from->x), abs(to->y - from->y)), 1);

	for (int step = 0; step <= steps; step++) {
		int x = from->x + (to->x - from->x) * step / steps;
		int y = from->y + (to->y - from->y) * step / steps;

		picture_fill(picture, (struct rect){ x - 1, y - 1, 3, 3 }, color);
	}
}

static void track(struct touch *touch, int slot, const struct finger *new)
{
	struct finger *old = &touch->fingers[slot];
	bool same = old->down && new->down && old->contact == new->contact;

	if (old->down && !same)
		report(touch, "up", slot, old);
	if (new->down && (!same || new->x != old->x || new->y != old->y)) {
		report(touch, same ? "move" : "down", slot, new);
		draw_trail(&touch->trails, same ? old : new, new, finger_colors[slot]);
	}
	*old = *new;
}

static void draw_marker(struct picture *picture, int slot, const struct finger *finger)
{
	const int outer = MARKER_RADIUS, inner = MARKER_RADIUS - MARKER_THICKNESS;
	char number[] = { (char)('0' + slot), '\0' };
	uint32_t color = finger_colors[slot];

	for (int y = -outer; y <= outer; y++) {
		for (int x = -outer; x <= outer; x++) {
			struct rect dot = { finger->x + x, finger->y + y, 1, 1 };
			int distance = x * x + y * y;

			if (distance <= outer * outer && (distance > inner * inner || !x || !y))
				picture_fill(picture, dot, color);
		}
	}
	font_draw(picture, finger->x + outer, finger->y - outer - FONT_HEIGHT, 2, color, number);
}

static void paint(const struct touch *touch, struct picture *picture)
{
	memcpy(picture->pixels, touch->trails.pixels,
	       sizeof(uint32_t) * picture->width * picture->height);
	for (int slot = 0; slot < MAX_FINGERS; slot++)
		if (touch->fingers[slot].down)
			draw_marker(picture, slot, &touch->fingers[slot]);
}

/* Take all waiting reports before painting, so that a slow panel does not lag ever further. */
static int read_reports(struct touch *touch, const struct output *output)
{
	for (;;) {
		bool complete;
		int status = touchscreen_read(&touch->screen, &complete);

		if (status || !complete)
			return status;
		for (int slot = 0; slot < MAX_FINGERS; slot++) {
			struct finger finger = upright_finger(touch, output, slot);

			track(touch, slot, &finger);
		}
	}
}

static void announce(const struct touch *touch, const struct display *display)
{
	char what[512];

	print_to(what, sizeof(what), "touches from %s (%s)", touch->screen.path,
		 touchscreen_name(&touch->screen));
	display_announce(display, touch->options->json ? stderr : stdout, what);
	if (touch->options->json)
		printf("{\"event\":\"ready\",\"schema\":%d,\"width\":%d,\"height\":%d}\n",
		       JSON_SCHEMA, display->picture.width, display->picture.height);
}

static int follow_fingers(struct display *display, void *context)
{
	struct touch *touch = context;
	const struct options *options = touch->options;
	double deadline;
	int status;

	touch->trails = picture_new(display->picture.width, display->picture.height);
	pattern_paint(pattern_find("border"), &touch->trails);
	paint(touch, &display->picture);
	status = display_show(display);
	if (status)
		return status;
	announce(touch, display);

	deadline = now() + options->seconds;
	while (!status && wait_for(touch->screen.fd, deadline) == WAKE_READABLE) {
		status = read_reports(touch, &display->output);
		paint(touch, &display->picture);
		if (!status)
			status = display_present(display, NULL);
	}
	/* A signal is the usual end, also in the middle of a flip. */
	if (status && status < STATUS_SIGNAL)
		return status;
	return save_picture(&display->picture, options);
}

int run_touch(const struct options *options)
{
	struct touch touch = { .options = options };
	struct display_request request = options->display;
	int status;

	/* The touch ranges are those of the mode that other programs use. */
	request.scaled = true;
	status = touchscreen_open(&touch.screen, options->input);
	if (status)
		return status;
	status = display_run(&request, follow_fingers, &touch);
	picture_free(&touch.trails);
	touchscreen_close(&touch.screen);
	return status;
}
