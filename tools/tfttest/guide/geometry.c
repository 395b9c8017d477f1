// SPDX-License-Identifier: GPL-2.0-only
/*
 * Rotation, flips, size and offsets. The driver turns a picture into a frame, and the node places
 * that frame along the frame's own axes. Whatever an init file and the glass do comes after that,
 * and is part of what the user has seen.
 */
#include <stdlib.h>
#include <string.h>

#include "base/sysfs.h"
#include "guide/geometry.h"

#define WF52Q "winstar,wf52qtzbsdbn0"
#define WF52Q_START_LINE 68
#define WF52Q_LAST_START_LINE 144

struct mounting {
	int degrees;
	bool flip_x, flip_y;
};

struct axis_names {
	const char *size, *offset, *back, *front;
	const char *active, *back_porch, *front_porch;
};

/* One axis of the frame, which has @length pixels, and the glass's place on it. */
struct axis {
	const struct axis_names *names;
	int length, start, size;
	bool adrift;
};

static const struct axis_names across = {
	"width", "x-offset", "hbp", "hfp",
	TIMING "hactive", TIMING "hback-porch", TIMING "hfront-porch",
};

static const struct axis_names down = {
	"height", "y-offset", "vbp", "vfp",
	TIMING "vactive", TIMING "vback-porch", TIMING "vfront-porch",
};

static struct orientation effect_of(struct mounting mounting)
{
	return orientation_of(mounting.degrees, mounting.flip_x, mounting.flip_y);
}

/* Two mountings have each effect. Take the one with the fewest changes, and then flips. */
static struct mounting nearest_mounting(struct mounting now, struct orientation wanted)
{
	struct mounting best = now;
	int least = INT_MAX;

	for (int degrees = wanted.transpose ? 90 : 0; degrees < 360; degrees += 180) {
		struct orientation turn = orientation_of(degrees, false, false);
		struct mounting next = {
			.degrees = degrees,
			.flip_x = turn.flip_x != wanted.flip_x,
			.flip_y = turn.flip_y != wanted.flip_y,
		};
		int changes = (degrees != now.degrees) + (next.flip_x != now.flip_x) +
			      (next.flip_y != now.flip_y);
		int cost = 3 * changes + next.flip_x + next.flip_y;

		if (cost < least) {
			least = cost;
			best = next;
		}
	}
	return best;
}

static void remount(struct remedy *remedy, const struct panel *panel, struct mounting now,
		    struct mounting next)
{
	static const char *const sides[] = {
		"normal", "right_side_up", "upside_down", "left_side_up"
	};

	if (next.degrees != now.degrees) {
		if (sysfs_exists(panel->node, "winstar,tcon-follows-scan"))
			remedy_advise(remedy,
				      "Remove reverse-scan (winstar,tcon-follows-scan), which overrides the rotation.");
		remedy_set(remedy, "rotation", "rotation", next.degrees);
		if (panel_is_dpi(panel))
			remedy_advise(remedy,
				      "If the display controller ignores rotation, add video=DPI-1:panel_orientation=%s to the kernel's command line.",
				      sides[next.degrees / 90]);
	}
	if (next.flip_x == now.flip_x && next.flip_y == now.flip_y)
		return;
	if (panel_is(panel, "wf102")) {
		remedy_advise(remedy,
			      "No parameter mirrors this module. Change the level of its %s, together with the timing controller's scan direction.",
			      next.flip_x ? "R/L (pin 51)" : "U/D (pin 14)");
		return;
	}
	if (next.flip_x != now.flip_x)
		remedy_switch(remedy, "flip-horizontal", next.flip_x);
	if (next.flip_y != now.flip_y)
		remedy_switch(remedy, "flip-vertical", next.flip_y);
}

static bool fits(const struct axis *axis)
{
	return !axis->start && axis->size == axis->length;
}

/* A number of a panel-timing is alone, or the middle one of three. */
static int timing_number(const struct panel *panel, const char *property)
{
	uint32_t cells[MAX_CELLS];
	int count = node_cells(panel->node, property, cells);

	return count > 0 ? (int)cells[count / 2] : 0;
}

static void refuse_place(struct remedy *remedy, const struct axis *axis)
{
	remedy_advise(remedy,
		      "By these answers the screen, with a %s of %d, lies beyond what the controller can reach. Check that size, and check again.",
		      axis->names->size, axis->size);
}

static void place_in_ram(struct remedy *remedy, const struct panel *panel, const struct axis *axis)
{
	const struct axis_names *names = axis->names;
	int old_offset = timing_number(panel, names->back_porch);
	int offset = old_offset + axis->start, size = axis->size;

	if (axis->adrift) {
		/* This much is sure to be in the RAM, and to hold the glass's first pixel. */
		size = max_int(size, old_offset + axis->length);
		offset = 0;
		remedy_advise(remedy,
			      "The picture reached neither end of the screen, so %s is only a first step. The next check can measure it.",
			      names->offset);
	}
	if (offset < 0) {
		refuse_place(remedy, axis);
		return;
	}
	remedy_set(remedy, names->size, names->active, size);
	remedy_set(remedy, names->offset, names->back_porch, offset);
}

/* The binding demands all of a panel-timing, and the overlays have it. */
static void complete_timing(struct remedy *remedy, const struct axis axes[2])
{
	static const char *const unused[] = {
		TIMING "clock-frequency", TIMING "hfront-porch", TIMING "hsync-len",
		TIMING "vfront-porch", TIMING "vsync-len",
	};

	for (int i = 0; i < 2; i++) {
		bool given = false;

		for (int j = 0; j < remedy->count; j++)
			given |= !strcmp(remedy->changes[j].property, axes[i].names->active);
		if (given)
			continue;
		remedy_set(remedy, NULL, axes[i].names->active, axes[i].length);
		remedy_set(remedy, NULL, axes[i].names->back_porch, 0);
	}
	for (size_t i = 0; i < ARRAY_SIZE(unused); i++)
		remedy_set(remedy, NULL, unused[i], 0);
}

/* Glass that counts from the syncs. The front porch gives way, so that the rate stays. */
static void place_by_porches(struct remedy *remedy, const struct panel *panel,
			     const struct axis *axis)
{
	const struct axis_names *names = axis->names;
	int start = axis->adrift ? 0 : axis->start;
	int back = timing_number(panel, names->back_porch) + start;
	int front = timing_number(panel, names->front_porch) + axis->length - axis->size - start;

	if (back < 0) {
		refuse_place(remedy, axis);
		return;
	}
	if (axis->size != axis->length)
		remedy_set(remedy, names->size, names->active, axis->size);
	remedy_set(remedy, names->back, names->back_porch, back);
	remedy_set(remedy, names->front, names->front_porch, max_int(front, 1));
	if (axis->size != axis->length)
		remedy_advise(remedy,
			      "The timing was for a screen of another %s. Take clock-frequency, the porches and the syncs from this screen's datasheet.",
			      names->size);
}

static void place_on_wf52q(struct remedy *remedy, const struct panel *panel,
			   const struct axis *axis)
{
	int lines = timing_number(panel, down.active);
	int last = lines ? lines - axis->length : WF52Q_LAST_START_LINE;
	int line = node_number(panel->node, "solomon,start-line", last ? WF52Q_START_LINE : 0) +
		   axis->start;

	if (axis->names == &down && line >= 0 && line <= last)
		remedy_set(remedy, "start-line", "solomon,start-line", line);
	else
		remedy_advise(remedy,
			      "No parameter of this overlay moves the picture that way. Give the node a panel-timing whose %s is %d %s, or use the ssd1963 overlay, which has %s.",
			      axis->names->back_porch + strlen(TIMING), abs(axis->start),
			      axis->start > 0 ? "longer" : "shorter", axis->names->back);
}

static void place_on_dpi(struct remedy *remedy, const struct panel *panel, const struct axis *axis)
{
	if (panel_is(panel, "wf102"))
		remedy_advise(remedy,
			      "If the timing controller counts from the syncs, %s %s by %d and change %s by as much the other way. If it follows DE, check that wire.",
			      axis->start > 0 ? "raise" : "lower", axis->names->back,
			      abs(axis->start), axis->names->front);
	else
		remedy_advise(remedy,
			      "The picture is %d pixels off along its %s. The chip is told the porches, so they do not move it. Wire DE and leave sync-mode out, or set Blanking Porch Control (0xb5) in an init file.",
			      abs(axis->start), axis->names->size);
}

static void place(struct remedy *remedy, const struct panel *panel, const struct axis *axis)
{
	bool is_wf52q = !strcmp(panel->compatible, WF52Q);

	if (axis->size != axis->length && (is_wf52q || panel_is_dpi(panel)))
		remedy_advise(remedy,
			      "This module's %s is %d, not %d. Check that the overlay is the one for your module.",
			      axis->names->size, axis->length, axis->size);
	else if (panel_is_dpi(panel))
		place_on_dpi(remedy, panel, axis);
	else if (is_wf52q)
		place_on_wf52q(remedy, panel, axis);
	else if (panel_is(panel, "ssd1963"))
		place_by_porches(remedy, panel, axis);
	else
		place_in_ram(remedy, panel, axis);
}

static void place_glass(struct remedy *remedy, const struct panel *panel,
			const struct sight *sight, struct orientation to_frame)
{
	struct rect whole = { 0, 0, sight->width, sight->height };
	struct rect frame = orient_rect(to_frame, whole, whole.width, whole.height);
	struct rect glass = orient_rect(to_frame, sight->glass, whole.width, whole.height);
	const struct axis axes[] = {
		{ &across, frame.width, glass.x, glass.width,
		  to_frame.transpose ? sight->adrift_y : sight->adrift_x },
		{ &down, frame.height, glass.y, glass.height,
		  to_frame.transpose ? sight->adrift_x : sight->adrift_y },
	};
	int before = remedy->count;

	for (size_t i = 0; i < ARRAY_SIZE(axes); i++)
		if (!fits(&axes[i]))
			place(remedy, panel, &axes[i]);
	if (remedy->count > before && !panel_is(panel, "ssd1963") &&
	    !sysfs_exists(panel->node, "panel-timing"))
		complete_timing(remedy, axes);
}

void prescribe_geometry(struct remedy *remedy, const struct panel *panel,
			const struct sight *sight, int client_rotation)
{
	struct mounting now = {
		.degrees = node_number(panel->node, "rotation", 0),
		.flip_x = sysfs_exists(panel->node, "flip-horizontal"),
		.flip_y = sysfs_exists(panel->node, "flip-vertical"),
	};
	struct orientation to_frame;

	/* On DPI the client turns the picture, as far as the display controller tells it to. */
	if (panel_is_dpi(panel) && !sysfs_exists(panel->node, "winstar,tcon-follows-scan"))
		now.degrees = client_rotation;

	to_frame = orientation_then(orientation_inverse(sight->orientation), effect_of(now));
	remount(remedy, panel, now, nearest_mounting(now, to_frame));
	place_glass(remedy, panel, sight, to_frame);
}
