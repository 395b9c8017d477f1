/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_UPDATE_TE_H
#define TFTDRM_UPDATE_TE_H

#include <linux/ktime.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

struct device;
struct drm_crtc;

/**
 * struct tftdrm_te - the panel's TE pulses, as vblank and as the scan's clock
 * @crtc: whose vblank they are
 * @irq: their interrupt
 * @nominal_period: what the registers say a refresh takes, in ns
 * @watch: switches the interrupt on and off, and stands in for missing pulses
 * @wanted: vblank is enabled
 * @listening: the interrupt is enabled; @watch's own
 * @warned: about missing pulses; @watch's own
 * @changed: woken when @state changes
 * @lock: guards the rest
 * @state: whether @pulse and @period can be used
 * @since: when listening began
 * @edge: the last interrupt
 * @pulse: the last interrupt that came a plausible time after the one before
 * @period: what a refresh really takes; the oscillator is several percent off
 */
struct tftdrm_te {
	struct drm_crtc *crtc;
	int irq;
	u32 nominal_period;
	struct delayed_work watch;
	bool wanted;
	bool listening;
	bool warned;
	wait_queue_head_t changed;

	spinlock_t lock;	/* see above */
	enum { TFTDRM_TE_SEARCHING, TFTDRM_TE_LOCKED, TFTDRM_TE_MISSING } state;
	ktime_t since;
	ktime_t edge;
	ktime_t pulse;
	s32 period;
};

int tftdrm_te_init(struct tftdrm_te *te, struct device *dev, struct drm_crtc *crtc,
		   u32 nominal_period);
void tftdrm_te_want(struct tftdrm_te *te, bool wanted);
bool tftdrm_te_last_pulse(struct tftdrm_te *te, ktime_t *pulse, s32 *period);

#endif
