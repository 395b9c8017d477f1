/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_FLUSH_TE_H
#define TFTDRM_FLUSH_TE_H

#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "flush/blanking.h"
#include "flush/scanline.h"

struct tftdrm_panel;

/**
 * struct tftdrm_te - the panel's TE pulses, as the vblank and as the scan's clock
 * @dev: the panel's device
 * @irq: their interrupt
 * @counted: there is no pin, and the pulses are worked out from @scanline
 * @scanline: the panel's count of its lines
 * @count_work: keeps up with that between updates, in the updater's thread
 * @blanking: unless @counted, the lines of a refresh; for the updater's thread
 * @rate_guessed: the chip is unknown, so any steady pulses may set @nominal_period
 * @notify: called at each refresh while the interrupt is on, in any context
 * @switch_work: switches the interrupt on and off
 * @watchdog: notices that the pulses are missing, and stands in for them or the pin
 * @changed: woken when @state changes
 * @lock: guards the rest
 * @nominal_period: what the registers say a refresh takes, in ns
 * @wanted: the vblank is enabled
 * @needed_until: when the last update stops keeping the interrupt on
 * @warned: about missing pulses
 * @state: whether @pulse and @period can be used
 * @since: when listening began
 * @edge: the last interrupt
 * @interval: how long after the one before it came
 * @pulse: the last interrupt that came a plausible time after the one before
 * @period: what a refresh really takes; the oscillator is several percent off
 */
struct tftdrm_te {
	struct device *dev;
	int irq;
	bool counted;
	struct tftdrm_scanline scanline;
	struct kthread_work count_work;
	struct tftdrm_blanking blanking;
	bool rate_guessed;
	void (*notify)(struct tftdrm_te *te);
	struct delayed_work switch_work;
	struct hrtimer watchdog;
	wait_queue_head_t changed;

	spinlock_t lock;	/* see above */
	u32 nominal_period;
	bool wanted;
	ktime_t needed_until;
	bool warned;
	enum { TFTDRM_TE_OFF, TFTDRM_TE_SEARCHING, TFTDRM_TE_LOCKED, TFTDRM_TE_MISSING } state;
	ktime_t since;
	ktime_t edge;
	s64 interval;
	ktime_t pulse;
	s32 period;
};

int tftdrm_te_init(struct tftdrm_te *te, const struct tftdrm_panel *panel,
		   struct tftdrm_output *output, void (*notify)(struct tftdrm_te *te));
void tftdrm_te_want(struct tftdrm_te *te, bool wanted);
void tftdrm_te_stop(struct tftdrm_te *te);
bool tftdrm_te_last_pulse(struct tftdrm_te *te, ktime_t *pulse, s32 *period);

/* These two add to the last answer of tftdrm_te_last_pulse(), if that was true. */
static inline int tftdrm_te_lines(const struct tftdrm_te *te)
{
	return te->counted ? te->scanline.lines : te->blanking.lines;
}

/* How long before a pulse its refresh may really have begun, in ns. */
static inline s32 tftdrm_te_doubt(const struct tftdrm_te *te)
{
	return te->counted ? tftdrm_scanline_doubt(&te->scanline) : 0;
}

#endif
