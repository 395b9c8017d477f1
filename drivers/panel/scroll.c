// SPDX-License-Identifier: GPL-2.0-only
/* Keep the controller's hardware scroll as the frame's ring says. */

#include <video/mipi_display.h>

#include "panel/scroll.h"
#include "panel/sleep.h"

/* The controller's oscillator may be this much slower than its registers say. */
#define SLOW_REFRESH_PERCENT 15

static const struct tftdrm_ring no_ring;
static const struct tftdrm_ring unknown_ring = { .offset = -1 };

/* Windows are written for @ring from now on; the glass follows at tftdrm_panel_send_scroll(). */
void tftdrm_panel_set_ring(struct tftdrm_panel *panel, const struct tftdrm_ring *ring)
{
	panel->ring = *ring;
}

/* A reset has undone the scroll. */
void tftdrm_panel_reset_scroll(struct tftdrm_panel *panel)
{
	panel->ring_sent = no_ring;
}

void tftdrm_panel_forget_scroll(struct tftdrm_panel *panel)
{
	if (panel->can_scroll)
		panel->ring_sent = unknown_ring;
}

static void send_area(struct tftdrm_panel *panel, struct tftdrm_span rows)
{
	const __be16 params[] = {
		cpu_to_be16(panel->area.y1 + rows.start),
		cpu_to_be16(tftdrm_span_size(rows)),
		cpu_to_be16(panel->ram_height - panel->area.y1 - rows.end),
	};

	tftdrm_controller_send(&panel->ctrl, MIPI_DCS_SET_SCROLL_AREA, params, sizeof(params));
}

static int send_ring(struct tftdrm_panel *panel, const struct tftdrm_ring *ring)
{
	int start = panel->area.y1 + ring->rows.start + ring->offset;
	u32 slow_refresh = tftdrm_panel_period_ns(panel) / 100 * (100 + SLOW_REFRESH_PERCENT);
	int ret;

	if (tftdrm_ring_equals(ring, &panel->ring_sent))
		return 0;

	if (tftdrm_span_size(ring->rows)) {
		if (!tftdrm_span_equals(ring->rows, panel->ring_sent.rows))
			send_area(panel, ring->rows);
		tftdrm_controller_settle(&panel->ctrl);
		if (!panel->ctrl.error)
			panel->ctrl.error = tftdrm_bus_set_scroll_start(panel->ctrl.bus, start);
	} else {
		tftdrm_dcs(&panel->ctrl, MIPI_DCS_ENTER_NORMAL_MODE);
	}

	ret = tftdrm_controller_result(&panel->ctrl);
	panel->ring_sent = ret ? unknown_ring : *ring;
	panel->ring_shown_at = ktime_add_ns(ktime_get(), slow_refresh);

	return ret;
}

int tftdrm_panel_send_scroll(struct tftdrm_panel *panel)
{
	return send_ring(panel, &panel->ring);
}

/*
 * A new area may take effect a refresh before its start does, and would then be read
 * from the old start. So an area that is not turned is first given up, unseen.
 * That takes up to two refreshes.
 */
int tftdrm_panel_free_scroll_area(struct tftdrm_panel *panel, const struct tftdrm_ring *next)
{
	const struct tftdrm_ring *sent = &panel->ring_sent;
	int ret;

	if (sent->offset || !tftdrm_span_size(sent->rows) ||
	    tftdrm_span_equals(next->rows, sent->rows))
		return 0;

	tftdrm_sleep_until(panel->ring_shown_at);
	ret = send_ring(panel, &no_ring);
	tftdrm_sleep_until(panel->ring_shown_at);

	return ret;
}
