/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_UPDATE_SENDER_H
#define TFTDRM_UPDATE_SENDER_H

#include <linux/bitmap.h>
#include <linux/completion.h>
#include <linux/kthread.h>
#include <linux/mutex.h>
#include <linux/ratelimit.h>

#include "flush/diff.h"
#include "update/health.h"
#include "update/pacer.h"

/* docs/counters.md says what each counts. */
struct tftdrm_counters {
	atomic64_t frames;
	atomic64_t windows;
	atomic64_t errors;
	atomic64_t scrolls;
	atomic64_t recoveries;
};

/**
 * struct tftdrm_update - a frame that a commit offers to the sender
 * @frame: the picture
 * @plan: how it differs from &tftdrm_sender.held
 * @use_te: vblank is enabled
 * @on_te: set by the sender: TE pulses are arriving
 * @taken: completed once the sender no longer needs any of this
 */
struct tftdrm_update {
	const struct tftdrm_frame *frame;
	struct tftdrm_plan *plan;
	bool use_te;
	bool on_te;
	struct completion taken;
};

/**
 * struct tftdrm_sender - the thread that makes the glass show a frame
 * @panel: the panel
 * @worker: the thread
 * @send: takes @offered and sends it
 * @retry: mends what failed, after a while
 * @poll: asks a readable panel how it is
 * @repaint: the periodic resend
 * @repaint_ms: its interval, or 0
 * @offered: the next update
 * @counters: statistics
 * @lock: guards the panel and all that follows
 * @active: the CRTC is on
 * @set_up: the panel's registers are believed right
 * @showing: it has been lit since they were last written
 * @distrusted: someone else has sent commands, so the next update is sent whole
 * @held: the picture that the panel should hold. It changes only while a commit
 *	waits for @offered to be taken, so commits read it without the lock.
 * @lost: the rows of @held that the panel may not hold
 * @plan: the update being sent
 * @pacer: when to send it
 * @health: what the panel says
 * @retry_ms: how long @retry was last put off, or 0 if all is well
 * @log_limit: for failures
 */
struct tftdrm_sender {
	struct tftdrm_panel *panel;
	struct kthread_worker *worker;
	struct kthread_work send;
	struct kthread_delayed_work retry;
	struct kthread_delayed_work poll;
	struct kthread_delayed_work repaint;
	u32 repaint_ms;
	struct tftdrm_update offered;
	struct tftdrm_counters counters;

	struct mutex lock;	/* see above */
	bool active;
	bool set_up;
	bool showing;
	bool distrusted;
	struct tftdrm_frame held;
	DECLARE_BITMAP(lost, TFTDRM_MAX_ROWS);
	struct tftdrm_plan plan;
	struct tftdrm_pacer pacer;
	struct tftdrm_health health;
	unsigned int retry_ms;
	struct ratelimit_state log_limit;
};

/* sender.c. The caller of tftdrm_sender_init() has allocated @held. */
int tftdrm_sender_init(struct tftdrm_sender *sender, struct tftdrm_panel *panel,
		       struct tftdrm_te *te);
void tftdrm_sender_start(struct tftdrm_sender *sender);
void tftdrm_sender_stop(struct tftdrm_sender *sender);
bool tftdrm_sender_submit(struct tftdrm_sender *sender, const struct tftdrm_frame *frame,
			  struct tftdrm_plan *plan, bool use_te);
void tftdrm_sender_flush(struct tftdrm_sender *sender);

/* mend.c, for the sender's own use. */
int tftdrm_mend_init(struct tftdrm_sender *sender);
void tftdrm_mend(struct tftdrm_sender *sender);
void tftdrm_mend_cancel(struct tftdrm_sender *sender);
void tftdrm_note_failure(struct tftdrm_sender *sender, const char *what, int error);

static inline void tftdrm_lose_all_rows(struct tftdrm_sender *sender)
{
	bitmap_set(sender->lost, 0, sender->held.height);
}

#endif
