// SPDX-License-Identifier: GPL-2.0-only
/*
 * Time the TE pulse of an unknown chip. Most have a few blank lines, but an ST7735's
 * porches fill a third of a refresh, and writes that ignored them would overtake the scan.
 */

#include <linux/gpio/consumer.h>
#include <linux/math64.h>

#include "flush/blanking.h"
#include "panel/panel.h"
#include "panel/sleep.h"

#define POLLS_PER_PERIOD	128
/* A poll that comes more than so many steps late says too little of when the pulse ended. */
#define MOST_LATE_STEPS		8
#define TRIES			4

void tftdrm_blanking_init(struct tftdrm_blanking *blanking, const struct tftdrm_panel *panel,
			  struct gpio_desc *pin)
{
	blanking->pin = pin;
	blanking->rows = panel->ram_height;
	blanking->lines = panel->timing.vtotal;
	blanking->tries = panel->desc->chip->generic ? TRIES : 0;
}

/* Lengthens a guess that is too short, given a recent @pulse. May sleep for two periods. */
void tftdrm_blanking_measure(struct tftdrm_blanking *blanking, ktime_t pulse, s32 period)
{
	s32 guess = period / blanking->lines * (blanking->lines - blanking->rows);
	s32 step = period / POLLS_PER_PERIOD;
	s64 due = guess, elapsed;
	bool active;

	if (!blanking->tries)
		return;

	blanking->tries--;
	while (ktime_before(ktime_add_ns(pulse, guess), ktime_get()))
		pulse = ktime_add_ns(pulse, period);

	for (;; due = elapsed + step) {
		tftdrm_sleep_until(ktime_add_ns(pulse, due));
		active = gpiod_get_value_cansleep(blanking->pin) > 0;
		elapsed = ktime_to_ns(ktime_sub(ktime_get(), pulse));

		/* So long a pulse is no blanking; the line may be inverted. */
		if (elapsed > period * 2 / 3)
			return;
		if (!active)
			break;
	}

	if (elapsed - due > MOST_LATE_STEPS * step)
		return;

	blanking->tries = 0;
	if (due > guess)
		blanking->lines = div_s64((s64)blanking->rows * period, period - elapsed) + 1;
}
