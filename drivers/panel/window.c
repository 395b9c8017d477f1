// SPDX-License-Identifier: GPL-2.0-only
/* Set the hardware scroll, and write windows of a frame to where it has their rows in the RAM. */

#include <linux/export.h>

#include <video/mipi_display.h>

#include "panel/panel.h"

/* The controller's oscillator may be this much slower than its registers say. */
#define SLOW_REFRESH_PERCENT 15

static const struct tftdrm_scroll no_scroll;
static const struct tftdrm_scroll unknown_scroll = { .offset = -1 };

/* Windows are written for @scroll from now on; the panel follows at tftdrm_panel_send_scroll(). */
void tftdrm_panel_set_scroll(struct tftdrm_panel *panel, const struct tftdrm_scroll *scroll)
{
	panel->ram.scroll = *scroll;
}

/* A reset has undone the scroll. */
void tftdrm_panel_reset_scroll(struct tftdrm_panel *panel)
{
	panel->ram.scroll_sent = no_scroll;
}

void tftdrm_panel_forget_scroll(struct tftdrm_panel *panel)
{
	if (panel->config->can_scroll)
		panel->ram.scroll_sent = unknown_scroll;
}

static int send_scroll(struct tftdrm_panel *panel, const struct tftdrm_scroll *scroll)
{
	const struct tftdrm_config *config = panel->config;
	u32 slow_refresh = tftdrm_period_ns(config) / 100 * (100 + SLOW_REFRESH_PERCENT);
	int top = config->area.y1 + scroll->area.start, rows = tftdrm_span_size(scroll->area);
	const __be16 area[] = {
		cpu_to_be16(top), cpu_to_be16(rows), cpu_to_be16(config->ram_height - top - rows)
	};
	struct tftdrm_controller *ctrl = &panel->ctrl;
	int ret;

	if (!rows)
		tftdrm_dcs(ctrl, MIPI_DCS_ENTER_NORMAL_MODE);
	else if (!tftdrm_span_equals(scroll->area, panel->ram.scroll_sent.area))
		tftdrm_controller_send(ctrl, MIPI_DCS_SET_SCROLL_AREA, area, sizeof(area));

	ret = tftdrm_controller_result(ctrl);
	if (!ret && rows)
		ret = tftdrm_bus_set_scroll_start(ctrl->bus, top + scroll->offset);

	panel->ram.scroll_sent = ret ? unknown_scroll : *scroll;
	panel->ram.scroll_shown_at = ktime_add_ns(ktime_get(), slow_refresh);

	return ret;
}

/*
 * A new area may take effect a refresh before its start does, and would then be read
 * from the old start. So the old area, whose offset is 0, is first given up unseen.
 * That takes up to two refreshes.
 */
int tftdrm_panel_prepare_scroll(struct tftdrm_panel *panel)
{
	struct tftdrm_span old = panel->ram.scroll_sent.area, new = panel->ram.scroll.area;
	int ret;

	if (!tftdrm_span_size(old) || !tftdrm_span_size(new) || tftdrm_span_equals(old, new))
		return 0;

	tftdrm_sleep_until(panel->ram.scroll_shown_at);
	ret = send_scroll(panel, &no_scroll);
	tftdrm_sleep_until(panel->ram.scroll_shown_at);

	return ret;
}

/* Does nothing if the controller has the scroll already. */
int tftdrm_panel_send_scroll(struct tftdrm_panel *panel)
{
	struct tftdrm_scroll scroll = panel->ram.scroll;

	/* Normal mode may end a scroll in the middle of a refresh. An offset of 0 will not. */
	if (!tftdrm_span_size(scroll.area))
		scroll.area = panel->ram.scroll_sent.area;

	if (tftdrm_scroll_equals(&scroll, &panel->ram.scroll_sent))
		return 0;

	return send_scroll(panel, &scroll);
}

/* Rely on nothing that the controller was told about windows. */
void tftdrm_panel_forget_addresses(struct tftdrm_panel *panel)
{
	panel->ram.window = (struct drm_rect){ -1, -1, -1, -1 };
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
	tftdrm_bus_begin_windows(panel->bus);
}

int tftdrm_panel_end_windows(struct tftdrm_panel *panel, int status)
{
	int ret = tftdrm_bus_end_windows(panel->bus, status);

	if (ret)
		tftdrm_panel_forget_addresses(panel);

	return ret;
}

/* Whether @window would end in the middle of a word. */
static bool splits_a_word(const struct tftdrm_panel *panel, const struct drm_rect *window)
{
	return panel->config->pair_words % 2 && tftdrm_rect_area(window) % 2;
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
	int y2 = splits_a_word(panel, window) ? in_ram->y2 :
						max(in_ram->y2, panel->config->area.y2);
	struct drm_rect *old = &panel->ram.window;
	const struct tftdrm_address address = {
		.set_columns = in_ram->x1 != old->x1 || in_ram->x2 != old->x2,
		.set_rows = in_ram->y1 != old->y1 || y2 != old->y2,
		.columns = in_ram->x1 << 16 | (in_ram->x2 - 1),
		.rows = in_ram->y1 << 16 | (y2 - 1),
	};

	*old = (struct drm_rect){ in_ram->x1, in_ram->y1, in_ram->x2, y2 };

	return tftdrm_bus_add_window(panel->bus, &address, frame, window);
}

int tftdrm_panel_add_window(struct tftdrm_panel *panel, const struct tftdrm_frame *frame,
			    const struct drm_rect *window)
{
	const struct tftdrm_scroll *scroll = &panel->ram.scroll;
	int y = window->y1, ret;

	/* One piece for each run of rows that follow each other in the RAM. */
	do {
		int end = min(tftdrm_scroll_contiguous_to(scroll, y), window->y2);
		struct drm_rect piece = { window->x1, y, window->x2, end }, in_ram;

		/* Take in a neighbouring column, to end on a whole word. */
		if (splits_a_word(panel, &piece)) {
			if (piece.x2 < frame->width)
				piece.x2++;
			else if (piece.x1)
				piece.x1--;
		}

		in_ram.x1 = panel->config->area.x1 + piece.x1;
		in_ram.x2 = panel->config->area.x1 + piece.x2;
		in_ram.y1 = panel->config->area.y1 + tftdrm_scroll_ram_row(scroll, piece.y1);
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

/* A black frame of the screen's size. With no pitch, one row stands for them all. */
struct tftdrm_frame tftdrm_panel_black_frame(const struct tftdrm_panel *panel)
{
	static u8 row[TFTDRM_MAX_ROWS * 3];

	return (struct tftdrm_frame){
		.pixels = row,
		.width = drm_rect_width(&panel->config->area),
		.height = drm_rect_height(&panel->config->area),
		.cpp = tftdrm_depth_cpp(panel->config->depth),
	};
}

/* Blacken RAM that no frame covers. */
int tftdrm_panel_clear_ram(struct tftdrm_panel *panel, const struct drm_rect *in_ram)
{
	const struct tftdrm_frame black = tftdrm_panel_black_frame(panel);

	if (!tftdrm_rect_area(in_ram))
		return 0;

	tftdrm_controller_settle(&panel->ctrl);
	tftdrm_panel_begin_windows(panel);

	return tftdrm_panel_end_windows(panel, add_to_ram(panel, in_ram, &black, in_ram));
}
EXPORT_SYMBOL_GPL(tftdrm_panel_clear_ram);
