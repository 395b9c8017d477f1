/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_FLUSH_OUTPUT_H
#define TFTDRM_FLUSH_OUTPUT_H

#include <linux/bitmap.h>
#include <linux/kthread.h>
#include <linux/mutex.h>
#include <linux/ratelimit.h>

#include "flush/health.h"
#include "flush/send.h"
#include "panel/fault.h"

/* docs/counters.md says what each counts. */
struct tftdrm_counters {
	atomic64_t frames;
	atomic64_t windows;
	atomic64_t errors;
	atomic64_t scrolls;
	atomic64_t recoveries;
};

/**
 * enum tftdrm_output_state - how far a panel has come towards showing its frame
 * @TFTDRM_OUTPUT_OFF: it is disabled, and no work is queued
 * @TFTDRM_OUTPUT_ENABLED: its registers are unknown
 * @TFTDRM_OUTPUT_SET_UP: its registers are believed right
 * @TFTDRM_OUTPUT_SHOWING: it has been lit since they were written
 *
 * Recovery climbs these in order. A fault only steps back down.
 */
enum tftdrm_output_state {
	TFTDRM_OUTPUT_OFF,
	TFTDRM_OUTPUT_ENABLED,
	TFTDRM_OUTPUT_SET_UP,
	TFTDRM_OUTPUT_SHOWING,
};

/**
 * struct tftdrm_output - keeps a panel showing a frame. Only output.c writes it.
 * @panel: the panel
 * @frame: what it should hold; changed only by @worker's thread
 * @worker: the thread
 * @retry: tries again what failed
 * @poll: asks a readable panel how it is
 * @repaint: the periodic resend
 * @repaint_ms: its interval, or 0
 * @counters: statistics
 * @lock: guards @panel and all that follows
 * @state: the panel's
 * @suspended: the system is
 * @lost: the rows of @frame that the panel may not hold
 * @health: what the panel says
 * @retry_ms: how long @retry was last put off, or 0 if all is well
 * @fault: why the last recovery failed; may be read without @lock
 * @log_limit: for failures
 */
struct tftdrm_output {
	struct tftdrm_panel *panel;
	const struct tftdrm_frame *frame;
	struct kthread_worker *worker;
	struct kthread_delayed_work retry;
	struct kthread_delayed_work poll;
	struct kthread_delayed_work repaint;
	u32 repaint_ms;
	struct tftdrm_counters counters;

	struct mutex lock;	/* see above */
	enum tftdrm_output_state state;
	bool suspended;
	DECLARE_BITMAP(lost, TFTDRM_MAX_ROWS);
	struct tftdrm_health health;
	unsigned int retry_ms;
	enum tftdrm_fault fault;
	struct ratelimit_state log_limit;
};

int tftdrm_output_init(struct tftdrm_output *output, struct tftdrm_panel *panel,
		       const struct tftdrm_frame *frame, struct kthread_worker *worker);
void tftdrm_output_enable(struct tftdrm_output *output);
void tftdrm_output_disable(struct tftdrm_output *output);
void tftdrm_output_set_suspended(struct tftdrm_output *output, bool suspended);
void tftdrm_output_update(struct tftdrm_output *output, const struct tftdrm_update *update,
			  struct tftdrm_pacer *pacer);

/* A user's raw commands. Both fail with -EHOSTDOWN unless the panel is set up. */
int tftdrm_output_write(struct tftdrm_output *output, u8 command, const u8 *params, size_t len);
int tftdrm_output_read(struct tftdrm_output *output, u8 command, u8 *answer, size_t len);

static inline enum tftdrm_output_state tftdrm_output_state(const struct tftdrm_output *output)
{
	return READ_ONCE(output->state);
}

#endif
