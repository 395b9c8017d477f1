// SPDX-License-Identifier: GPL-2.0-only
/*
 * The vblank is a timer at the mode's rate. A source that can see the scan only
 * corrects that timer, so the vblank goes on whatever becomes of the source.
 */

#include <linux/math64.h>

#include <drm/drm_crtc.h>
#include <drm/drm_vblank.h>

#include "compat/kernel.h"
#include "panel/panel.h"
#include "sync/sync.h"

/* Finding the scan takes two or three refreshes, so a source runs on after its last use. */
#define LINGER_MS	5000
#define WATCH_MS	250

static const struct tftdrm_sync_ops timer_only_ops;

/* Count the ticks that are due, whether or not the timer ran for them. */
static void catch_up(struct tftdrm_vblank *vblank)
{
	s64 overdue = ktime_sub(ktime_get(), vblank->next);
	u64 skipped;

	if (!vblank->crtc || overdue < 0)
		return;

	skipped = div_u64(overdue, vblank->period_ns);
	vblank->count += skipped + 1;
	vblank->last = ktime_add_ns(vblank->next, skipped * vblank->period_ns);
	vblank->next = ktime_add_ns(vblank->last, vblank->period_ns);
	vblank->unreported = true;
}

/* A tick that was counted ahead of its timer is still to be reported. */
static void arm_timer(struct tftdrm_vblank *vblank)
{
	if (vblank->enabled)
		hrtimer_start(&vblank->timer, vblank->unreported ? vblank->last : vblank->next,
			      HRTIMER_MODE_ABS);
}

/* Not HRTIMER_RESTART, which would race with a start on another CPU. */
static enum hrtimer_restart vblank_timer_expired(struct hrtimer *timer)
{
	struct tftdrm_vblank *vblank = container_of(timer, struct tftdrm_vblank, timer);
	struct drm_crtc *crtc;
	unsigned long flags;

	spin_lock_irqsave(&vblank->lock, flags);
	catch_up(vblank);
	crtc = vblank->crtc;
	vblank->unreported = false;
	arm_timer(vblank);
	spin_unlock_irqrestore(&vblank->lock, flags);

	if (crtc)
		drm_crtc_handle_vblank(crtc);

	return HRTIMER_NORESTART;
}

/*
 * Move the next tick to @time, and those after it @period_ns apart. It is put off by
 * whole periods until it is half of one after the last, so that no refresh gets two.
 */
void tftdrm_sync_expect_vblank(struct tftdrm_sync *sync, ktime_t time, u32 period_ns)
{
	struct tftdrm_vblank *vblank = &sync->vblank;
	unsigned long flags;
	s64 too_soon;

	spin_lock_irqsave(&vblank->lock, flags);
	catch_up(vblank);
	too_soon = ktime_sub(ktime_add_ns(vblank->last, period_ns / 2), time);
	if (too_soon > 0)
		time = ktime_add_ns(time, DIV_ROUND_UP_ULL(too_soon, period_ns) * period_ns);
	vblank->next = time;
	vblank->period_ns = period_ns;
	arm_timer(vblank);
	spin_unlock_irqrestore(&vblank->lock, flags);
}

/* Returns the count of vblanks, and gives the time of the last. */
u32 tftdrm_sync_last_vblank(struct tftdrm_sync *sync, ktime_t *time)
{
	struct tftdrm_vblank *vblank = &sync->vblank;
	unsigned long flags;
	u32 count;

	spin_lock_irqsave(&vblank->lock, flags);
	catch_up(vblank);
	count = vblank->count;
	*time = vblank->last;
	spin_unlock_irqrestore(&vblank->lock, flags);

	return count;
}

int tftdrm_sync_enable_vblank(struct tftdrm_sync *sync)
{
	struct tftdrm_vblank *vblank = &sync->vblank;
	unsigned long flags;
	bool on;

	spin_lock_irqsave(&vblank->lock, flags);
	catch_up(vblank);
	on = vblank->crtc;
	vblank->unreported = false;
	WRITE_ONCE(vblank->enabled, on);
	arm_timer(vblank);
	if (on && sync->ops->find_refresh)
		kthread_queue_delayed_work(sync->worker, &sync->watch_work, 0);
	spin_unlock_irqrestore(&vblank->lock, flags);

	return on ? 0 : -EINVAL;
}

/* The caller holds locks that the timer takes. One that escapes stops at its next tick. */
void tftdrm_sync_disable_vblank(struct tftdrm_sync *sync)
{
	struct tftdrm_vblank *vblank = &sync->vblank;
	unsigned long flags;

	spin_lock_irqsave(&vblank->lock, flags);
	WRITE_ONCE(vblank->enabled, false);
	hrtimer_try_to_cancel(&vblank->timer);
	spin_unlock_irqrestore(&vblank->lock, flags);
}

void tftdrm_sync_vblank_on(struct tftdrm_sync *sync, struct drm_crtc *crtc)
{
	struct tftdrm_vblank *vblank = &sync->vblank;

	spin_lock_irq(&vblank->lock);
	vblank->crtc = crtc;
	/* A client's own modeline means nothing to the panel, but it does set a free timer. */
	vblank->period_ns = sync->ops->find_refresh ? tftdrm_period_ns(sync->panel->config) :
			    crtc->dev->vblank[drm_crtc_index(crtc)].framedur_ns;
	vblank->last = ktime_get();
	vblank->next = ktime_add_ns(vblank->last, vblank->period_ns);
	spin_unlock_irq(&vblank->lock);

	drm_crtc_vblank_on(crtc);
}

void tftdrm_sync_vblank_off(struct tftdrm_sync *sync, struct drm_crtc *crtc)
{
	struct tftdrm_vblank *vblank = &sync->vblank;

	spin_lock_irq(&vblank->lock);
	vblank->crtc = NULL;
	WRITE_ONCE(vblank->enabled, false);
	spin_unlock_irq(&vblank->lock);
	hrtimer_cancel(&vblank->timer);

	/* Those who wait for a vblank watch the count, and would else time out. */
	spin_lock_irq(&vblank->lock);
	vblank->count++;
	vblank->last = ktime_get();
	spin_unlock_irq(&vblank->lock);

	drm_crtc_vblank_off(crtc);
}

static bool ask_source(struct tftdrm_sync *sync, struct tftdrm_refresh *refresh)
{
	bool found;

	kthread_queue_delayed_work(sync->worker, &sync->watch_work, msecs_to_jiffies(WATCH_MS));
	if (!READ_ONCE(sync->panel->lit))
		return false;

	if (!sync->watching && sync->ops->start)
		sync->ops->start(sync);
	sync->watching = true;

	found = sync->ops->find_refresh(sync, refresh);
	WRITE_ONCE(sync->status, found ? TFTDRM_SYNC_LOCKED : TFTDRM_SYNC_LOST);

	return found;
}

static void stop_source(struct tftdrm_sync *sync)
{
	if (sync->watching && sync->ops->stop)
		sync->ops->stop(sync);
	sync->watching = false;
}

static void watch_work(struct kthread_work *work)
{
	struct tftdrm_sync *sync = container_of(work, struct tftdrm_sync, watch_work.work);
	struct tftdrm_refresh refresh;

	if (READ_ONCE(sync->vblank.enabled))
		sync->last_used = ktime_get();

	if (ktime_ms_delta(ktime_get(), sync->last_used) < LINGER_MS)
		ask_source(sync, &refresh);
	else
		stop_source(sync);
}

/**
 * tftdrm_sync_find_refresh() - find out where the scan is
 * @sync: the panel's
 * @refresh: receives a recent refresh
 *
 * Call it from the panel's thread. After a time out of use it takes two or three refreshes.
 *
 * Return: false if the scan cannot be seen.
 */
bool tftdrm_sync_find_refresh(struct tftdrm_sync *sync, struct tftdrm_refresh *refresh)
{
	sync->last_used = ktime_get();

	return sync->ops->find_refresh && ask_source(sync, refresh);
}

/* Call before the panel stops, with the vblank off and no update under way. */
void tftdrm_sync_stop(struct tftdrm_sync *sync)
{
	kthread_cancel_delayed_work_sync(&sync->watch_work);
	stop_source(sync);
	WRITE_ONCE(sync->status, TFTDRM_SYNC_UNKNOWN);
}

int tftdrm_sync_init(struct tftdrm_sync *sync, const struct tftdrm_panel *panel,
		     struct kthread_worker *worker)
{
	sync->panel = panel;
	sync->worker = worker;
	kthread_init_delayed_work(&sync->watch_work, watch_work);
	spin_lock_init(&sync->vblank.lock);
	hrtimer_setup(&sync->vblank.timer, vblank_timer_expired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);

	if (panel->config->scan_sync)
		sync->ops = &tftdrm_scanline_ops;
	else if (panel->config->has_te)
		sync->ops = &tftdrm_te_ops;
	else
		sync->ops = &timer_only_ops;

	return sync->ops->init ? sync->ops->init(sync) : 0;
}
