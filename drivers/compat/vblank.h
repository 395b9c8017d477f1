/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_COMPAT_VBLANK_H
#define TFTDRM_COMPAT_VBLANK_H

#include <linux/math64.h>

#include <drm/drm_vblank.h>

#include "compat/hrtimer.h"

/* A timer that gives a CRTC a vblank at its mode's rate. */
struct tftdrm_vblank_timer {
	struct drm_crtc *crtc;
	struct hrtimer hrtimer;	/* only where the kernel has none of its own */
};

#ifdef HAVE_DRM_VBLANK_TIMER

static inline void tftdrm_vblank_timer_init(struct tftdrm_vblank_timer *timer,
					    struct drm_crtc *crtc)
{
	timer->crtc = crtc;
}

static inline int tftdrm_vblank_timer_start(struct tftdrm_vblank_timer *timer)
{
	return drm_crtc_vblank_start_timer(timer->crtc);
}

static inline void tftdrm_vblank_timer_cancel(struct tftdrm_vblank_timer *timer)
{
	drm_crtc_vblank_cancel_timer(timer->crtc);
}

static inline ktime_t tftdrm_vblank_timer_last(struct tftdrm_vblank_timer *timer)
{
	ktime_t time;

	drm_crtc_vblank_get_vblank_timeout(timer->crtc, &time);

	return time;
}

static inline void tftdrm_vblank_timer_sync(struct tftdrm_vblank_timer *timer)
{
}

#else

static inline u32 tftdrm_vblank_timer_period(struct tftdrm_vblank_timer *timer)
{
	return timer->crtc->dev->vblank[drm_crtc_index(timer->crtc)].framedur_ns;
}

/* Vblanks fall on multiples of the period, so that count and phase outlast a stop. */
static inline ktime_t tftdrm_vblank_timer_last(struct tftdrm_vblank_timer *timer)
{
	ktime_t now = ktime_get();
	u32 elapsed;

	div_u64_rem(ktime_to_ns(now), tftdrm_vblank_timer_period(timer), &elapsed);

	return ktime_sub_ns(now, elapsed);
}

static inline int tftdrm_vblank_timer_start(struct tftdrm_vblank_timer *timer)
{
	hrtimer_start(&timer->hrtimer,
		      ktime_add_ns(tftdrm_vblank_timer_last(timer),
				   tftdrm_vblank_timer_period(timer)), HRTIMER_MODE_ABS);

	return 0;
}

/* Not HRTIMER_RESTART, which would race with a start on another CPU. */
static inline enum hrtimer_restart tftdrm_vblank_timer_expired(struct hrtimer *hrtimer)
{
	struct tftdrm_vblank_timer *timer = container_of(hrtimer, typeof(*timer), hrtimer);

	if (drm_crtc_handle_vblank(timer->crtc))
		tftdrm_vblank_timer_start(timer);

	return HRTIMER_NORESTART;
}

/* The caller holds locks that the handler takes. A timer that escapes stops at its next tick. */
static inline void tftdrm_vblank_timer_cancel(struct tftdrm_vblank_timer *timer)
{
	hrtimer_try_to_cancel(&timer->hrtimer);
}

/* Wait for the end of a cancelled timer. */
static inline void tftdrm_vblank_timer_sync(struct tftdrm_vblank_timer *timer)
{
	hrtimer_cancel(&timer->hrtimer);
}

static inline void tftdrm_vblank_timer_init(struct tftdrm_vblank_timer *timer,
					    struct drm_crtc *crtc)
{
	timer->crtc = crtc;
	hrtimer_setup(&timer->hrtimer, tftdrm_vblank_timer_expired, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS);
	crtc->dev->vblank_disable_immediate = true;
}

#endif

#endif
