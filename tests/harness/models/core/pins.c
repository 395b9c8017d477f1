// SPDX-License-Identifier: GPL-2.0-only
/* Reset, supplies, backlight and scan-direction pins. */
#include "model.h"

static void hard_reset(struct panel *p, bool scramble)
{
	p->serial.bits = 0;
	p->code = -1;
	p->pll_running = false;
	registers_reset(p, true);
	glass_forget(p, scramble);
	glass_update(p);
}

static void leave_reset(struct panel *p)
{
	/* Clock edges during the reset are not counted. */
	p->serial.bits = 0;
	p->reset_ended = p->now;
	p->quiet_until = p->chip->reset_pulse ? p->now + 5 * MS : p->now;
}

void pins_init(struct panel *p)
{
	int starts_low = BIT(PIN_POWER) | BIT(PIN_IO) | BIT(PIN_BACKLIGHT);

	for (int pin = 0; pin < PIN_COUNT; pin++)
		p->pins[pin] = !(p->config.wired & starts_low & BIT(pin));
	p->reset_began = LONG_AGO;
	p->reset_ended = LONG_AGO;
	p->woke = LONG_AGO;
	p->slept = LONG_AGO;
	p->quiet_until = LONG_AGO;
	p->blank_until = LONG_AGO;
	hard_reset(p, true);
}

static void reset_changed(struct panel *p, bool released)
{
	if (!released) {
		/* WF0200 7.3, note 3: blanking from sleep-out takes up to 120 ms. */
		if (p->awake)
			p->blank_until = p->now + p->chip->wake_to_sleep;
		p->reset_began = p->now;
		p->upset = false;
		p->counters.resets++;
		hard_reset(p, false);
		return;
	}
	if (is_powered(p) && p->now - p->reset_began < p->chip->reset_pulse)
		violate(p, "reset-pulse", "low for %lld ns", p->now - p->reset_began);
	leave_reset(p);
}

static void power_lost(struct panel *p)
{
	/* WF0200 7.4 */
	if (p->awake)
		violate(p, "power-off-awake", "a supply fell in sleep-out mode");
	else if (p->now < p->blank_until)
		violate(p, "power-off-awake", "a supply fell while the glass was still blanking");
	p->upset = false;
	hard_reset(p, true);
}

static void backlight_changed(struct panel *p)
{
	glass_check_fresh(p);
	scan_glass_changed(p);
}

void pin_set(struct panel *p, s64 time, int pin, int level)
{
	bool was_powered = is_powered(p);

	p->now = time;
	if (p->pins[pin] == !!level)
		return;
	scan_advance(p);
	p->pins[pin] = level;
	p->on_pin(pin, time, !!level);

	if (pin == PIN_RESET)
		reset_changed(p, level);
	else if (pin == PIN_LR || pin == PIN_UD)
		glass_update(p);
	else if (pin == PIN_BACKLIGHT)
		backlight_changed(p);
	else if (is_powered(p))
		leave_reset(p);
	else if (was_powered)
		power_lost(p);
}

/* A discharge or a loose cable: at its worst, registers and RAM are both lost. */
void pin_upset(struct panel *p, s64 time)
{
	p->now = time;
	scan_advance(p);
	p->upset = true;
	hard_reset(p, true);
}
