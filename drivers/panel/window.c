// SPDX-License-Identifier: GPL-2.0-only
/* Write windows of a frame to where the glass's offsets and the scroll put them in the RAM. */

#include <linux/export.h>
#include <linux/slab.h>

#include <video/mipi_display.h>

#include "flush/scroll.h"
#include "panel/window.h"

/* Rely on nothing that the controller was told about windows and scrolling. */
void tftdrm_panel_forget_addresses(struct tftdrm_panel *panel)
{
	panel->addressed = (struct tftdrm_window){ -1, -1, -1, -1 };
	panel->scroll_stale |= panel->scroll != 0;
}

/* A reset has undone the scroll. */
void tftdrm_panel_reset_scroll(struct tftdrm_panel *panel)
{
	panel->scroll = 0;
	panel->scroll_stale = false;
}

/* Send a user's command, which may move the window and the scroll behind our back. */
int tftdrm_panel_send_raw(struct tftdrm_panel *panel, u8 command, const u8 *params, size_t len)
{
	tftdrm_panel_forget_addresses(panel);
	panel->scroll_stale = panel->can_scroll;

	tftdrm_controller_send(&panel->ctrl, command, params, len);
	tftdrm_controller_settle(&panel->ctrl);

	return tftdrm_controller_result(&panel->ctrl);
}

/* Move the picture up, wrapping around, as of tftdrm_panel_send_scroll(). */
void tftdrm_panel_scroll(struct tftdrm_panel *panel, int rows)
{
	panel->scroll = tftdrm_scrolled_row(panel->scroll, rows,
					    tftdrm_window_height(&panel->area));
	panel->scroll_stale = true;
}

int tftdrm_panel_send_scroll(struct tftdrm_panel *panel)
{
	const struct tftdrm_window *area = &panel->area;
	const __be16 start = cpu_to_be16(area->y1 + panel->scroll);
	const __be16 rows[] = {
		cpu_to_be16(area->y1),
		cpu_to_be16(tftdrm_window_height(area)),
		cpu_to_be16(panel->ram_height - area->y2),
	};
	int ret;

	if (!panel->scroll_stale)
		return 0;

	tftdrm_controller_send(&panel->ctrl, MIPI_DCS_SET_SCROLL_AREA, rows, sizeof(rows));
	tftdrm_controller_send(&panel->ctrl, MIPI_DCS_SET_SCROLL_START, &start, sizeof(start));

	ret = tftdrm_controller_result(&panel->ctrl);
	panel->scroll_stale = ret;

	return ret;
}

static int set_address(struct tftdrm_bus *bus, u8 command, int start, int end)
{
	const __be16 params[] = { cpu_to_be16(start), cpu_to_be16(end - 1) };

	return tftdrm_bus_write(bus, command, params, sizeof(params));
}

static int write_ram(struct tftdrm_panel *panel, const struct tftdrm_window *in_ram,
		     const struct tftdrm_frame *frame, const struct tftdrm_window *window)
{
	const struct tftdrm_window *old = &panel->addressed;
	struct tftdrm_bus *bus = panel->ctrl.bus;
	struct tftdrm_stream stream;
	int ret = 0;

	if (in_ram->x1 != old->x1 || in_ram->x2 != old->x2)
		ret = set_address(bus, MIPI_DCS_SET_COLUMN_ADDRESS, in_ram->x1, in_ram->x2);
	if (!ret && (in_ram->y1 != old->y1 || in_ram->y2 != old->y2))
		ret = set_address(bus, MIPI_DCS_SET_PAGE_ADDRESS, in_ram->y1, in_ram->y2);

	tftdrm_stream_begin(&stream, frame, window, panel->packing);
	if (!ret)
		ret = tftdrm_bus_write_memory(bus, &stream);

	panel->addressed = *in_ram;
	if (ret)
		tftdrm_panel_forget_addresses(panel);

	return ret;
}

/* Write a window whose rows are consecutive in the RAM too. */
static int write_unbroken(struct tftdrm_panel *panel, const struct tftdrm_frame *frame,
			  struct tftdrm_window window)
{
	struct tftdrm_window in_ram;

	/* Where two pixels share a word, take in a neighbouring column to end on a whole one. */
	if (tftdrm_window_area(&window) % 2 &&
	    tftdrm_words_per_pair(panel->packing, frame->cpp) % 2) {
		if (window.x2 < frame->width)
			window.x2++;
		else if (window.x1)
			window.x1--;
	}

	in_ram.x1 = panel->area.x1 + window.x1;
	in_ram.x2 = panel->area.x1 + window.x2;
	in_ram.y1 = panel->area.y1 + tftdrm_scrolled_row(window.y1, panel->scroll, frame->height);
	in_ram.y2 = in_ram.y1 + tftdrm_window_height(&window);

	return write_ram(panel, &in_ram, frame, &window);
}

int tftdrm_panel_write_window(struct tftdrm_panel *panel, const struct tftdrm_frame *frame,
			      const struct tftdrm_window *window)
{
	struct tftdrm_window above = *window, below = *window;
	int seam = frame->height - panel->scroll;
	int ret;

	if (seam <= window->y1 || seam >= window->y2)
		return write_unbroken(panel, frame, *window);

	above.y2 = seam;
	below.y1 = seam;

	ret = write_unbroken(panel, frame, above);
	if (ret)
		return ret;

	return write_unbroken(panel, frame, below);
}

/* Blacken RAM that no frame covers. */
int tftdrm_panel_clear_ram(struct tftdrm_panel *panel, const struct tftdrm_window *in_ram)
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
	ret = write_ram(panel, in_ram, &black, in_ram);
	kfree(black.pixels);

	return ret;
}
EXPORT_SYMBOL_GPL(tftdrm_panel_clear_ram);
