/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding and opening DRM devices. */
#ifndef TFTTEST_KMS_CARD_H
#define TFTTEST_KMS_CARD_H

#include <stdbool.h>
#include <stddef.h>

/* DRM has this many minor numbers for KMS devices. */
#define MAX_CARDS 64

struct card {
	int number;
	char path[256]; /* /dev/dri/card1 */
	char folder[64]; /* /sys/class/drm/card1 */
	char parent[64]; /* /sys/class/drm/card1/device */
	char bus_name[128]; /* spi0.0 */
	char bus_driver[64]; /* tftdrm-st7789v */
	/* The device that tftdrm drives: the parent, or a DPI panel behind it. May be empty. */
	char panel[256];
};

/* tftdrm's counters since the driver was bound. */
struct counters {
	unsigned long long frames, windows, bytes, errors;
};

/* What tftdrm asked of its bus, and what it has timed. 0 stands for not yet. */
struct wire {
	unsigned long long requested_hz, measured_hz, transfer_ns;
};

/* Returns false if there is no such card. */
bool card_get(struct card *card, int number);

/* Find what --device names, or with NULL the card most likely to drive a small panel. */
int card_find(struct card *card, const char *name);

int card_open(const struct card *card, int *fd);

/* Whether one of its connectors of a type such as "DPI", or "*", shows a picture. */
bool card_is_on(const struct card *card, const char *type);

/*
 * Whether its displays are off, and opening it would end that. When a card is closed, the kernel
 * lights them for fbdev, blanked or not. tftdrm's own cards are left as they are.
 */
bool card_wakes_on_close(const struct card *card);

/* Blank its fbdev, as far as this user may. */
void card_blank(const struct card *card);

/* The DRM driver's name. Returns @name. */
char *card_driver(int fd, char *name, size_t size);

/* Whether @card has a connector of a type such as "DPI". */
bool card_has_connector(const struct card *card, const char *type);

/*
 * Give the driver of @panel, a device's folder, the time to get over a failure. Returns false if
 * the picture still does not arrive; @part is then "supply", "bus" or "backlight".
 */
bool card_await_picture(const char *panel, char *part, size_t size);

/* Both return false if the driver has none. */
bool card_counters(const struct card *card, struct counters *counters);
bool card_wire(const struct card *card, struct wire *wire);

#endif
