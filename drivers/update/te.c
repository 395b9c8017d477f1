// SPDX-License-Identifier: GPL-2.0-only
/* Follow the panel's TE pulses while vblank is in use, and survive their loss. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>

#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_vblank.h>

#include "update/te.h"

/* Waiters for a vblank complain after 100 ms, and the slowest refresh takes 26. */
#define PATIENCE_HALF_PERIODS	5
/* Edges that are too fast or too slow to be the refresh count as none. */
#define DISORDER_PERIODS	8
/* An edge that came while the interrupt was off is delivered as it is switched on. */
#define STALE_EDGE_NS		NSEC_PER_MSEC

static bool take_edge(struct tftdrm_te *te, ktime_t now)
{
	s64 interval = ktime_to_ns(ktime_sub(now, te->edge));

	if (ktime_before(now, ktime_add_ns(te->since, STALE_EDGE_NS)))
		return false;

	te->edge = now;
	if (interval < te->nominal_period * 2 / 3 || interval > te->nominal_period * 3 / 2)
		return te->state != TFTDRM_TE_MISSING && interval > te->nominal_period;

	te->pulse = now;
	if (te->state == TFTDRM_TE_LOCKED) {
		/* Average the interrupt's latency out. */
		te->period += ((s32)interval - te->period) / 8;
	} else {
		te->period = interval;
		te->state = TFTDRM_TE_LOCKED;
		wake_up(&te->changed);
	}

	return true;
}

static irqreturn_t te_interrupt(int irq, void *data)
{
	struct tftdrm_te *te = data;
	ktime_t now = ktime_get();
	unsigned long flags;
	bool is_vblank;

	spin_lock_irqsave(&te->lock, flags);
	is_vblank = take_edge(te, now);
	spin_unlock_irqrestore(&te->lock, flags);

	if (is_vblank)
		drm_crtc_handle_vblank(te->crtc);

	return IRQ_HANDLED;
}

static void listen(struct tftdrm_te *te, bool listening)
{
	if (te->listening == listening)
		return;
	te->listening = listening;

	if (!listening)
		disable_irq(te->irq);

	spin_lock_irq(&te->lock);
	te->state = TFTDRM_TE_SEARCHING;
	te->since = ktime_get();
	te->pulse = te->since;
	te->edge = 0;
	spin_unlock_irq(&te->lock);

	if (listening)
		enable_irq(te->irq);
}

/* How long until the pulses count as missing, in ns; not positive once they do. */
static s64 patience_left(struct tftdrm_te *te)
{
	u64 period = te->nominal_period;
	ktime_t silent, disorderly;
	s64 left;

	spin_lock_irq(&te->lock);
	silent = ktime_add_ns(max(te->edge, te->since), period * PATIENCE_HALF_PERIODS / 2);
	disorderly = ktime_add_ns(te->pulse, period * DISORDER_PERIODS);
	left = ktime_to_ns(ktime_sub(min(silent, disorderly), ktime_get()));
	if (left <= 0)
		te->state = TFTDRM_TE_MISSING;
	if (te->state == TFTDRM_TE_MISSING)
		left = 0;
	spin_unlock_irq(&te->lock);

	return left;
}

/* A work item, since TE may be on an expander whose interrupts cannot be switched atomically. */
static void watch(struct work_struct *work)
{
	struct tftdrm_te *te = container_of(work, struct tftdrm_te, watch.work);
	s64 left;

	listen(te, READ_ONCE(te->wanted));
	if (!te->listening)
		return;

	left = patience_left(te);
	if (left > 0) {
		schedule_delayed_work(&te->watch, nsecs_to_jiffies(left) + 1);
		return;
	}

	if (!te->warned)
		dev_warn(te->crtc->dev->dev,
			 "no pulses on te-gpios, so the picture may tear; check the TE wire\n");
	te->warned = true;

	wake_up(&te->changed);
	drm_crtc_handle_vblank(te->crtc);
	schedule_delayed_work(&te->watch, max(nsecs_to_jiffies(te->nominal_period), 1UL));
}

/* May be called in atomic context. */
void tftdrm_te_want(struct tftdrm_te *te, bool wanted)
{
	WRITE_ONCE(te->wanted, wanted);
	if (wanted)
		schedule_delayed_work(&te->watch, 0);
}

/**
 * tftdrm_te_last_pulse() - find out where the scan is
 * @te: the pulses, which must be wanted
 * @pulse: receives the start of a recent refresh
 * @period: receives the length of a refresh, in ns
 *
 * After a time without vblank this waits for two pulses.
 *
 * Return: false if there are none.
 */
bool tftdrm_te_last_pulse(struct tftdrm_te *te, ktime_t *pulse, s32 *period)
{
	bool locked;

	wait_event_timeout(te->changed, READ_ONCE(te->state) != TFTDRM_TE_SEARCHING, HZ);

	spin_lock_irq(&te->lock);
	locked = te->state == TFTDRM_TE_LOCKED;
	*pulse = te->pulse;
	*period = te->period;
	spin_unlock_irq(&te->lock);

	return locked;
}

static void te_stop(void *data)
{
	struct tftdrm_te *te = data;

	cancel_delayed_work_sync(&te->watch);
}

int tftdrm_te_init(struct tftdrm_te *te, struct device *dev, struct drm_crtc *crtc,
		   u32 nominal_period)
{
	struct gpio_desc *gpio = devm_gpiod_get(dev, "te", GPIOD_IN);
	unsigned long trigger;
	int ret;

	if (IS_ERR(gpio))
		return dev_err_probe(dev, PTR_ERR(gpio), "cannot get te-gpios\n");

	te->crtc = crtc;
	te->nominal_period = nominal_period;
	spin_lock_init(&te->lock);
	init_waitqueue_head(&te->changed);
	INIT_DELAYED_WORK(&te->watch, watch);

	te->irq = gpiod_to_irq(gpio);
	trigger = gpiod_is_active_low(gpio) ? IRQF_TRIGGER_FALLING : IRQF_TRIGGER_RISING;
	ret = te->irq < 0 ? te->irq :
	      devm_request_any_context_irq(dev, te->irq, te_interrupt, trigger | IRQF_NO_AUTOEN,
					   dev_name(dev), te);
	if (ret < 0)
		return dev_err_probe(dev, ret, "te-gpios cannot interrupt; use a line that can\n");

	return devm_add_action_or_reset(dev, te_stop, te);
}
