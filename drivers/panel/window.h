/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_PANEL_WINDOW_H
#define TFTDRM_PANEL_WINDOW_H

#include "panel/panel.h"

void tftdrm_panel_forget_addresses(struct tftdrm_panel *panel);
int tftdrm_panel_send_raw(struct tftdrm_panel *panel, u8 command, const u8 *params, size_t len);

/* Windows that are added may be held back, and their failure be told, until the end. */
void tftdrm_panel_begin_windows(struct tftdrm_panel *panel);
int tftdrm_panel_add_window(struct tftdrm_panel *panel, const struct tftdrm_frame *frame,
			    const struct drm_rect *window);
int tftdrm_panel_end_windows(struct tftdrm_panel *panel, int status);

int tftdrm_panel_write_window(struct tftdrm_panel *panel, const struct tftdrm_frame *frame,
			      const struct drm_rect *window);
int tftdrm_panel_clear_ram(struct tftdrm_panel *panel, const struct drm_rect *in_ram);

void tftdrm_panel_set_scroll(struct tftdrm_panel *panel, const struct tftdrm_scroll *scroll);
int tftdrm_panel_prepare_scroll(struct tftdrm_panel *panel);
int tftdrm_panel_send_scroll(struct tftdrm_panel *panel);
void tftdrm_panel_reset_scroll(struct tftdrm_panel *panel);
void tftdrm_panel_forget_scroll(struct tftdrm_panel *panel);

#endif
