// SPDX-License-Identifier: GPL-2.0-only
/*
 * Follow the panel's TE pulses while they are in use, and survive their loss.
 * With scan-sync there is no pin, and a timer makes them where scanline.c foretells.
 */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>

#include "compat/hrtimer.h"
#include "flush/output.h"
#include "flush/te.h"

/* Waiters for a vblank complain after 100 ms, and the slowest refresh takes 26. */
#define PATIENCE_HALF_PERIODS	5
/* Edges that are too fast or too slow to be the refresh count as none. */
#define DISORDER_PERIODS	8
/* An edge that came while the interrupt was off is delivered as it is switched on. */
#define STALE_EDGE_NS		NSEC_PER_MSEC
/* Finding the pulses takes two refreshes, so updates keep listening for a while. */
#define LINGER_MS		5000
/* What an unknown chip's init file may have chosen: 25 to 200 Hz. */
#define LEAST_PERIOD_NS		(5 * NSEC_PER_MSEC)
#define MOST_PERIOD_NS		(40 * NSEC_PER_MSEC)

static bool is_steady(const struct tftdrm_te *te, s64 interval)
{
	return interval >= LEAST_PERIOD_NS && interval <= MOST_PERIOD_NS &&
	       abs(interval - te->interval) < interval >> 4;
}

static bool take_edge(struct tftdrm_te *te, ktime_t now)
{
	s64 interval = ktime_to_ns(ktime_sub(now, te->edge));

	if (ktime_before(now, ktime_add_ns(te->since, STALE_EDGE_NS)))
		return false;

	if (te->rate_guessed && te->state != TFTDRM_TE_LOCKED && is_steady(te, interval))
		te->nominal_period = interval;
	te->interval = interval;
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
		te->notify(te);

	return IRQ_HANDLED;
}

/* When the pulses will count as missing, unless more come. */
static ktime_t patience_ends(const struct tftdrm_te *te)
{
	u64 period = te->nominal_period;

	return min(ktime_add_ns(max(te->edge, te->since), period * PATIENCE_HALF_PERIODS / 2),
		   ktime_add_ns(te->pulse, period * DISORDER_PERIODS));
}

static enum hrtimer_restart te_watchdog(struct hrtimer *timer)
{
	struct tftdrm_te *te = container_of(timer, struct tftdrm_te, watchdog);
	unsigned long flags;
	bool missing, warn;

	spin_lock_irqsave(&te->lock, flags);
	missing = te->state == TFTDRM_TE_MISSING || !ktime_before(ktime_get(), patience_ends(te));
	warn = missing && !te->warned;
	if (missing) {
		te->state = TFTDRM_TE_MISSING;
		te->warned = true;
		hrtimer_forward_now(timer, te->nominal_period);
	} else {
		hrtimer_set_expires(timer, patience_ends(te));
	}
	spin_unlock_irqrestore(&te->lock, flags);

	if (warn)
		dev_warn(te->dev,
			 "no pulses on te-gpios, so the picture may tear; check the TE wire\n");
	if (missing) {
		wake_up(&te->changed);
		te->notify(te);
	}

	return HRTIMER_RESTART;
}

/* Half a period on at least, so that a correction makes no pulse twice. */
static ktime_t next_counted_pulse(const struct tftdrm_te *te)
{
	s64 periods = div_s64(ktime_sub(ktime_get(), te->pulse) + te->period / 2, te->period);

	return ktime_add_ns(te->pulse, (periods + 1) * te->period);
}

static enum hrtimer_restart make_counted_pulse(struct hrtimer *timer)
{
	struct tftdrm_te *te = container_of(timer, struct tftdrm_te, watchdog);
	unsigned long flags;

	spin_lock_irqsave(&te->lock, flags);
	hrtimer_set_expires(timer, next_counted_pulse(te));
	spin_unlock_irqrestore(&te->lock, flags);

	te->notify(te);

	return HRTIMER_RESTART;
}

/* In the updater's thread. If the count is useless, the pulses go on as they were. */
static bool follow_count(struct tftdrm_te *te)
{
	struct tftdrm_scanline *scanline = &te->scanline;

	if (tftdrm_output_state(scanline->output) != TFTDRM_OUTPUT_SHOWING)
		return false;

	if (!tftdrm_scanline_follow(scanline)) {
		if (!te->warned)
			dev_warn(te->dev,
				 "the panel gives no running scan line (45h), so the picture may tear; check the wire that it answers on, or remove scan-sync\n");
		te->warned = true;
		return false;
	}

	spin_lock_irq(&te->lock);
	te->pulse = scanline->zero;
	te->period = scanline->period;
	spin_unlock_irq(&te->lock);

	return true;
}

static void count_work(struct kthread_work *work)
{
	follow_count(container_of(work, struct tftdrm_te, count_work));
}

static void start_counting(struct tftdrm_te *te)
{
	spin_lock_irq(&te->lock);
	te->state = TFTDRM_TE_SEARCHING;
	hrtimer_start(&te->watchdog, next_counted_pulse(te), HRTIMER_MODE_ABS);
	spin_unlock_irq(&te->lock);
}

static void start_listening(struct tftdrm_te *te)
{
	spin_lock_irq(&te->lock);
	te->state = TFTDRM_TE_SEARCHING;
	te->since = ktime_get();
	te->pulse = te->since;
	te->edge = 0;
	hrtimer_start(&te->watchdog, patience_ends(te), HRTIMER_MODE_ABS);
	spin_unlock_irq(&te->lock);

	enable_irq(te->irq);
}

static void stop_listening(struct tftdrm_te *te)
{
	if (te->counted)
		kthread_cancel_work_sync(&te->count_work);
	else
		disable_irq(te->irq);
	hrtimer_cancel(&te->watchdog);

	spin_lock_irq(&te->lock);
	te->state = TFTDRM_TE_OFF;
	spin_unlock_irq(&te->lock);
}

/* A work item, since TE may be on an expander whose interrupts cannot be switched atomically. */
static void switch_interrupt(struct work_struct *work)
{
	struct tftdrm_te *te = container_of(work, struct tftdrm_te, switch_work.work);
	bool listening, in_use;

	spin_lock_irq(&te->lock);
	listening = te->state != TFTDRM_TE_OFF;
	in_use = te->wanted || ktime_before(ktime_get(), te->needed_until);
	spin_unlock_irq(&te->lock);

	if (in_use && !listening && te->counted)
		start_counting(te);
	else if (in_use && !listening)
		start_listening(te);
	else if (!in_use && listening)
		stop_listening(te);

	if (in_use && te->counted)
		kthread_queue_work(te->scanline.output->worker, &te->count_work);
	if (in_use)
		schedule_delayed_work(&te->switch_work, HZ / 4);
}

/* May be called in atomic context. */
void tftdrm_te_want(struct tftdrm_te *te, bool wanted)
{
	unsigned long flags;

	spin_lock_irqsave(&te->lock, flags);
	te->wanted = wanted;
	spin_unlock_irqrestore(&te->lock, flags);

	if (wanted)
		schedule_delayed_work(&te->switch_work, 0);
}

/* Call before the panel stops, once nothing uses the pulses: their end is then no fault. */
void tftdrm_te_stop(struct tftdrm_te *te)
{
	cancel_delayed_work_sync(&te->switch_work);
	te->needed_until = 0;
	if (te->state != TFTDRM_TE_OFF)
		stop_listening(te);
	WRITE_ONCE(te->scanline.state, TFTDRM_SCANLINE_UNKNOWN);
}

static bool has_verdict(const struct tftdrm_te *te)
{
	return READ_ONCE(te->state) > TFTDRM_TE_SEARCHING;
}

static bool find_pulses(struct tftdrm_te *te)
{
	if (READ_ONCE(te->state) == TFTDRM_TE_OFF)
		schedule_delayed_work(&te->switch_work, 0);
	if (te->counted)
		return follow_count(te);

	wait_event_timeout(te->changed, has_verdict(te), HZ);

	return READ_ONCE(te->state) == TFTDRM_TE_LOCKED;
}

/**
 * tftdrm_te_last_pulse() - find out where the scan is
 * @te: the pulses
 * @pulse: receives the start of a recent refresh
 * @period: receives the length of a refresh, in ns
 *
 * After a time out of use this takes two or three refreshes. It may read from the
 * panel, so call it from the updater's thread, without the output's lock.
 *
 * Return: false if there are none.
 */
bool tftdrm_te_last_pulse(struct tftdrm_te *te, ktime_t *pulse, s32 *period)
{
	bool locked;

	spin_lock_irq(&te->lock);
	te->needed_until = ktime_add_ms(ktime_get(), LINGER_MS);
	spin_unlock_irq(&te->lock);

	locked = find_pulses(te);

	spin_lock_irq(&te->lock);
	*pulse = te->pulse;
	*period = te->period;
	spin_unlock_irq(&te->lock);

	if (locked && !te->counted)
		tftdrm_blanking_measure(&te->blanking, *pulse, *period);

	return locked;
}

static int claim_pin(struct tftdrm_te *te, const struct tftdrm_panel *panel)
{
	struct device *dev = te->dev;
	struct gpio_desc *gpio = devm_gpiod_get(dev, "te", GPIOD_IN);
	unsigned long trigger;
	int ret;

	if (IS_ERR(gpio))
		return dev_err_probe(dev, PTR_ERR(gpio), "cannot get te-gpios\n");

	tftdrm_blanking_init(&te->blanking, panel, gpio);
	te->irq = gpiod_to_irq(gpio);
	trigger = gpiod_is_active_low(gpio) ? IRQF_TRIGGER_FALLING : IRQF_TRIGGER_RISING;
	ret = te->irq < 0 ? te->irq :
	      devm_request_any_context_irq(dev, te->irq, te_interrupt, trigger | IRQF_NO_AUTOEN,
					   dev_name(dev), te);
	if (ret < 0)
		return dev_err_probe(dev, ret, "te-gpios cannot interrupt; use a line that can\n");

	return 0;
}

/* @output need not be set up yet. */
int tftdrm_te_init(struct tftdrm_te *te, const struct tftdrm_panel *panel,
		   struct tftdrm_output *output, void (*notify)(struct tftdrm_te *te))
{
	te->dev = panel->dev;
	te->counted = panel->scan_sync;
	te->scanline.output = output;
	te->nominal_period = tftdrm_panel_period_ns(panel);
	te->rate_guessed = panel->desc->chip->generic;
	te->period = te->nominal_period;
	te->notify = notify;
	spin_lock_init(&te->lock);
	init_waitqueue_head(&te->changed);
	INIT_DELAYED_WORK(&te->switch_work, switch_interrupt);
	kthread_init_work(&te->count_work, count_work);
	hrtimer_setup(&te->watchdog, te->counted ? make_counted_pulse : te_watchdog,
		      CLOCK_MONOTONIC, HRTIMER_MODE_ABS);

	return te->counted ? 0 : claim_pin(te, panel);
}
