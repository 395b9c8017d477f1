// SPDX-License-Identifier: GPL-2.0-only
/* Follow the scan by the TE pin, which is active during the blanking. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/math64.h>
#include <linux/wait.h>

#include "panel/panel.h"
#include "sync/sync.h"

/* An edge that came while the interrupt was off is delivered as it is switched on. */
#define STALE_EDGE_NS		NSEC_PER_MSEC
/* What an unknown chip's init file may have chosen: 25 to 200 Hz. */
#define MIN_PERIOD_NS		(5 * NSEC_PER_MSEC)
#define MAX_PERIOD_NS		(40 * NSEC_PER_MSEC)
/* Enough for the three edges that tell an unknown rate. */
#define TIMEOUT_PERIODS		4

#define BLANKING_POLLS		128	/* in a period */
#define BLANKING_TRIES		4

/**
 * struct tftdrm_te - the TE pin
 * @gpio: the pin
 * @irq: its interrupt
 * @lines: of a refresh, with the blanking
 * @blanking_tries: left to measure @lines, while that is a guess
 * @warned: about missing pulses
 * @started: when the interrupt was switched on
 * @pulsed: woken by each pulse
 * @lock: guards the rest, which the interrupt writes
 * @nominal_ns: what a refresh should take
 * @edge: the last interrupt
 * @interval_ns: how long after the one before it came
 * @pulse: the last edge that came about a refresh after the one before
 * @period_ns: the mean of such intervals
 */
struct tftdrm_te {
	struct gpio_desc *gpio;
	int irq;
	int lines;
	int blanking_tries;
	bool warned;
	ktime_t started;
	wait_queue_head_t pulsed;

	spinlock_t lock;	/* see above */
	s32 nominal_ns;
	ktime_t edge;
	s64 interval_ns;
	ktime_t pulse;
	s32 period_ns;
};

static bool is_locked(const struct tftdrm_te *te)
{
	return ktime_sub(ktime_get(), te->pulse) < (s64)te->period_ns * 5 / 2;
}

static bool is_steady(const struct tftdrm_te *te, s64 interval_ns)
{
	return interval_ns >= MIN_PERIOD_NS && interval_ns <= MAX_PERIOD_NS &&
	       abs(interval_ns - te->interval_ns) < interval_ns >> 4;
}

/* Returns whether the edge can be a vblank. Those of a noisy line come too soon. */
static bool take_edge(struct tftdrm_te *te, ktime_t now, bool rate_unknown)
{
	s64 interval_ns = ktime_sub(now, te->edge);
	bool locked = is_locked(te);

	if (rate_unknown && !locked && is_steady(te, interval_ns))
		te->nominal_ns = interval_ns;
	te->interval_ns = interval_ns;
	te->edge = now;

	if (interval_ns < te->nominal_ns * 2 / 3)
		return false;
	if (interval_ns > te->nominal_ns * 3 / 2)
		return true;

	/* Average the interrupt's latency out. */
	te->period_ns += ((s32)interval_ns - te->period_ns) / (locked ? 8 : 1);
	te->pulse = now;

	return true;
}

/* The timer stands in for a pulse that is a quarter of a period late. */
static void await_pulse(struct tftdrm_sync *sync, ktime_t last, s32 period_ns)
{
	tftdrm_sync_expect_vblank(sync, ktime_add_ns(last, period_ns + period_ns / 4), period_ns);
}

static irqreturn_t te_interrupt(int irq, void *data)
{
	struct tftdrm_sync *sync = data;
	struct tftdrm_te *te = sync->source;
	ktime_t now = ktime_get();
	unsigned long flags;
	bool is_vblank;
	s32 period_ns;

	if (ktime_sub(now, te->started) < STALE_EDGE_NS)
		return IRQ_HANDLED;

	spin_lock_irqsave(&te->lock, flags);
	is_vblank = take_edge(te, now, sync->panel->config->desc->chip->generic);
	period_ns = te->period_ns;
	spin_unlock_irqrestore(&te->lock, flags);

	if (is_vblank) {
		tftdrm_sync_expect_vblank(sync, now, period_ns);
		await_pulse(sync, now, period_ns);
		wake_up(&te->pulsed);
	}

	return IRQ_HANDLED;
}

static void te_start(struct tftdrm_sync *sync)
{
	struct tftdrm_te *te = sync->source;

	te->started = ktime_get();
	te->edge = 0;
	te->pulse = 0;
	await_pulse(sync, te->started, te->period_ns);
	enable_irq(te->irq);
}

static void te_stop(struct tftdrm_sync *sync)
{
	struct tftdrm_te *te = sync->source;

	disable_irq(te->irq);
}

/*
 * Most chips have a few blank lines, but an ST7735's porches fill a third of a refresh,
 * and writes that ignored them would overtake the scan. So time an unknown chip's pulse.
 */
static void measure_blanking(struct tftdrm_te *te, int rows, ktime_t pulse, s32 period_ns)
{
	s32 guess = period_ns / te->lines * (te->lines - rows);
	s32 step = period_ns / BLANKING_POLLS;
	s64 due = guess, elapsed;
	bool active;

	te->blanking_tries--;
	while (ktime_before(ktime_add_ns(pulse, guess), ktime_get()))
		pulse = ktime_add_ns(pulse, period_ns);

	for (;; due = elapsed + step) {
		tftdrm_sleep_until(ktime_add_ns(pulse, due));
		active = gpiod_get_value_cansleep(te->gpio) > 0;
		elapsed = ktime_sub(ktime_get(), pulse);

		/* So long a pulse is no blanking; the line may be inverted. */
		if (elapsed > period_ns * 2 / 3)
			return;
		if (!active)
			break;
	}

	/* A poll that came late says too little of when the pulse ended. */
	if (elapsed - due > period_ns / 16)
		return;

	te->blanking_tries = 0;
	if (due > guess)
		te->lines = div_s64((s64)rows * period_ns, period_ns - elapsed) + 1;
}

static bool read_pulse(struct tftdrm_te *te, struct tftdrm_refresh *refresh)
{
	bool locked;

	spin_lock_irq(&te->lock);
	locked = is_locked(te);
	*refresh = (struct tftdrm_refresh){ .start = te->pulse, .period_ns = te->period_ns };
	spin_unlock_irq(&te->lock);

	return locked;
}

static bool te_find_refresh(struct tftdrm_sync *sync, struct tftdrm_refresh *refresh)
{
	const struct tftdrm_config *config = sync->panel->config;
	u64 longest_ns = config->desc->chip->generic ? MAX_PERIOD_NS : 0;
	struct tftdrm_te *te = sync->source;
	unsigned long timeout = 0;

	/* Updates do not wait again for a pin that was silent the last time. */
	longest_ns = max_t(u64, longest_ns, tftdrm_period_ns(config));
	if (sync->status != TFTDRM_SYNC_LOST)
		timeout = nsecs_to_jiffies(TIMEOUT_PERIODS * longest_ns) + 1;

	if (!wait_event_timeout(te->pulsed, read_pulse(te, refresh), timeout)) {
		if (!te->warned)
			dev_warn(config->dev,
				 "no pulses on te-gpios, so the picture may tear; check the TE wire\n");
		te->warned = true;
		return false;
	}

	if (te->blanking_tries)
		measure_blanking(te, config->ram_height, refresh->start, refresh->period_ns);
	refresh->lines = te->lines;

	return true;
}

static int te_init(struct tftdrm_sync *sync)
{
	const struct tftdrm_config *config = sync->panel->config;
	struct device *dev = config->dev;
	unsigned long trigger;
	struct tftdrm_te *te;
	int ret;

	te = devm_kzalloc(dev, sizeof(*te), GFP_KERNEL);
	if (!te)
		return -ENOMEM;

	sync->source = te;
	te->lines = config->timing.vtotal;
	te->blanking_tries = config->desc->chip->generic ? BLANKING_TRIES : 0;
	te->nominal_ns = tftdrm_period_ns(config);
	te->period_ns = te->nominal_ns;
	spin_lock_init(&te->lock);
	init_waitqueue_head(&te->pulsed);

	te->gpio = devm_gpiod_get(dev, "te", GPIOD_IN);
	if (IS_ERR(te->gpio))
		return dev_err_probe(dev, PTR_ERR(te->gpio), "cannot get te-gpios\n");

	te->irq = gpiod_to_irq(te->gpio);
	trigger = gpiod_is_active_low(te->gpio) ? IRQF_TRIGGER_FALLING : IRQF_TRIGGER_RISING;
	ret = te->irq < 0 ? te->irq :
	      devm_request_any_context_irq(dev, te->irq, te_interrupt, trigger | IRQF_NO_AUTOEN,
					   dev_name(dev), sync);
	if (ret < 0)
		return dev_err_probe(dev, ret, "te-gpios cannot interrupt; use a line that can\n");

	return 0;
}

const struct tftdrm_sync_ops tftdrm_te_ops = {
	.init = te_init,
	.start = te_start,
	.stop = te_stop,
	.find_refresh = te_find_refresh,
};
