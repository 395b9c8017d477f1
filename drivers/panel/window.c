// SPDX-License-Identifier: GPL-2.0-only
/* Write windows of a frame to where the glass's offsets and the scroll put them in the RAM. */

#include <linux/export.h>
#include <linux/slab.h>

#include "panel/scroll.h"
#include "panel/window.h"

/* Rely on nothing that the controller was told about windows. */
void tftdrm_panel_forget_addresses(struct tftdrm_panel *panel)
{
	panel->addressed = (struct drm_rect){ -1, -1, -1, -1 };
}

/* Send a user's command, which may move the window and the scroll behind our back. */
int tftdrm_panel_send_raw(struct tftdrm_panel *panel, u8 command, const u8 *params, size_t len)
{
	tftdrm_panel_forget_addresses(panel);
	tftdrm_panel_forget_scroll(panel);

	tftdrm_controller_send(&panel->ctrl, command, params, len);
	tftdrm_controller_settle(&panel->ctrl);

	return tftdrm_controller_result(&panel->ctrl);
}

void tftdrm_panel_begin_windows(struct tftdrm_panel *panel)
{
	tftdrm_bus_begin_windows(panel->ctrl.bus);
}

int tftdrm_panel_end_windows(struct tftdrm_panel *panel, int status)
{
	int ret = tftdrm_bus_end_windows(panel->ctrl.bus, status);

	if (ret)
		tftdrm_panel_forget_addresses(panel);

	return ret;
}

/* Whether @window would end in the middle of a word. */
static bool splits_a_word(const struct tftdrm_panel *panel, const struct drm_rect *window)
{
	return panel->pair_words % 2 && tftdrm_window_area(window) % 2;
}

/*
 * A write may end before the last row that was addressed. So that row is the
 * glass's last, and windows that begin in one row need it addressed only once.
 */
static __always_inline int add_to_ram(struct tftdrm_panel *panel,
				      const struct drm_rect *in_ram,
				      const struct tftdrm_frame *frame,
				      const struct drm_rect *window)
{
	int y2 = splits_a_word(panel, window) ? in_ram->y2 : max(in_ram->y2, panel->area.y2);
	struct drm_rect *old = &panel->addressed;
	const struct tftdrm_address address = {
		.set_columns = in_ram->x1 != old->x1 || in_ram->x2 != old->x2,
		.set_rows = in_ram->y1 != old->y1 || y2 != old->y2,
		.columns = in_ram->x1 << 16 | (in_ram->x2 - 1),
		.rows = in_ram->y1 << 16 | (y2 - 1),
	};

	*old = (struct drm_rect){ in_ram->x1, in_ram->y1, in_ram->x2, y2 };

	return tftdrm_bus_add_window(panel->ctrl.bus, &address, frame, window);
}

int tftdrm_panel_add_window(struct tftdrm_panel *panel, const struct tftdrm_frame *frame,
			    const struct drm_rect *window)
{
	int y = window->y1, ret;

	/* One piece for each run of rows that follow each other in the RAM. */
	do {
		int end = tftdrm_ring_unbroken_to(&panel->ring, y, window->y2);
		struct drm_rect piece = { window->x1, y, window->x2, end }, in_ram;

		/* Take in a neighbouring column, to end on a whole word. */
		if (splits_a_word(panel, &piece)) {
			if (piece.x2 < frame->width)
				piece.x2++;
			else if (piece.x1)
				piece.x1--;
		}

		in_ram.x1 = panel->area.x1 + piece.x1;
		in_ram.x2 = panel->area.x1 + piece.x2;
		in_ram.y1 = panel->area.y1 + tftdrm_ring_stored_at(&panel->ring, piece.y1);
		in_ram.y2 = in_ram.y1 + drm_rect_height(&piece);

		ret = add_to_ram(panel, &in_ram, frame, &piece);
		y = end;
	} while (!ret && y < window->y2);

	return ret;
}

int tftdrm_panel_write_window(struct tftdrm_panel *panel, const struct tftdrm_frame *frame,
			      const struct drm_rect *window)
{
	tftdrm_panel_begin_windows(panel);

	return tftdrm_panel_end_windows(panel, tftdrm_panel_add_window(panel, frame, window));
}

/* Blacken RAM that no frame covers. */
int tftdrm_panel_clear_ram(struct tftdrm_panel *panel, const struct drm_rect *in_ram)
{
	/* With no pitch, one row stands for them all. */
	struct tftdrm_frame black = { .cpp = tftdrm_depth_cpp(panel->depth) };
	int ret;

	if (!tftdrm_window_area(in_ram))
		return 0;

	black.pixels = kcalloc(in_ram->x2, black.cpp, GFP_KERNEL);
	if (!black.pixels)
		return -ENOMEM;

	tftdrm_controller_settle(&panel->ctrl);
	tftdrm_panel_begin_windows(panel);
	ret = tftdrm_panel_end_windows(panel, add_to_ram(panel, in_ram, &black, in_ram));
	kfree(black.pixels);

	return ret;
}
EXPORT_SYMBOL_GPL(tftdrm_panel_clear_ram);
